// Package xlsx lets package read open Excel workbooks:
//
//	read.File("deaths.xlsx", &read.Options{Excel: xlsx.Open})
//
// It stands apart because it is slow to link, and every notebook cell is linked anew.
package xlsx

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/read"
)

// Open opens the bytes of an .xlsx or .xlsm file. Cells give their stored values, with every digit
// whatever their format; formulas give their last saved result, and nothing is ever run.
// A cell that is merged over several rows holds for each of them.
func Open(data []byte) (_ read.Workbook, err error) {
	defer survive(&err)
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: unpack.MaxBytes, UnzipXMLSizeLimit: unpack.MaxBytes})
	if err != nil {
		return nil, damaged(err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	sheets := slices.DeleteFunc(file.GetSheetList(), func(name string) bool {
		visible, err := file.GetSheetVisible(name)
		return err == nil && !visible
	})
	return workbook{file, sheets, hasMerges(file), properties.Date1904 != nil && *properties.Date1904}, nil
}

type workbook struct {
	file     *excelize.File
	sheets   []string
	merges   bool
	from1904 bool
}

func (w workbook) Sheets() []string { return w.sheets }
func (w workbook) From1904() bool   { return w.from1904 }
func (w workbook) Close() error     { return w.file.Close() }

func (w workbook) Rows(sheet string, each func(row int, cells []string) error) (err error) {
	defer survive(&err)
	merged, err := w.mergedDown(sheet)
	if err != nil {
		return damaged(err)
	}
	rows, err := w.file.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	for row := 1; rows.Next(); row++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damaged(err)
		}
		if row > excelize.TotalRows {
			return damaged(excelize.ErrMaxRows)
		}
		if err := each(row, merged.fill(row, cells)); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// IsDate reports whether a cell is formatted as a date. Columns count from 0.
func (w workbook) IsDate(sheet string, row, column int) bool {
	var err error
	defer survive(&err) // a cell whose format cannot be read has none
	cell, _ := excelize.CoordinatesToCellName(column+1, row)
	id, _ := w.file.GetCellStyle(sheet, cell)
	style, err := w.file.GetStyle(id)
	if err != nil {
		return false
	}
	if style.CustomNumFmt != nil {
		return strings.ContainsAny(literals.ReplaceAllString(*style.CustomNumFmt, ""), "yYdD")
	}
	n := style.NumFmt // the built-in formats of dates, in the West and in East Asia
	return 14 <= n && n <= 17 || n == 22 || 27 <= n && n <= 36 || 50 <= n && n <= 58
}

var literals = regexp.MustCompile(`"[^"]*"|\[[^]]*]|\\.`)

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged (%w); open it and save it again, or save it as CSV", cause)
}

// survive turns a panic of the library on a malformed workbook into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}
