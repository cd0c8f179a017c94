package cmd

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/datasets/read/xlsx"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

func init() { register(readCommand) }

func readCommand(fs.FS) *cobra.Command {
	opts := read.Options{Excel: xlsx.Open, Columns: map[string]string{}, SexCodes: map[string]surface.Sex{}}
	var columns []string
	var sexCodes map[string]string
	cmd := &cobra.Command{
		Use:   "read FILE",
		Short: "Print a data file as tidy CSV",
		Long: `Read counts or rates by age, long or wide, or a list of people, and print them as tidy CSV.
How the file was understood goes to standard error. FILE may be CSV, TSV, text, .xlsx, .rds, .rda,
PC-Axis, JSON-stat, XTbML, a file of the HMD or the IDL, a zip that holds one of these,
or - for standard input. Flags are needed only where it is ambiguous.`,
		Example: `  lexis read deaths.xlsx > tidy.csv
  lexis read people.csv --date-order dmy --sex-codes 1=male,2=female
  lexis read wide.csv --measure mx --per 1000 --column Altersjahr=age`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("read takes one file, as in 'lexis read deaths.csv'")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, pair := range columns {
				at := strings.LastIndex(pair, "=")
				if at < 0 {
					return fmt.Errorf("--column is %q; give the file's name and ours, as in --column Tote=deaths", pair)
				}
				opts.Columns[pair[:at]] = pair[at+1:]
			}
			for code, sex := range sexCodes {
				opts.SexCodes[code] = surface.Sex(strings.ToLower(sex))
			}
			return printFile(cmd, args[0], &opts)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&opts.Encoding, "encoding", "", "the `code page`, such as windows-1250 or shift_jis")
	flags.StringVar(&opts.Delimiter, "delimiter", "", "the `separator`: tab, space or one character")
	flags.StringVar(&opts.Decimal, "decimal", "", "the decimal `mark`: point or comma")
	flags.StringVar(&opts.DateOrder, "date-order", "", "the `order` in 01/02/2003: dmy or mdy")
	flags.StringArrayVar(&columns, "column", nil, "what a column is, as `THEIRS=OURS`; THEIRS= leaves it out; may be repeated")
	flags.StringToStringVar(&sexCodes, "sex-codes", nil, "what the `codes` for sex mean, as 1=male,2=female")
	flags.StringVar(&opts.Measure, "measure", "", "`what` a wide table holds: deaths, exposure, population, mx, qx, lx, dx or ex")
	flags.Float64Var(&opts.Per, "per", 0, "the `base` of mx and qx, such as 1000")
	flags.StringVar(&opts.AsOf, "as-of", "", "the `date` on which people without a date of death were alive")
	flags.StringVar(&opts.Country, "country", "", "keep the country of this `name`, or label a file that names none")
	flags.StringVar((*string)(&opts.Sex), "sex", "", "keep this `sex` (female, male or total), or label a file that names none")
	flags.IntVar(&opts.Year, "year", 0, "keep this `year`, or label a file that names none")
	flags.StringVar(&opts.Sheet, "sheet", "", "the `name` of a workbook's sheet, or of a file in a zip")
	flags.StringVar(&opts.Object, "object", "", "the `name` of a table in an .rda file")
	flags.BoolVar(&opts.Simulated, "simulated", false, "label the numbers as invented")
	return cmd
}

func printFile(cmd *cobra.Command, path string, opts *read.Options) (err error) {
	var f frame.Frame
	if path == "-" {
		f, err = read.From(cmd.InOrStdin(), "standard input", opts)
	} else {
		f, err = read.File(path, opts)
	}
	if err != nil {
		return err
	}
	cmd.PrintErrln(f.Notes.Data() + ":")
	for _, convention := range f.Notes.Conventions {
		cmd.PrintErrln("  " + convention)
	}
	for _, warning := range f.Notes.Warnings {
		cmd.PrintErrln("  warning: " + warning)
	}
	return f.WriteCSV(cmd.OutOrStdout())
}
