package jupyter

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/giveway"
)

// The tools' go.mod and go.sum. They have other names so as to be files of this module, not a module of their own.
var (
	//go:embed pins/tools.mod
	toolsMod string
	//go:embed pins/tools.sum
	toolsSum string
)

const gonbModule = "github.com/janpfeifer/gonb"

// findGo returns the go command for the module at root. If the one on the PATH is too old, this is
// the toolchain that it switches to.
func findGo(ctx context.Context, root string) (string, error) {
	const how = "install Go 1.26 or later from https://go.dev/dl/"
	onPath, err := exec.LookPath("go")
	if err != nil {
		return "", errors.New("the lab compiles each cell with Go, and there is no 'go' command on the PATH; " + how)
	}
	goRoot, err := output(goCommand(ctx, onPath, root, "env", "GOROOT"))
	if err != nil {
		return "", unlessInterrupted(ctx, fmt.Errorf("%s does not work: %w\nTo mend this, %s", onPath, err, how))
	}
	if inRoot, err := exec.LookPath(filepath.Join(goRoot, "bin", "go")); err == nil {
		return inRoot, nil
	}
	return onPath, nil
}

// goCommand runs go in the module at dir, whatever workspace lies above it.
func goCommand(ctx context.Context, goTool, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, goTool, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	return cmd
}

// installTools builds gonb, goimports and gopls, and returns the folder that holds them.
// If plain is set, GoNB is not patched, and gopls is left out.
func installTools(ctx context.Context, cache, goTool string, plain bool) (string, error) {
	added, err := source.Digest(additions, giveway.Source)
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "tools-"+digest(toolsMod, toolsSum, added, glue, fmt.Sprint(gonbPatches)))
	packages, programs := []string{"tool"}, []string{"gonb", "goimports", "gopls"}
	if plain {
		dir = filepath.Join(cache, "tools-"+digest(toolsMod, toolsSum))
		packages, programs = []string{gonbModule, "golang.org/x/tools/cmd/goimports"}, programs[:2]
	}
	fill := func() error {
		work := filepath.Join(dir, "build")
		defer os.RemoveAll(work)
		goIn := func(args ...string) (string, error) {
			out, err := output(goCommand(ctx, goTool, work, args...))
			if err != nil {
				return "", fmt.Errorf("the kernel could not be built: %w\n"+
					"The first set-up needs to reach the Go module proxy. Check the network or GOPROXY, and try again", err)
			}
			return out, nil
		}
		if err := errors.Join(
			atomicfile.Write(filepath.Join(work, "go.mod"), []byte(toolsMod)),
			atomicfile.Write(filepath.Join(work, "go.sum"), []byte(toolsSum))); err != nil {
			return err
		}
		build := append([]string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", dir + string(filepath.Separator)}, packages...)
		if plain {
			_, err := goIn(build...)
			return err
		}
		original, err := goIn("list", "-find", "-f", "{{.Dir}}", gonbModule) // downloads it, and checks its sum
		if err != nil {
			return err
		}
		if err := patchGoNB(original, filepath.Join(work, "gonb")); err != nil {
			return err
		}
		if _, err := goIn("mod", "edit", "-replace", gonbModule+"=./gonb"); err != nil {
			return err
		}
		_, err = goIn(build...)
		return err
	}
	return dir, installation{dir, "Building the Go kernel", programs, fill}.ensure(ctx)
}
