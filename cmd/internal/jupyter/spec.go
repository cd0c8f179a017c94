package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/settings"
)

// A kernel is GoNB bound to the module at root.
type kernel struct{ root, tools, goTool string }

// A spec is Jupyter's kernel.json.
type spec struct {
	Argv          []string          `json:"argv"`
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode"`
	Env           map[string]string `json:"env"`
}

func specDir(jupyterData string) string {
	return filepath.Join(jupyterData, "kernels", notebook.KernelName)
}

// writeSpec registers the kernel in a Jupyter data folder, with the present values of the named variables.
func (k kernel) writeSpec(jupyterData string, variables []string) error {
	env := map[string]string{
		"PATH":          strings.Join([]string{k.tools, filepath.Dir(k.goTool), os.Getenv("PATH")}, string(os.PathListSeparator)),
		"GOWORK":        "",
		prelude.RootVar: k.root,
	}
	for _, name := range variables {
		if value := os.Getenv(name); value != "" {
			env[name] = value
		}
	}
	for name, value := range env {
		env[name] = strings.ReplaceAll(value, "$", "$$") // Jupyter expands $NAME
	}
	data, err := json.MarshalIndent(spec{
		Argv:          []string{filepath.Join(k.tools, "gonb"), "--kernel", "{connection_file}", "--raw_error", "--go_work", k.root},
		DisplayName:   notebook.KernelDisplayName,
		Language:      "go",
		InterruptMode: "message",
		Env:           env,
	}, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(specDir(jupyterData), "kernel.json"), data)
}

// Register builds the kernel for the module at root and adds it to the user's own Jupyter, with the
// present data settings. It needs no Python. It returns the folder of the kernel spec.
func Register(ctx context.Context, root string) (string, error) {
	cache, goTool, err := prerequisites(ctx, root)
	if err != nil {
		return "", err
	}
	data, err := userDataDir()
	if err != nil {
		return "", err
	}
	k, err := prepareKernel(ctx, cache, goTool, root, false)
	if err != nil {
		return "", err
	}
	return specDir(data), k.writeSpec(data, []string{
		settings.DataVar, settings.CacheVar, settings.MirrorVar, settings.OfflineVar, settings.RequireRealVar})
}

// Unregister takes the kernel out of the user's own Jupyter, and reports whether it was there.
func Unregister() (bool, error) {
	data, err := userDataDir()
	if err != nil {
		return false, err
	}
	if _, err := os.Stat(specDir(data)); os.IsNotExist(err) {
		return false, nil
	}
	return true, os.RemoveAll(specDir(data))
}

// userDataDir is where Jupyter and VS Code look for the user's kernels.
func userDataDir() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); dir != "" && runtime.GOOS != "darwin" {
		return filepath.Join(dir, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("there is no place for the kernel (%w); set JUPYTER_DATA_DIR", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), nil
}
