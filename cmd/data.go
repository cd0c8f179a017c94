package cmd

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
)

func init() { register(dataCommand) }

func dataCommand(fs.FS) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "data",
		Short: "List, download and import data",
		Long: `Lexis takes each file from the first place that has it: your folder (--data), your imports,
earlier downloads, a pinned public copy on the network, and at last a simulated stand-in.`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("there is no command 'data %s'; use list, fetch, import or clear", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "list",
		Short: "Show each data set with its source, release, years, licence and citation",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return listData(cmd.OutOrStdout()) },
	}, &cobra.Command{
		Use:     "fetch [DATASET|COUNTRY...]",
		Short:   "Download the pinned public copies, for use offline",
		Example: "  lexis data fetch\n  lexis data fetch JPN SWE",
		RunE:    func(cmd *cobra.Command, args []string) error { return fetchData(cmd.OutOrStdout(), args) },
	}, &cobra.Command{
		Use:     "import PATH...",
		Short:   "Take in your own download: a zip archive, a folder or single files",
		Example: "  lexis data import ~/Downloads/JPN.zip\n  lexis data import Deaths_1x1.txt Exposures_1x1.txt",
		RunE:    func(cmd *cobra.Command, args []string) error { return importData(cmd.OutOrStdout(), args) },
	}, &cobra.Command{
		Use:   "clear",
		Short: "Delete the downloaded copies; imports stay",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return clearData(cmd.OutOrStdout()) },
	})
	return cmd
}

func listData(out io.Writer) error {
	list := datasets.List()
	sets, err := list.Groups("dataset")
	if err != nil {
		return err
	}
	for i, set := range sets {
		if i > 0 {
			fmt.Fprintln(out)
		}
		about := textRows(set, "dataset", "title", "licence", "citation")[0]
		fmt.Fprintf(out, "%s: %s\n  Licence: %s\n  Cite: %s\n", about[0], about[1], about[2], about[3])
		if err := printColumns(out, set, "part", "source", "release", "years", "files"); err != nil {
			return err
		}
	}
	if problems := list.Notes.Warnings; len(problems) > 0 {
		return errors.New("some files cannot be used:\n  " + strings.Join(problems, "\n  "))
	}
	return nil
}

// textRows returns columns that f is known to have, row by row.
func textRows(f frame.Frame, names ...string) [][]string {
	rows := make([][]string, f.Nrow())
	for _, name := range names {
		column, _ := f.Strings(name)
		for i, text := range column {
			rows[i] = append(rows[i], text)
		}
	}
	return rows
}

// printColumns prints those of the columns that are not empty, in full.
func printColumns(out io.Writer, f frame.Frame, names ...string) error {
	var shown []string
	for _, name := range names {
		if column, _ := f.Strings(name); strings.Join(column, "") != "" {
			shown = append(shown, name)
		}
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{shown}, textRows(f, shown...)...) {
		fmt.Fprintln(table, "  "+strings.Join(row, "\t"))
	}
	return table.Flush()
}

func fetchData(out io.Writer, names []string) error {
	downloaded, cached, err := datasets.Fetch(names...)
	if err == nil || downloaded > 0 {
		fmt.Fprintf(out, "Files downloaded: %d. Already in the cache: %d.\n", downloaded, cached)
	}
	return err
}

func importData(out io.Writer, paths []string) error {
	if len(paths) == 0 {
		return errors.New("name what to import, as in 'lexis data import JPN.zip'")
	}
	imported, err := datasets.Import(paths...)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "Files imported: %d.\n", imported.Nrow())
	if err := printColumns(out, imported, imported.Names()...); err != nil {
		return err
	}
	for _, note := range imported.Notes.Conventions {
		fmt.Fprintln(out, "Note:", note)
	}
	for _, warning := range imported.Notes.Warnings {
		fmt.Fprintln(out, "Warning:", warning)
	}
	return nil
}

func clearData(out io.Writer) error {
	files, bytes, err := datasets.ClearDownloads()
	if err == nil {
		fmt.Fprintf(out, "Downloaded files deleted: %d (%.1f MB). Imports are kept.\n", files, float64(bytes)/1e6)
	}
	return err
}
