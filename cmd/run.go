package cmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/jupyter"
	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/lib/infer"
)

func init() { register(runCommand) }

const defaultCellTimeout = 30 * time.Minute

// A notebookRunner holds the flags of run.
type notebookRunner struct {
	out     string
	times   bool
	plain   bool
	timeout time.Duration
}

func runCommand(module fs.FS) *cobra.Command {
	var r notebookRunner
	cmd := &cobra.Command{
		Use:   "run [NOTEBOOK...]",
		Short: "Execute notebooks, without a browser",
		Long: `Execute notebooks through the lab's kernel, and write them with their outputs.

A NOTEBOOK is a file or a folder of them; the default is the lab's notebooks folder. A notebook stops at
its first failed cell, which is named. The others still run, and the command then fails.`,
		Example: "  lexis run notebooks/01-advancing-front.ipynb --times\n  lexis run --out notebooks",
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := untilStopped(cmd)
			defer stop()
			return r.runAll(ctx, cmd.OutOrStdout(), module, args)
		},
	}
	cmd.Flags().StringVar(&r.out, "out", filepath.Join("out", "notebooks"), "`folder` for the executed notebooks; may be their own")
	cmd.Flags().BoolVar(&r.times, "times", false, "print the time of each cell")
	cmd.Flags().BoolVar(&r.plain, "plain-gonb", false, "use unmodified GoNB, to check that a notebook does not need the lab's additions")
	cmd.Flags().DurationVar(&r.timeout, "timeout", defaultCellTimeout, "fail a cell that takes longer; 0 for no limit")
	return cmd
}

// runNotebooksInPlace replaces the outputs of every notebook of the lab at root.
func runNotebooksInPlace(ctx context.Context, stdout io.Writer, module fs.FS, root string) error {
	dir := filepath.Join(root, "notebooks")
	return notebookRunner{out: dir, timeout: defaultCellTimeout}.runAll(ctx, stdout, module, []string{dir})
}

func (r notebookRunner) runAll(ctx context.Context, stdout io.Writer, module fs.FS, args []string) error {
	files, err := listNotebooks(args)
	if err != nil {
		return err
	}
	books := make([]*notebook.Notebook, len(files))
	for i, file := range files {
		if books[i], err = notebook.Read(file); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(r.out, 0o755); err != nil {
		return fmt.Errorf("%w; choose another folder with --out", err)
	}
	root, err := kernelRoot(ctx, module, filepath.Dir(files[0]), ".")
	if err != nil {
		return err
	}
	open := jupyter.Open
	if r.plain {
		open = jupyter.OpenPlain
	}
	lab, err := open(ctx, root)
	if err != nil {
		return err
	}
	var failed, onStandIns []string
	for i, file := range files {
		err := r.runOne(ctx, stdout, lab, file, books[i])
		if err == nil {
			if books[i].Shows(standInLabel) {
				onStandIns = append(onStandIns, filepath.Base(file))
			}
			continue
		}
		if ctx.Err() != nil {
			return err
		}
		progress.Notice(fmt.Sprintf("FAIL  %s: %v", file, err))
		if cell, ok := errors.AsType[*jupyter.CellError](err); ok {
			file += fmt.Sprintf(" (cell %d)", cell.Cell)
		}
		failed = append(failed, file)
	}
	adviseOnStandIns(stdout, onStandIns)
	if len(failed) > 0 {
		return fmt.Errorf("%d of %d notebooks failed: %s", len(failed), len(files), strings.Join(failed, ", "))
	}
	return nil
}

func (r notebookRunner) runOne(ctx context.Context, stdout io.Writer, lab *jupyter.Lab, file string, book *notebook.Notebook) error {
	start := time.Now()
	timings, err := lab.Execute(ctx, book, jupyter.ExecuteOptions{
		Dir:     filepath.Dir(file),
		Timeout: r.timeout,
		Before: func(cell int) {
			progress.Status(fmt.Sprintf("%s: cell %d of %d", filepath.Base(file), cell, len(book.Cells)))
		},
	})
	progress.Status("")
	if r.times {
		printTimes(stdout, file, timings)
	}
	target := filepath.Join(r.out, filepath.Base(file))
	if err != nil {
		// A failed run is kept to look at, but never in place of the original's outputs.
		if _, ok := errors.AsType[*jupyter.CellError](err); ok && !isSameFile(file, target) {
			return errors.Join(err, book.Write(target))
		}
		return err
	}
	if err := saveExecuted(book, target); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "ok    %s (%.1f s)\n", target, time.Since(start).Seconds())
	return nil
}

// saveExecuted writes a notebook to target, or beside it if that would undo the user's edits.
func saveExecuted(book *notebook.Notebook, target string) error {
	if err := book.Write(target); !errors.Is(err, notebook.ErrEdited) {
		return err
	}
	// In a folder of its own, the copy is not among the notebooks of the next run.
	aside := filepath.Join(filepath.Dir(target), "out", filepath.Base(target))
	for n := 2; exists(aside); n++ {
		aside = filepath.Join(filepath.Dir(aside), fmt.Sprintf("%d-%s", n, filepath.Base(target)))
	}
	if err := book.Write(aside); err != nil {
		return fmt.Errorf("%w, and your edits are kept; the run could not be saved: %w", notebook.ErrEdited, err)
	}
	return fmt.Errorf("%w, and your edits are kept; the run of the earlier version is in %s", notebook.ErrEdited, aside)
}

// listNotebooks expands the arguments of run to at least one notebook, all with different names.
func listNotebooks(args []string) ([]string, error) {
	if len(args) == 0 {
		root, ok := source.Find(".")
		if !ok {
			return nil, errNoLab
		}
		args = []string{filepath.Join(root, "notebooks")}
		if isSameFile(root, ".") {
			args = []string{"notebooks"}
		}
	}
	var files []string
	for _, arg := range args {
		info, err := os.Stat(arg)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("there is no notebook or folder %s", arg)
		} else if err != nil {
			return nil, err
		}
		found := []string{arg}
		if info.IsDir() {
			if found, err = notebook.In(arg); err != nil {
				return nil, err
			}
			if len(found) == 0 {
				return nil, fmt.Errorf("%s holds no .ipynb files", arg)
			}
		}
		for _, file := range found {
			i := slices.IndexFunc(files, func(other string) bool { return filepath.Base(other) == filepath.Base(file) })
			if i < 0 {
				files = append(files, file)
			} else if !isSameFile(files[i], file) {
				return nil, fmt.Errorf("%s and %s would be written to the same file; run them apart, each with its own --out", files[i], file)
			}
		}
	}
	return files, nil
}

func exists(file string) bool {
	_, err := os.Lstat(file)
	return err == nil
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func printTimes(out io.Writer, file string, timings []jupyter.Timing) {
	if len(timings) == 0 {
		return
	}
	fmt.Fprintf(out, "%s\n  cell  seconds\n", file)
	var seconds []float64
	for _, t := range timings {
		fmt.Fprintf(out, "%6d  %7.2f  %s\n", t.Cell, t.Elapsed.Seconds(), t.Title)
		seconds = append(seconds, t.Elapsed.Seconds())
	}
	q := infer.Quantiles(seconds, 0.5, 1)
	fmt.Fprintf(out, "  median %.2f s, slowest %.2f s\n", q[0], q[1])
}
