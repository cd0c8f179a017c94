package cmd

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/source"
)

func init() { register(initCommand) }

func initCommand(module fs.FS) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a lab of your own, or upgrade one",
		Long: `Make a lab in DIR: the notebooks, the library and the docs, all yours to change.

Over an older lab, init upgrades the files that you have not changed, and removes those of them that
Lexis no longer has. It keeps and lists the files that you have changed, and leaves alone those you added.`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("name one folder for the lab, as in 'lexis init my-lab'")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			done, err := source.Install(args[0], module)
			if err == nil {
				printInstalled(cmd.OutOrStdout(), args[0], done)
			}
			return err
		},
	}
}

func printInstalled(out io.Writer, dir string, done source.Installed) {
	list := func(heading string, files []string, advice string) {
		if len(files) > 0 {
			fmt.Fprintf(out, "%s\n    %s\n%s\n", heading, strings.Join(files, "\n    "), advice)
		}
	}
	list("Kept your own version of:", done.Kept, "To get ours, rename or delete the file and run init again.")
	if slices.Contains(done.Kept, "go.mod") || slices.Contains(done.Kept, "go.sum") {
		fmt.Fprintln(out, "Run 'go mod tidy' in the lab, so that it has the modules that this version needs.")
	}
	list("Kept, because you changed them, though Lexis no longer has them:", done.Dropped,
		"Move them away if they stop the library from compiling.")
	counts := fmt.Sprintf("files written: %d", done.Added+done.Upgraded)
	if done.Upgraded+done.Removed > 0 {
		counts += fmt.Sprintf(", of which upgraded: %d; removed: %d", done.Upgraded, done.Removed)
	}
	fmt.Fprintf(out, "The lab is in %s, at version %s (%s). To open it, run 'lexis lab' in that folder.\n", dir, source.Version(), counts)
}
