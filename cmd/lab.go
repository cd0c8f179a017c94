package cmd

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/jupyter"
	"github.com/lexis/lexis/cmd/internal/source"
)

func init() { register(labCommand) }

var errNoLab = errors.New("this folder is not in a lab; make one with 'lexis init DIR', then run this command in DIR")

func labCommand(fs.FS) *cobra.Command {
	var options jupyter.ServeOptions
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Open the notebooks in JupyterLab",
		Long: `Open the notebooks in JupyterLab, setting up whatever is missing.

The first start installs JupyterLab and builds the Go kernel in the Lexis cache, which takes a few
minutes and needs Python 3.10 to 3.15 and the network. Your own Jupyter is left alone.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if options.Port < 0 || options.Port > 65535 {
				return fmt.Errorf("--port %d is not a port; choose one from 1024 to 65535", options.Port)
			}
			root, ok := source.Find(".")
			if !ok {
				return errNoLab
			}
			ctx, stop := untilStopped(cmd)
			defer stop()
			lab, err := jupyter.Open(ctx, root)
			if err != nil {
				return err
			}
			options.Ready = func(address string) {
				fmt.Fprintf(cmd.OutOrStdout(), "The lab is at\n\n    %s\n\nPress Ctrl-C to stop it.\n", address)
			}
			return lab.Serve(ctx, options)
		},
	}
	cmd.Flags().BoolVar(&options.NoBrowser, "no-browser", false, "only print the lab's address")
	cmd.Flags().IntVar(&options.Port, "port", 0, "listen on this `port` (default: the first free one from 8888)")
	return cmd
}

// untilStopped is a context that ends on Ctrl-C, so that a command can stop the processes it started.
func untilStopped(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// kernelRoot is the module that cells import: the lab that holds the first of dirs to be in one,
// or else the binary's own copy.
func kernelRoot(ctx context.Context, module fs.FS, dirs ...string) (string, error) {
	for _, dir := range dirs {
		if root, ok := source.Find(dir); ok {
			return root, nil
		}
	}
	return jupyter.Unpack(ctx, module)
}
