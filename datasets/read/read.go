// Package read turns your own data files into tidy frames.
//
// It takes counts, rates and life tables by age as statistical offices and actuarial bodies hand them out,
// and lists of people: CSV and other text, PC-Axis, JSON-stat, XTbML, R's .rds and .rda, and the files of the
// HMD and the IDL. For Excel workbooks see [Options.Excel]. [Frame] reads any other table as it stands.
//
// A file passes through stages: its container (containers.go, workbook.go, internal/formats), its cells
// (datasets/internal/table), the header among them (header.go, headings.go, layout.go, title.go), whose words
// internal/vocabulary knows or whose columns speak for themselves (contents.go, sequence.go, functions.go), the rows (rows.go, keys.go), the long table (melt.go, ages.go), and the checks
// (identities.go, checks.go).
//
// Counts come back with the columns country, sex, year (or cohort), age, age_width, deaths,
// exposure, population, mx and qx, and people with id, country, sex, birth, death and age, less
// those that the file lacks. The frame's Notes say how the file was understood. Where a file could
// mean two things, the error names the option that settles it.
package read

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// File reads a file as a tidy frame.
func File(path string, opts *Options) (frame.Frame, error) {
	f, _, err := load(path, opts, false)
	return f, err
}

// Frame reads any table as it stands, under the file's own names for its columns: numbers where a
// column holds only numbers, booleans where true and false, and otherwise text. It takes the same
// care as [File] over encodings, separators, titles and decimal marks, and reads back what
// [frame.Frame.SaveCSV] wrote. The options that say what columns mean play no part.
func Frame(path string, opts *Options) (frame.Frame, error) {
	f, _, err := load(path, opts, true)
	return f, err
}

// From is [File] for data from anywhere. Errors and notes call them name.
func From(r io.Reader, name string, opts *Options) (frame.Frame, error) {
	f, _, err := from(r, name, opts, false)
	return f, err
}

// People reads a list of people.
func People(path string, opts *Options) (lifetimes.Records, error) {
	f, err := File(path, opts)
	if err != nil {
		return lifetimes.Records{}, err
	}
	return lifetimes.FromFrame(f)
}

func failed(err error) (frame.Frame, *job, error) {
	err = fmt.Errorf("read: %w", err)
	return frame.Failed(err), nil, err
}

func load(path string, opts *Options, plain bool) (frame.Frame, *job, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return failed(fmt.Errorf("there is no file %s; check its name and the folder you are working in", path))
	}
	if err != nil {
		return failed(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return failed(fmt.Errorf("%s is a folder; name one file, or take in a download with 'lexis data import'", path))
	}
	return from(file, filepath.Base(path), opts, plain)
}

func from(r io.Reader, name string, opts *Options, plain bool) (frame.Frame, *job, error) {
	if opts == nil {
		opts = &Options{}
	}
	j, err := newJob(name, *opts)
	if err != nil {
		return failed(err)
	}
	if j.layout.Plain = plain; !plain {
		j.layout.Header = j.findHeader
	}
	data, compression, err := unpack.All(r)
	if err != nil {
		return failed(fmt.Errorf("%s: %w", name, err))
	}
	if compression != "" {
		j.notes = j.notes.State("the file is compressed with %s", compression)
	}
	f, err := j.fromBytes(data)
	if err == nil {
		f, err = opts.choose(f, name)
	}
	if err != nil {
		return failed(err)
	}
	if len(f.Notes.Sources) == 0 || opts.Simulated {
		f.Notes.Sources = []meta.Source{{Name: name, Simulated: opts.Simulated}}
	}
	return f, j, nil
}

// A job is the reading of one file.
type job struct {
	Options
	name     string
	layout   table.Options
	notes    meta.Notes
	columns  map[string]string      // Options.Columns by key
	sexCodes map[string]surface.Sex // Options.SexCodes by key

	labels    map[string]vocabulary.Label // what has been looked up so far
	summaries map[string]string

	unzipped    bool // whether the table is within a zip file
	several     bool // whether several sheets are read together
	agesReached bool // whether ages are those reached in the year, not completed
	counted     moment
}

// tidy reads the tables of a file, of which only counts may have several.
func (j *job) tidy(tables ...*table.Table) (frame.Frame, error) {
	t := tables[0]
	j.several, j.agesReached, j.counted = len(tables) > 1, false, unsaid
	if t.Notes = j.notes.With(t.Notes); t.Simulated() {
		t.Notes.Sources = []meta.Source{{Name: j.name, Simulated: true}}
	}
	if j.layout.Plain {
		return t.Frame()
	}
	if !t.Recognised {
		return frame.Frame{}, unrecognised(t)
	}
	if err := j.matchColumns(tables); err != nil {
		return frame.Frame{}, err
	}
	switch people := slices.ContainsFunc(tables, func(t *table.Table) bool { return len(t.Head) == 1 && j.listsPeople(t.Header) }); {
	case people && j.several:
		return j.refuse(fmt.Errorf("the sheets %s hold counts or people; %w",
			quoteAll(mapped(tables, func(t *table.Table) string { return t.Sheet })), errSheets))
	case people:
		return j.people(t)
	}
	return j.counts(tables)
}
