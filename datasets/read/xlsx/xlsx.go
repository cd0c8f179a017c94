// Package xlsx lets package read open Excel workbooks:
//
//	read.File("deaths.xlsx", &read.Options{Excel: xlsx.Open})
//
// It stands apart because it is slow to link, and every notebook cell is linked anew.
package xlsx

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/read"
)

// Open opens the bytes of an .xlsx or .xlsm file. Cells give their stored values, with every digit
// whatever their format; formulas give their last saved result, and nothing is ever run.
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
	return workbook{file, sheets, properties.Date1904 != nil && *properties.Date1904}, nil
}

type workbook struct {
	file     *excelize.File
	sheets   []string
	from1904 bool
}

func (w workbook) Sheets() []string { return w.sheets }
func (w workbook) From1904() bool   { return w.from1904 }
func (w workbook) Close() error     { return w.file.Close() }

func (w workbook) Rows(sheet string, each func(row int, cells []string) error) (err error) {
	defer survive(&err)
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
		if err := each(row, cells); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged (%w); open it and save it again, or save it as CSV", cause)
}

// survive turns a panic of the library on a malformed workbook into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}
