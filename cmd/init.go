package cmd

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/source"
)

func init() { register(initCommand) }

func initCommand(module fs.FS) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a lab of your own: the notebooks and the library",
		Long: `Make a lab in DIR: the notebooks, the library and the docs, all yours to change.

No file that is already there is overwritten. To get a file back as it was, delete it and run init again.`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("name one folder for the lab, as in 'lexis init my-lab'")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			dir, out := args[0], cmd.OutOrStdout()
			copied, err := source.Copy(dir, module)
			if err != nil {
				return err
			}
			if len(copied.Kept) > 0 {
				fmt.Fprintf(out, "Kept your own version of:\n    %s\n", strings.Join(copied.Kept, "\n    "))
			}
			fmt.Fprintf(out, "The lab is in %s (files written: %d). To open it, run 'lexis lab' in that folder.\n", dir, copied.Written)
			return nil
		},
	}
}
