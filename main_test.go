package main

import (
	"io/fs"
	"os/exec"
	"path"
	"strings"
	"testing"
)

func TestTheBinaryCarriesTheLabButNoResults(t *testing.T) {
	out, err := exec.Command("git", "ls-files", "-z", "lib", "datasets", "reproductions", "notebooks", "cmd", "internal").Output()
	if err != nil || len(out) == 0 {
		t.Skipf("needs a Git checkout (%v)", err)
	}
	for file := range strings.SplitSeq(strings.TrimSuffix(string(out), "\x00"), "\x00") {
		isResult := strings.HasPrefix(file, "reproductions/") && strings.Contains(file, "/results/")
		switch _, err := fs.Stat(source, file); {
		case isResult && err == nil:
			t.Errorf("%s is a result, yet main.go embeds it", file)
		case !isResult && err != nil && path.Base(file)[0] != '.':
			t.Errorf("'lexis init' would leave out %s; add it to the patterns in main.go", file)
		}
	}
}
