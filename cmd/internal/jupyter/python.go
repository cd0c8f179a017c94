package jupyter

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/settings"
)

//go:embed pins/requirements.txt
var requirements string

// labDefaults replaces some of JupyterLab's default settings; the user can still change them.
// Go is indented with tabs, and the lab has no use for Jupyter's news.
const labDefaults = `{
  "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false},
  "@jupyterlab/codemirror-extension:plugin": {"defaultConfig": {"indentUnit": "Tab"}}
}`

// The pins have wheels for these versions of Python 3, on Linux and macOS, for Intel and ARM.
const oldestPythonMinor, newestPythonMinor = 10, 15

// installPython makes the virtual environment and returns its interpreter.
func installPython(ctx context.Context, cache string) (string, error) {
	dir := filepath.Join(cache, "python-"+digest(requirements, labDefaults))
	python := filepath.Join(dir, "bin", "python")
	fill := func() error {
		system, err := findPython(ctx)
		if err != nil {
			return err
		}
		if _, err := output(exec.CommandContext(ctx, system, "-I", "-m", "venv", dir)); err != nil {
			return fmt.Errorf("%s cannot make a virtual environment: %w\n"+
				"On Debian and Ubuntu, run 'sudo apt install python3-venv' and try again", system, err)
		}
		pins := filepath.Join(dir, "requirements.txt")
		if err := atomicfile.Write(pins, []byte(requirements)); err != nil {
			return err
		}
		pip := exec.CommandContext(ctx, python, "-I", "-m", "pip", "install", "--quiet", "--no-input", "--no-compile",
			"--disable-pip-version-check", "--prefer-binary", "--retries=2", "--requirement", pins)
		pip.Env = append(os.Environ(), "PIP_USER=0")
		if _, err := output(pip); err != nil {
			version, _ := output(exec.CommandContext(ctx, python, "--version"))
			return fmt.Errorf("pip could not install JupyterLab: %w\n%s", err, pipCause(err, version))
		}
		return atomicfile.Write(filepath.Join(dir, "share", "jupyter", "lab", "settings", "overrides.json"), []byte(labDefaults))
	}
	// bin/python is a link, which breaks when the system's Python is removed.
	return python, installation{dir, "Installing JupyterLab", []string{"bin/python", "bin/jupyter-lab"}, fill}.ensure(ctx)
}

// pipCause says why pip failed, by all that it printed, and what to do.
func pipCause(err error, python string) string {
	var log string
	if failed, ok := errors.AsType[*commandError](err); ok {
		log = failed.log
	}
	says := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(log) }
	switch {
	case says(`No space left|Disk quota exceeded`):
		return "The disk is full. Free some space, or set " + settings.CacheVar + " to a folder on another disk"
	case says(`CERTIFICATE_VERIFY_FAILED`):
		return "pip does not trust the certificate of PyPI or of your proxy. Set PIP_CERT to your organisation's certificate"
	case says(`Failed (building|to build)|subprocess-exited-with-error|metadata-generation-failed|different [Pp]ython`) &&
		!says(`versions: none`):
		return fmt.Sprintf("A package named above has no ready-made wheel for %s on %s/%s, and could not be built. "+
			"Put a standard Python 3.%d to 3.%d first on the PATH, and try again",
			python, runtime.GOOS, runtime.GOARCH, oldestPythonMinor, newestPythonMinor)
	case says(`Retrying|ConnectionError|ProxyError|timed out|versions: none`):
		return "The first set-up needs to reach PyPI. Check the network or pip's proxy settings, and try again"
	case says(`No matching distribution`):
		return fmt.Sprintf("The package index answered, but lacks the pinned version for %s. If pip uses a mirror, it may be out of date", python)
	}
	return "The cause is in pip's words above"
}

// findPython returns the first Python on the PATH that the pins cover, or else one that is newer.
func findPython(ctx context.Context) (string, error) {
	found, newer := "none was found", ""
	names := []string{"python3", "python"}
	for minor := newestPythonMinor; minor >= oldestPythonMinor; minor-- {
		names = append(names, fmt.Sprintf("python3.%d", minor))
	}
	for _, name := range names {
		python, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		version, err := output(exec.CommandContext(ctx, python, "--version"))
		var major, minor int
		if _, scanErr := fmt.Sscanf(version, "Python %d.%d", &major, &minor); err != nil || scanErr != nil {
			continue
		}
		switch {
		case major != 3 || minor < oldestPythonMinor:
			found = python + " is " + version
		case minor > newestPythonMinor:
			newer = cmp.Or(newer, python)
		default:
			return python, nil
		}
	}
	if newer != "" {
		return newer, nil
	}
	how := "'sudo apt install python3 python3-venv' (Debian, Ubuntu) or 'sudo dnf install python3' (Fedora)"
	if runtime.GOOS == "darwin" {
		how = "'brew install python'"
	}
	return "", fmt.Errorf("the lab needs Python 3.%d or later, and %s; install it with %s, or from https://www.python.org/downloads/",
		oldestPythonMinor, found, how)
}
