package read

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
)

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

// A formatted workbook also knows which cells are shown as dates. Columns count from 0.
type formatted interface {
	IsDate(sheet string, row, column int) bool
}

func (j *job) fromWorkbook(data []byte) (frame.Frame, error) {
	if j.Excel == nil {
		return j.refuse(errors.New(`this is an Excel workbook; import "github.com/lexis/lexis/datasets/read/xlsx" ` +
			"and pass &read.Options{Excel: xlsx.Open}"))
	}
	book, err := j.Excel(data)
	if err != nil {
		return j.refuse(err)
	}
	defer book.Close()
	all := book.Sheets()
	sheets := slices.Clone(all)
	if j.Sheet != "" {
		at := slices.IndexFunc(all, func(name string) bool { return table.Key(name) == table.Key(j.Sheet) })
		if at < 0 {
			return j.refuse(fmt.Errorf("there is no sheet %q; choose from %s", j.Sheet, quoteAll(all)))
		}
		sheets = all[at : at+1]
	} else if len(all) != 1 {
		var counts []string
		sheets = slices.DeleteFunc(sheets, func(name string) bool {
			found, people := j.hasTable(book, name)
			if found && !people {
				counts = append(counts, name)
			}
			return !found
		})
		if len(counts) > 1 { // a series of tables, beside which "Age at death" heads only a note on method
			sheets = counts
		}
	}
	if len(sheets) == 0 || len(sheets) > 1 && j.layout.Plain {
		return j.refuse(fmt.Errorf("%d of the sheets %s hold a table that Lexis knows; %w", len(sheets), quoteAll(all), errSheets))
	}
	f, err := j.fromSheets(book, sheets)
	if err == nil || len(sheets) == 1 {
		return f, err
	}
	// The others may be summaries or notes that only look like tables.
	readable := slices.DeleteFunc(slices.Clone(sheets), func(name string) bool {
		_, err := j.fromSheets(book, []string{name})
		return err != nil
	})
	if len(readable) == 0 || len(readable) == len(sheets) {
		return f, err
	}
	if f, err = j.fromSheets(book, readable); err == nil {
		f.Notes = f.Notes.Warn("sheets left out, since they cannot be read: %s; to see why, choose one with --sheet (Options.Sheet)",
			quoteAll(slices.DeleteFunc(sheets, func(name string) bool { return slices.Contains(readable, name) })))
	}
	return f, err
}

// fromSheets reads sheets as one table.
func (j *job) fromSheets(book Workbook, sheets []string) (frame.Frame, error) {
	var tables []*table.Table
	rows := 0
	for _, sheet := range sheets {
		name := fmt.Sprintf("%s, sheet %s", j.name, table.Quote(sheet))
		cells := &table.Sheet{Name: sheet, Typed: true, From1904: book.From1904()}
		if book, ok := book.(formatted); ok {
			cells.IsDate = func(row, column int) bool { return book.IsDate(sheet, row, column) }
		}
		if cells.Notes = cells.Notes.State("the table is on sheet %s", table.Quote(sheet)); len(sheets) > 1 {
			cells.Notes.Conventions = []string{fmt.Sprintf("the sheets %s are read together, each with the sex and year of its "+
				"title or name; the rest of this account is of the first", quoteAll(sheets))}
		}
		if err := book.Rows(sheet, cells.Add); err != nil {
			return frame.Frame{}, fmt.Errorf("%s: %w", name, err)
		}
		t, err := cells.Table(name, &j.layout)
		if err != nil {
			return frame.Frame{}, err
		}
		if rows += t.Len(); rows > unpack.MaxRows {
			return j.refuse(unpack.CheckExtent(rows, 1))
		}
		tables = append(tables, t)
	}
	return j.tidy(tables...)
}

// hasTable looks through the first rows of a sheet for a header that we know or, for a plain frame, for anything.
func (j *job) hasTable(book Workbook, sheet string) (found, people bool) {
	head := &table.Sheet{Typed: true}
	_ = book.Rows(sheet, func(row int, cells []string) error { // a sheet that cannot be read has none
		if row > 2*table.HeaderWithin {
			return errors.New("enough")
		}
		return head.Add(row, cells)
	})
	if j.layout.Plain {
		return !head.Empty(), false
	}
	t, err := head.Table(sheet, &j.layout)
	if err != nil {
		return false, false
	}
	return t.Recognised, j.listsPeople(t.Header)
}
