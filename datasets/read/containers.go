package read

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/datasets/read/internal/formats"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/frame"
)

// fromBytes tells formats apart by their bytes, since extensions are often wrong.
func (j *job) fromBytes(data []byte) (frame.Frame, error) {
	switch err := formats.Refuse(data); {
	case err != nil:
		return j.refuse(err)
	case rdata.Detect(data):
		return j.fromR(data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return j.fromArchive(data)
	}
	return j.fromText(data)
}

func (j *job) refuse(err error) (frame.Frame, error) {
	return frame.Frame{}, fmt.Errorf("%s: %w", j.name, err)
}

func (j *job) fromText(data []byte) (frame.Frame, error) {
	text, notes, err := table.Decode(data, j.name, j.encodingOf(data))
	if err != nil {
		return frame.Frame{}, err
	}
	j.notes = j.notes.With(notes)
	sheet, err := formats.Read(text)
	if err != nil {
		return j.refuse(err)
	}
	if sheet == nil {
		if f, known, err := j.fromProvider(text); known {
			return f.Noted(j.notes), err
		}
		if sheet, err = table.Split(formats.Unpack(text), j.name, &j.layout); err != nil {
			return frame.Frame{}, err
		}
	}
	return j.fromSheet(sheet)
}

func (j *job) fromSheet(sheet *table.Sheet) (frame.Frame, error) {
	t, err := sheet.Table(j.name, &j.layout)
	if err != nil {
		return frame.Frame{}, err
	}
	release(t.Len())
	return j.tidy(t)
}

// encodingOf gives the option's code page, or else one under which more of our words appear than under
// Windows-1252. It is nil if there is none.
func (j *job) encodingOf(data []byte) encoding.Encoding {
	head := data[:min(len(data), 4096)]
	if j.layout.Encoding != nil || bytes.IndexByte(head, 0) >= 0 || utf8.Valid(head[:bytes.LastIndexAny(head, "\r\n")+1]) {
		return j.layout.Encoding
	}
	known := func(e encoding.Encoding) int {
		text, _ := e.NewDecoder().Bytes(head) // bytes without a meaning are replaced
		return vocabulary.Recognises(string(text))
	}
	var best encoding.Encoding
	name, most := "", known(charmap.Windows1252)
	for _, e := range []encoding.Encoding{japanese.ShiftJIS, japanese.EUCJP, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253,
		charmap.Windows1257, charmap.Windows1254, korean.EUCKR} {
		if n := known(e); n > most {
			best, name, most = e, fmt.Sprint(e), n
		}
	}
	if best != nil {
		j.notes = j.notes.State("the text is read as %s, to judge by its words; if that is wrong, give --encoding (Options.Encoding)", name)
	}
	return best
}

// fromR tidies an R data frame as it would a file of text. One that is neither counts nor people
// is returned as it stands.
func (j *job) fromR(data []byte) (frame.Frame, error) {
	f, err := rdata.Read(bytes.NewReader(data), j.name, &rdata.Options{Object: j.Object})
	if err != nil {
		return f, err
	}
	names := f.Names()
	if j.notes = j.notes.State("the file holds R data").With(f.Notes); j.layout.Plain {
		return f.Noted(j.notes), nil
	} else if !j.listsPeople(names) && !j.listsCounts(names) {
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
		return j.refuse(err)
	}
	return j.fromSheet(sheet)
}

// fromArchive reads a workbook, or the one table in a zip file. It checks the archive's own list of its
// contents before anything is unpacked.
func (j *job) fromArchive(data []byte) (frame.Frame, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return j.refuse(fmt.Errorf("it is damaged or cut short (%w); copy or save the file again", err))
	}
	var names []string
	var tables []*zip.File
	size := uint64(0)
	for _, entry := range archive.File {
		names, size = append(names, entry.Name), size+min(entry.UncompressedSize64, unpack.MaxBytes+1)
		if mayBeTable(entry) {
			tables = append(tables, entry)
		}
	}
	if at := slices.IndexFunc(tables, func(f *zip.File) bool { return f.Name == j.Sheet }); at >= 0 {
		tables = tables[at : at+1]
	}
	switch {
	case slices.Contains(names, "xl/workbook.xml") && size > unpack.MaxBytes:
		return j.refuse(unpack.ErrTooLarge)
	case slices.Contains(names, "xl/workbook.xml"):
		return j.fromWorkbook(data)
	case slices.Contains(names, "content.xml"):
		return j.refuse(errors.New("this is an OpenDocument (.ods) file, which Lexis does not read; save it as .xlsx or CSV"))
	case slices.Contains(names, "xl/workbook.bin"):
		return j.refuse(errors.New("this is a binary (.xlsb) workbook, which Lexis does not read; save it as .xlsx or CSV"))
	case j.unzipped:
		return j.refuse(errors.New("this is a zip file within another; unpack it"))
	case len(tables) != 1:
		return j.refuse(fmt.Errorf("this zip file holds %d tables, not one; take in an HMD or IDL download with 'lexis data import', "+
			"or name one of %s with --sheet (Options.Sheet)", len(tables), quoteAll(names)))
	}
	file, err := tables[0].Open()
	if err == nil {
		defer file.Close()
		data, _, err = unpack.All(file)
	}
	if err != nil {
		return j.refuse(fmt.Errorf("%s: %w", table.Quote(tables[0].Name), err))
	}
	if j.notes = j.notes.State("the table is %s in the zip file", table.Quote(tables[0].Name)); j.Sheet == tables[0].Name {
		j.Sheet = ""
	}
	j.name, j.unzipped = j.name+"/"+strings.Trim(table.Quote(path.Base(tables[0].Name)), `"`), true
	return j.fromBytes(data)
}

// mayBeTable passes over folders, and what offices and archivers put beside a table.
func mayBeTable(entry *zip.File) bool {
	name := strings.ToLower(path.Base(entry.Name))
	return entry.UncompressedSize64 > 0 && !strings.HasPrefix(name, ".") && !slices.Contains([]string{".pdf", ".html", ".md"}, path.Ext(name)) &&
		!slices.ContainsFunc([]string{"metadata", "readme", "licen"}, func(word string) bool { return strings.Contains(name, word) })
}
