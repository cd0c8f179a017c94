package read

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/lib/frame"
)

// fromR tidies an R data frame as it would a file of text. One that is neither counts nor people
// is returned as it stands.
func (j *job) fromR(data []byte) (frame.Frame, error) {
	f, err := rdata.Read(bytes.NewReader(data), j.name, &rdata.Options{Object: j.Object})
	if err != nil {
		return f, err
	}
	names := f.Names()
	if j.notes = j.notes.State("the file holds an R data frame"); j.layout.Plain {
		return f.Noted(j.notes), nil
	} else if !j.isHeader(names) {
		return f.Noted(j.notes.Warn("its columns are neither counts by age nor people, and are left as they are")), nil
	}
	columns := mapped(names, func(name string) []string { cells, _ := f.Strings(name); return cells })
	sheet, cells := &table.Sheet{Typed: true}, make([]string, len(names))
	err = sheet.Add(-1, names)
	for i := 0; i < f.Nrow() && err == nil; i++ {
		for k := range cells {
			cells[k] = columns[k][i]
		}
		err = sheet.Add(i+1, cells)
	}
	if err != nil {
		return f, fmt.Errorf("%s: %w", j.name, err)
	}
	t, err := sheet.Table(j.name, &j.layout)
	if err != nil {
		return f, err
	}
	return j.tidy(t)
}

// A Workbook is an open spreadsheet, as xlsx.Open gives.
type Workbook interface {
	// Sheets names the sheets that are not hidden.
	Sheets() []string
	// Rows passes each row's number and stored values, a date as its count of days, until each fails.
	Rows(sheet string, each func(row int, cells []string) error) error
	// From1904 reports whether days count from 1904 rather than 1900.
	From1904() bool
	Close() error
}

func (j *job) fromWorkbook(data []byte) (frame.Frame, error) {
	book, err := j.openWorkbook(data)
	if err != nil {
		return frame.Frame{}, fmt.Errorf("%s: %w", j.name, err)
	}
	defer book.Close()
	sheets := book.Sheets()
	if j.Sheet != "" {
		at := slices.IndexFunc(sheets, func(name string) bool { return table.Key(name) == table.Key(j.Sheet) })
		if at < 0 {
			return frame.Frame{}, fmt.Errorf("%s: there is no sheet %q; choose from %s", j.name, j.Sheet, quoteAll(sheets))
		}
		sheets = sheets[at : at+1]
	}
	if len(sheets) != 1 {
		known := slices.DeleteFunc(slices.Clone(sheets), func(name string) bool { return !j.hasHeader(book, name) })
		if j.layout.Plain {
			return frame.Frame{}, fmt.Errorf("%s: it has the sheets %s; choose one with --sheet (Options.Sheet)", j.name, quoteAll(sheets))
		} else if len(known) != 1 {
			return frame.Frame{}, fmt.Errorf("%s: %d of the sheets %s hold counts or people; choose one with --sheet "+
				"(Options.Sheet)", j.name, len(known), quoteAll(sheets))
		}
		sheets = known
	}
	name := fmt.Sprintf("%s, sheet %s", j.name, table.Quote(sheets[0]))
	j.notes = j.notes.State("the table is on sheet %s", table.Quote(sheets[0]))
	sheet := &table.Sheet{Typed: true, From1904: book.From1904()}
	if err := book.Rows(sheets[0], sheet.Add); err != nil {
		return frame.Frame{}, fmt.Errorf("%s: %w", name, err)
	}
	t, err := sheet.Table(name, &j.layout)
	if err != nil {
		return frame.Frame{}, err
	}
	return j.tidy(t)
}

// openWorkbook checks the archive's own list of its contents before anything is unpacked.
func (j *job) openWorkbook(data []byte) (Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is damaged or cut short (%w); copy or save the file again", err)
	}
	isWorkbook, size := false, uint64(0)
	for _, entry := range archive.File {
		isWorkbook = isWorkbook || entry.Name == "xl/workbook.xml"
		size += min(entry.UncompressedSize64, unpack.MaxBytes+1)
	}
	switch {
	case !isWorkbook:
		return nil, errors.New("this zip file is not an .xlsx workbook; unpack it, save a spreadsheet as .xlsx or CSV, " +
			"or take in an HMD or IDL download with 'lexis data import'")
	case size > unpack.MaxBytes:
		return nil, unpack.ErrTooLarge
	case j.Excel == nil:
		return nil, errors.New(`this is an Excel workbook; import "github.com/lexis/lexis/datasets/read/xlsx" ` +
			"and pass &read.Options{Excel: xlsx.Open}")
	}
	return j.Excel(data)
}

// hasHeader looks through the first rows of a sheet for a header that we know.
func (j *job) hasHeader(book Workbook, sheet string) (found bool) {
	enough := errors.New("enough")
	_ = book.Rows(sheet, func(row int, cells []string) error { // a sheet that cannot be read has none
		if found = len(cells) <= unpack.MaxColumns && j.isHeader(cells); found || row > table.HeaderWithin {
			return enough
		}
		return nil
	})
	return found
}
