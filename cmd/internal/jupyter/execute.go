package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/internal/giveway"
	"github.com/lexis/lexis/internal/settings"
)

// ExecuteOptions are the choices of Execute.
type ExecuteOptions struct {
	Dir     string        // the kernel's working directory
	Timeout time.Duration // for each cell; 0 is no limit
	// Before is called as each code cell starts, with its number.
	Before func(cell int)
}

// A Timing is how long a cell took, compilation included.
type Timing struct {
	Cell    int // as in CellError
	Title   string
	Elapsed time.Duration
}

// A CellError is the failure of a cell.
type CellError struct {
	Cell   int // from 1, counting cells of every kind, as JupyterLab's status bar does
	Title  string
	Reason string
}

func (e *CellError) Error() string {
	return fmt.Sprintf("cell %d (%s) failed:\n    %s", e.Cell, e.Title, strings.ReplaceAll(e.Reason, "\n", "\n    "))
}

// Execute runs the notebook's cells in a new kernel and replaces their outputs. It stops at the first
// cell that fails, with a *CellError; the cells after it are left without outputs.
func (l *Lab) Execute(ctx context.Context, book *notebook.Notebook, options ExecuteOptions) ([]Timing, error) {
	session, err := l.Start(ctx, options.Dir, giveway.BatchVar+"=1")
	if err != nil {
		return nil, err
	}
	defer session.Close()

	book.Reset()
	var timings []Timing
	for i := range book.Cells {
		cell := &book.Cells[i]
		if !cell.Runs() {
			continue
		}
		if options.Before != nil {
			options.Before(i + 1)
		}
		start := time.Now()
		outputs, err := session.execute(ctx, cell, options.Timeout)
		if errors.Is(err, errInterrupted) {
			return timings, err
		}
		timings = append(timings, Timing{i + 1, cell.Title(), time.Since(start)})
		cell.SetOutputs(len(timings), outputs.Tidy(l.hidePaths))
		if failure := cell.Failure(); err == nil && failure != "" {
			err = errors.New(failure)
		}
		if err != nil {
			return timings, &CellError{i + 1, cell.Title(), err.Error()}
		}
	}
	return timings, nil
}

// execute runs one cell. The cell's own failure is among its outputs, and is not an error.
func (s *Session) execute(ctx context.Context, cell *notebook.Cell, timeout time.Duration) (*notebook.Recorder, error) {
	outputs := new(notebook.Recorder)
	content, err := json.Marshal(struct {
		Code         string `json:"code"`
		Silent       bool   `json:"silent"`
		StoreHistory bool   `json:"store_history"`
		AllowStdin   bool   `json:"allow_stdin"`
	}{Code: string(cell.Source), StoreHistory: true})
	if err != nil {
		return outputs, err
	}
	cellCtx := ctx
	if timeout > 0 {
		var cancel context.CancelFunc
		cellCtx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	_, err = s.exchange(cellCtx, Message{"execute_request", content}, func(m Message) error {
		return outputs.Record(m.Type, m.Content)
	})
	if err != nil && ctx.Err() == nil && cellCtx.Err() != nil {
		err = fmt.Errorf("it was still running after %v; allow more with --timeout", timeout)
	}
	return outputs, err
}

// kernelDir matches the temporary folder in which GoNB builds cells.
var kernelDir = regexp.MustCompile(`(/[\w.+-]+)*/gonb_[0-9a-f]{8}/`)

// hidePaths replaces the folders of this machine in text by names that mean the same on any other.
func (l *Lab) hidePaths(text string) string {
	cache, _ := settings.Cache()
	home, _ := os.UserHomeDir()
	return hideFolders(kernelDir.ReplaceAllString(text, "./"), []alias{
		{settings.Data(), "$" + settings.DataVar}, {cache, "$" + settings.CacheVar}, {l.kernel.root, "."}, {home, "~"}})
}

// An alias is what to call a folder.
type alias struct{ folder, name string }

// hideFolders replaces each folder where it starts a path in text. Earlier aliases come first.
func hideFolders(text string, aliases []alias) string {
	for _, a := range aliases {
		if len(a.folder) > 1 && strings.Contains(text, a.folder) {
			start := regexp.MustCompile(`(^|[^\w./<-])` + regexp.QuoteMeta(a.folder) + `($|[^\w-])`)
			for range 2 { // a match takes in the character that may be all there is before the next
				text = start.ReplaceAllString(text, "${1}"+strings.ReplaceAll(a.name, "$", "$$")+"${2}")
			}
		}
	}
	return text
}
