// Package jupyter sets up and drives the lab: JupyterLab, and the GoNB kernel bound to one copy of
// the Lexis module. All that it installs lives in the "lab" folder of the cache:
//
//	python-HASH/   a virtual environment with the pinned JupyterLab
//	tools-HASH/    gonb, goimports and gopls
//	home-HASH/     for one copy of the module: its kernel spec, and Jupyter's settings and state
//	source-HASH/   the binary's own copy of the module, for use outside a lab
//
// A hash covers what the folder is made from, so different versions of Lexis share one cache.
package jupyter

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

// A Lab is a working JupyterLab and kernel for one copy of the module.
type Lab struct {
	kernel kernel
	python string // the virtual environment's interpreter
	home   string
}

// Open sets up whatever is missing of the lab for the module at root. Once that has succeeded, it
// needs no network. Several processes may call it at once.
func Open(ctx context.Context, root string) (*Lab, error) { return open(ctx, root, false) }

// OpenPlain is [Open] with GoNB as its authors released it, to try whether notebooks need our patches.
func OpenPlain(ctx context.Context, root string) (*Lab, error) { return open(ctx, root, true) }

func open(ctx context.Context, root string, plain bool) (*Lab, error) {
	cache, goTool, err := prerequisites(ctx, root)
	if err != nil {
		return nil, err
	}
	lab := &Lab{home: filepath.Join(cache, "home-"+digest(root))}
	if plain {
		lab.home += "-plain"
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		lab.python, err = installPython(groupCtx, cache)
		return err
	})
	group.Go(func() (err error) {
		lab.kernel, err = prepareKernel(groupCtx, cache, goTool, root, plain)
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if err := lab.kernel.writeSpec(filepath.Join(lab.home, "data"), nil); err != nil {
		return nil, err
	}
	return lab, configurePage(filepath.Join(lab.home, "config"))
}

// prerequisites returns the lab's folder in the cache and the go command that builds the module.
func prerequisites(ctx context.Context, root string) (cache, goTool string, err error) {
	if runtime.GOOS == "windows" {
		return "", "", errors.New("the notebook kernel, GoNB, does not run on Windows itself; " +
			"run 'wsl --install', then install Go, Python and Lexis inside WSL ('lexis reproduce' works without it)")
	}
	if cache, err = cacheDir(); err != nil {
		return "", "", err
	}
	goTool, err = findGo(ctx, root)
	return cache, goTool, err
}

func cacheDir() (string, error) {
	cache, err := settings.Cache()
	return filepath.Join(cache, "lab"), err
}

// prepareKernel builds the kernel, and then the library, so that the first cell is as quick as the rest.
func prepareKernel(ctx context.Context, cache, goTool, root string, plain bool) (kernel, error) {
	tools, err := installTools(ctx, cache, goTool, plain)
	if err != nil {
		return kernel{}, err
	}
	defer showActivity("Compiling the library")()
	packages := slices.Sorted(maps.Values(prelude.Packages(root)))
	if _, err := output(goCommand(ctx, goTool, root, append([]string{"build", "-buildvcs=false", cellTags}, packages...)...)); err != nil {
		if ctx.Err() != nil {
			return kernel{}, errInterrupted
		}
		// Someone in the middle of editing the library still wants their notebooks.
		progress.Notice(fmt.Sprintf("Part of the library does not compile, so cells that use it will fail: %v", err))
	}
	return kernel{root: root, tools: tools, goTool: goTool}, nil
}

// environ is this process's environment, with Jupyter confined to the lab's own folders.
func (l *Lab) environ() []string {
	env := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "JUPYTER") })
	return append(env,
		"JUPYTER_CONFIG_DIR="+filepath.Join(l.home, "config"),
		"JUPYTER_DATA_DIR="+filepath.Join(l.home, "data"),
		"JUPYTER_RUNTIME_DIR="+filepath.Join(l.home, "runtime"),
		"JUPYTER_PATH="+filepath.Join(l.home, "data"),
		"IPYTHONDIR="+filepath.Join(l.home, "ipython"))
}
