// Package read turns your own data files into tidy frames.
//
// It takes counts or rates by age, long or wide, and lists of people, from CSV, TSV, plain text,
// R's .rds and .rda, and the files of the HMD and the IDL. For Excel workbooks see [Options.Excel].
//
// Counts come back with the columns country, sex, year (or cohort), age, age_width, deaths,
// exposure, population, mx and qx, and people with id, country, sex, birth, death and age, less
// those that the file lacks. The frame's Notes say how the file was understood. Where a file could
// mean two things, the error names the option that settles it.
package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// File reads a file as a tidy frame.
func File(path string, opts *Options) (frame.Frame, error) { return open(path, opts, false) }

// Frame reads any table as it stands, under the file's own names for its columns: numbers where a
// column holds only numbers, booleans where true and false, and otherwise text. It takes the same
// care as [File] over encodings, separators, titles and decimal marks, and reads back what
// [frame.Frame.SaveCSV] wrote. The options that say what columns mean play no part.
func Frame(path string, opts *Options) (frame.Frame, error) { return open(path, opts, true) }

func open(path string, opts *Options, plain bool) (frame.Frame, error) {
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
	return load(file, filepath.Base(path), opts, plain)
}

// From is [File] for data from anywhere. Errors and notes call them name.
func From(r io.Reader, name string, opts *Options) (frame.Frame, error) {
	return load(r, name, opts, false)
}

func load(r io.Reader, name string, opts *Options, plain bool) (frame.Frame, error) {
	if opts == nil {
		opts = &Options{}
	}
	f, err := from(r, name, opts, plain)
	if err == nil {
		f, err = opts.choose(f, name)
	}
	if err != nil {
		return failed(err)
	}
	if len(f.Notes.Sources) == 0 || opts.Simulated {
		f.Notes.Sources = []meta.Source{{Name: name, Simulated: opts.Simulated}}
	}
	return f, nil
}

// Surface reads one population's deaths and exposures, or its rates. If the file has several,
// [Options.Sex] and [Options.Country] choose. Given only qx, it takes mx = −ln(1 − qx) / age_width.
func Surface(path string, opts *Options) (*surface.Surface, error) {
	f, err := File(path, opts)
	if err != nil {
		return nil, err
	}
	var way string
	switch _, mixed := surface.Identify(f); {
	case mixed != nil:
		way = "it holds several populations; choose one with Options.Sex and Options.Country"
	case f.Has("deaths") && f.Has("population") && !f.Has("exposure") && !f.Has("mx"):
		way = `it has population but no exposure; if those are mid-year counts, use them by setting ` +
			`Options.Columns to map[string]string{"population": "exposure"}`
	case f.Has("age_width") && !f.Has("year") && !f.Has("cohort"):
		way = "it has no column of years; give the year in Options.Year"
	case f.Has("qx") && !f.Has("mx") && (!f.Has("deaths") || !f.Has("exposure")):
		return surface.FromFrame(withRates(f))
	default:
		return surface.FromFrame(f)
	}
	return nil, fmt.Errorf("read: %s: %s", filepath.Base(path), way)
}

// withRates adds the rates that probabilities of dying imply. Certain death has no rate.
func withRates(f frame.Frame) frame.Frame {
	f.Notes = f.Notes.State("mx = -ln(1 - qx) / age_width, which holds the hazard constant within each age")
	return f.Derive("mx", func(r frame.Row) float64 {
		if qx, width := r.Float("qx"), r.Float("age_width"); qx < 1 && !math.IsInf(width, 1) {
			return math.Abs(math.Log1p(-qx)) / width
		}
		return math.NaN()
	})
}

// People reads a list of people.
func People(path string, opts *Options) (lifetimes.Records, error) {
	f, err := File(path, opts)
	if err != nil {
		return lifetimes.Records{}, err
	}
	return lifetimes.FromFrame(f)
}

func failed(err error) (frame.Frame, error) {
	err = fmt.Errorf("read: %w", err)
	return frame.Failed(err), err
}

// from tells formats apart by their bytes, since extensions are often wrong.
func from(r io.Reader, name string, opts *Options, plain bool) (frame.Frame, error) {
	job, err := newJob(name, opts)
	if err != nil {
		return frame.Frame{}, err
	}
	if plain {
		job.layout.Plain, job.layout.IsHeader = true, nil
	}
	data, compression, err := unpack.All(r)
	if err != nil {
		return frame.Frame{}, fmt.Errorf("%s: %w", name, err)
	}
	if compression != "" {
		job.notes = job.notes.State("the file is compressed with %s", compression)
	}
	switch {
	case rdata.Detect(data):
		return job.fromR(data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return job.fromWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return frame.Frame{}, fmt.Errorf("%s: this is an old .xls file or a workbook with a password; "+
			"save it as .xlsx without one, or as CSV", name)
	}
	return job.fromText(data)
}

// A job is the reading of one file.
type job struct {
	*Options
	name     string
	layout   table.Options
	notes    meta.Notes
	columns  map[string]string      // Options.Columns by key
	sexCodes map[string]surface.Sex // Options.SexCodes by key
}

func (j *job) fromText(data []byte) (frame.Frame, error) {
	text, notes, err := table.Decode(data, j.name, j.layout.Encoding)
	if err != nil {
		return frame.Frame{}, err
	}
	j.notes = j.notes.With(notes)
	if f, known, err := j.fromProvider(text); known {
		return f.Noted(j.notes), err
	}
	t, err := table.Parse(text, j.name, &j.layout)
	if err != nil {
		return frame.Frame{}, err
	}
	return j.tidy(t)
}

func (j *job) tidy(t *table.Table) (frame.Frame, error) {
	if t.Notes = j.notes.With(t.Notes); t.Simulated() {
		t.Notes.Sources = []meta.Source{{Name: j.name, Simulated: true}}
	}
	if j.layout.Plain {
		return t.Frame()
	}
	if !t.Recognised {
		return frame.Frame{}, unrecognised(t)
	}
	read := j.counts
	if j.listsPeople(t.Header) {
		read = j.people
	}
	f, err := read(t)
	if err == nil {
		err = f.Err
	}
	return f.Noted(t.Notes), err
}
