package cmd

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/report"
	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/reproductions"
	"github.com/lexis/lexis/reproductions/paper"
)

func init() { register(regenerateCommand) }

func regenerateCommand(module fs.FS) *cobra.Command {
	return &cobra.Command{
		Use:   "regenerate",
		Short: "Rewrite a checkout's committed results and notebook outputs from real data",
		Long: "Rewrites reproductions/*/results, the README's scorecard, the outputs of every notebook, and\nthe archive of them that the binary carries. " +
			"It is for maintainers, and refuses stand-ins.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			root, found := source.Find(".")
			if _, err := os.Stat(filepath.Join(root, ".git")); !found || err != nil {
				return errors.New("regenerate works in a clone of the repository; for a report of your own, use reproduce")
			}
			if err := os.Setenv(settings.RequireRealVar, "1"); err != nil {
				return err
			}
			studies, err := report.Run(reproductions.All(), paper.Settings{Seed: paper.DefaultSeed})
			if err != nil {
				return err
			}
			if err := report.Publish(root, studies); err != nil {
				return err
			}
			ctx, stop := untilStopped(cmd)
			defer stop()
			if err := runNotebooksInPlace(ctx, cmd.OutOrStdout(), module, root); err != nil {
				return err
			}
			return source.Pack(root, filepath.Join(root, source.Archive))
		},
	}
}
