// Package rdata reads R data frames and matrices from .rds and .rda files, without R.
//
// It takes what saveRDS and save write by default (serialisation versions 2 and 3), compressed with
// gzip, bzip2 or xz or not at all. Tibbles and data.tables are data frames too.
//
//	In R                 In the frame              NA
//	double, integer      numbers                   NaN
//	logical              booleans                  missing
//	character, factor    text                      ""
//	Date                 text, "2006-01-02"        ""
//	POSIXct              text, RFC 3339            ""
//
// Row names and other attributes are dropped. A time without a zone is local.
//
// Matrices by age and year come in long form, with the columns year and age and a column for each: one
// alone, a list of them, or the demogdata and StMoMoData of the packages demography and StMoMo.
// Any other object or column is refused by name, or passed over if it stands beside a table.
// Nothing in a file is ever evaluated.
package rdata

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Options choose what to read.
type Options struct {
	Object string // the data frame to take from an .rda file; by default its only one
}

// File reads the data frame in a file.
func File(path string, opts *Options) (frame.Frame, error) {
	file, err := os.Open(path)
	if err != nil {
		err = fmt.Errorf("rdata: %w", err)
		return frame.Failed(err), err
	}
	defer file.Close()
	f, err := Read(file, filepath.Base(path), opts)
	return f.Noted(meta.From(meta.Source{Name: filepath.Base(path)})), err
}

// Read reads the data frame in r. Errors call it name; the caller notes its source.
func Read(r io.Reader, name string, opts *Options) (frame.Frame, error) {
	if opts == nil {
		opts = &Options{}
	}
	f, err := read(r, opts.Object)
	if err != nil {
		err = fmt.Errorf("rdata: %s: %w", name, err)
		return frame.Failed(err), err
	}
	return f, nil
}

// Detect reports whether data, once unpacked, begin as an R data file does.
func Detect(data []byte) bool {
	return isWorkspace(data) || slices.ContainsFunc([]string{"X\n\x00", "B\n\x02\x00", "B\n\x03\x00", "A\n2\n1", "A\n2\n2", "A\n3\n2"},
		func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) })
}

// isWorkspace tells what save writes, named objects, from the single object of saveRDS.
func isWorkspace(data []byte) bool {
	return len(data) > 5 && string(data[:2]) == "RD" && strings.Contains("XAB", string(data[2:3])) &&
		strings.Contains("123", string(data[3:4])) && (data[4] == '\n' || data[4] == '\r')
}

func read(r io.Reader, wanted string) (frame.Frame, error) {
	data, _, err := unpack.All(r)
	if err != nil {
		return frame.Frame{}, err
	}
	if !Detect(data) {
		return frame.Frame{}, errors.New("this is not an R data file; write one with saveRDS or save")
	}
	workspace := isWorkspace(data)
	if workspace {
		data = data[5:]
	}
	top, err := decode(data)
	name := ""
	if err == nil && workspace {
		top, name, err = choose(top, wanted)
	}
	if err != nil {
		return frame.Frame{}, err
	}
	return top.frame(name)
}

// choose picks a table from the objects of a workspace, with its name. A data frame comes before other
// tables, and bare matrices such as Dxt and Ext are taken together.
func choose(all *object, wanted string) (*object, string, error) {
	if all.kind != pairlistKind {
		return nil, "", errors.New("it holds no objects; save a data frame in it")
	}
	var frames, others []int
	var held []string
	for i, o := range all.items {
		switch {
		case wanted != "" && all.tags[i] == wanted:
			return o, wanted, nil
		case o.is("data.frame"):
			frames = append(frames, i)
		case o.isTable():
			others = append(others, i)
		}
		held = append(held, fmt.Sprintf("%s (%s)", all.tags[i], o.describe()))
	}
	list := strings.Join(held[:min(len(held), 20)], ", ")
	if frames == nil {
		frames = others
	}
	switch {
	case wanted != "":
		return nil, "", fmt.Errorf("it has no object %q; it holds %s", wanted, list)
	case len(frames) == 0:
		return nil, "", fmt.Errorf("it holds no data frame, only %s; in R, convert with as.data.frame and save again", list)
	case len(frames) == 1:
		return all.items[frames[0]], all.tags[frames[0]], nil
	case !slices.ContainsFunc(frames, func(i int) bool { return all.items[i].kind == listKind }):
		return all, "", nil
	}
	return nil, "", fmt.Errorf("it holds %s; choose one with --object (Options.Object)", list)
}
