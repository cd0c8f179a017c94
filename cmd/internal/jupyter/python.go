package jupyter

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/lexis/lexis/internal/atomicfile"
)

//go:embed pins/requirements.txt
var requirements string

// labDefaults replaces some of JupyterLab's default settings; the user can still change them.
// Go is indented with tabs, and the lab has no use for Jupyter's news.
const labDefaults = `{
  "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false},
  "@jupyterlab/codemirror-extension:plugin": {"defaultConfig": {"indentUnit": "Tab"}}
}`

const oldestPythonMinor = 10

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
			return fmt.Errorf("pip could not install JupyterLab: %w\n"+
				"The first set-up needs to reach PyPI. Check the network or pip's proxy settings, and try again", err)
		}
		return atomicfile.Write(filepath.Join(dir, "share", "jupyter", "lab", "settings", "overrides.json"), []byte(labDefaults))
	}
	// bin/python is a link, which breaks when the system's Python is removed.
	return python, installation{dir, "Installing JupyterLab", []string{"bin/python", "bin/jupyter-lab"}, fill}.ensure(ctx)
}

// findPython returns the first Python on the PATH that is new enough.
func findPython(ctx context.Context) (string, error) {
	found := "none was found"
	for _, name := range []string{"python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "python3.10"} {
		python, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		version, err := output(exec.CommandContext(ctx, python, "--version"))
		var major, minor int
		if _, scanErr := fmt.Sscanf(version, "Python %d.%d", &major, &minor); err != nil || scanErr != nil {
			continue
		}
		if major == 3 && minor >= oldestPythonMinor {
			return python, nil
		}
		found = python + " is " + version
	}
	how := "'sudo apt install python3 python3-venv' (Debian, Ubuntu) or 'sudo dnf install python3' (Fedora)"
	if runtime.GOOS == "darwin" {
		how = "'brew install python'"
	}
	return "", fmt.Errorf("the lab needs Python 3.%d or later, and %s; install it with %s, or from https://www.python.org/downloads/",
		oldestPythonMinor, found, how)
}
