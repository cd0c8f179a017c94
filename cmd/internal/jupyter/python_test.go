package jupyter

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestPipsFailureIsGivenItsTrueCause(t *testing.T) {
	const unreachable = "WARNING: Retrying (Retry(total=1)) after connection broken by 'NewConnectionError'\n" +
		"ERROR: Could not find a version that satisfies the requirement anyio==4.16.0 (from versions: none)\n" +
		"ERROR: No matching distribution found for anyio==4.16.0"
	for log, want := range map[string]string{
		unreachable: "Check the network",
		"error: subprocess-exited-with-error\n" + unreachable:                    "Check the network",
		"SSLError(CERTIFICATE_VERIFY_FAILED)\n" + unreachable:                    "certificate",
		"error: subprocess-exited-with-error\n" + strings.Repeat("cargo\n", 30):  "no ready-made wheel for Python 3.99.0 on " + runtime.GOOS,
		"WARNING: Retrying\nERROR: Failed building wheel for rpds-py":            "no ready-made wheel",
		"(from versions: 1.0)\nERROR: No matching distribution found for a==2.0": "lacks the pinned version",
		"ERROR: Could not install packages: [Errno 28] No space left on device":  "disk is full",
		"ERROR: something new": "pip's words",
	} {
		if got := pipCause(&commandError{errors.New("exit status 1"), log}, "Python 3.99.0"); !strings.Contains(got, want) {
			t.Errorf("%q is put down to: %s", log, got)
		}
	}
}

func TestAPythonThatThePinsCoverIsPreferredToANewerOne(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell script in place of Python")
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	for _, python := range []struct{ name, version string }{{"python3", "3.99.0"}, {"python3.12", "3.12.1"}} {
		file := filepath.Join(bin, python.name)
		if err := os.WriteFile(file, []byte("#!/bin/sh\necho Python "+python.version), 0o755); err != nil {
			t.Fatal(err)
		}
		if got, err := findPython(t.Context()); got != file {
			t.Errorf("found %q (%v), want %s", got, err, file)
		}
	}
}
