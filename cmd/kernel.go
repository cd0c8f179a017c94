package cmd

import (
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/jupyter"
	"github.com/lexis/lexis/cmd/internal/notebook"
)

func init() { register(kernelCommand) }

func kernelCommand(module fs.FS) *cobra.Command {
	var remove bool
	cmd := &cobra.Command{
		Use:   "kernel",
		Short: "Add the Go kernel to your own Jupyter or VS Code",
		Long: `Add the kernel "` + notebook.KernelDisplayName + `" to your own Jupyter or VS Code.

Cells import the library of the lab you are in, or elsewhere a copy of this program's own. The kernel
keeps the data settings given now (--data, --offline, ...); run the command again to change them.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if remove {
				return removeKernel(cmd)
			}
			ctx, stop := untilStopped(cmd)
			defer stop()
			root, err := kernelRoot(ctx, module, ".")
			if err != nil {
				return err
			}
			dir, err := jupyter.Register(ctx, root)
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Registered the kernel in %s\nIt uses the library in %s\nIn Jupyter or VS Code, choose %q.\n",
				dir, root, notebook.KernelDisplayName)
			return nil
		},
	}
	cmd.Flags().BoolVar(&remove, "remove", false, "take the kernel out again")
	return cmd
}

func removeKernel(cmd *cobra.Command) error {
	switch removed, err := jupyter.Unregister(); {
	case err != nil:
		return err
	case removed:
		fmt.Fprintln(cmd.OutOrStdout(), "Removed the kernel.")
	default:
		fmt.Fprintln(cmd.OutOrStdout(), "The kernel was not registered.")
	}
	return nil
}
