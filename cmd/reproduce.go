package cmd

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/report"
	"github.com/lexis/lexis/reproductions"
	"github.com/lexis/lexis/reproductions/paper"
)

func init() { register(reproduceCommand) }

func reproduceCommand(fs.FS) *cobra.Command {
	var (
		out      string
		settings paper.Settings
	)
	long := "Runs the named studies, or all of them, and writes index.html, claims.csv and a folder of\n" +
		"figures and tables for each. It needs no Python. The studies are:\n"
	for _, p := range reproductions.All() {
		long += fmt.Sprintf("\n  %-10s %s", p.ID, p.Title)
	}
	cmd := &cobra.Command{
		Use:   "reproduce [PAPER...]",
		Short: "Check the papers' claims and write a report",
		Long:  long,
		RunE: func(cmd *cobra.Command, ids []string) error {
			papers, err := choosePapers(ids)
			if err != nil {
				return err
			}
			if err := os.MkdirAll(out, 0o755); err != nil {
				return fmt.Errorf("%w; choose another folder with --out", err)
			}
			// The simulations make much short-lived garbage: collect it less often, unless memory grows large.
			debug.SetGCPercent(300)
			debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), 480<<20))
			studies, err := report.Run(papers, settings)
			if err != nil {
				return err
			}
			if err := report.Write(out, studies, settings); err != nil {
				return err
			}
			for _, s := range studies {
				fmt.Fprintf(cmd.OutOrStdout(), "%-10s %s\n", s.ID, outcome(s))
			}
			fmt.Fprintln(cmd.OutOrStdout(), "The report is", filepath.Join(out, "index.html"))
			var onStandIns []string
			for _, s := range studies {
				if s.Notes().Simulated() {
					onStandIns = append(onStandIns, s.ID)
				}
			}
			adviseOnStandIns(cmd.OutOrStdout(), onStandIns)
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", filepath.Join("out", "report"), "`folder` to write into")
	cmd.Flags().Uint64Var(&settings.Seed, "seed", paper.DefaultSeed, "seed of all simulation")
	return cmd
}

func choosePapers(ids []string) ([]paper.Paper, error) {
	if len(ids) == 0 {
		return reproductions.All(), nil
	}
	var papers []paper.Paper
	for _, id := range ids {
		p, err := reproductions.Find(id)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(papers, func(earlier paper.Paper) bool { return earlier.ID == p.ID }) {
			papers = append(papers, p)
		}
	}
	return papers, nil
}

func outcome(s report.Study) string {
	line := fmt.Sprintf("%d figures", len(s.Figures))
	if len(s.Claims) > 0 {
		line += ", " + s.Claims.String()
	}
	if s.Notes().Simulated() {
		line += " (on SIMULATED stand-ins)"
	}
	return line
}
