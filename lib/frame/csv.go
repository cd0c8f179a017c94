package frame

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/lexis/lexis/internal/atomicfile"
)

// WriteCSV writes f with a header, every float to full precision and missing values empty.
// Text that a spreadsheet would run as a formula gets a leading apostrophe.
func (f Frame) WriteCSV(w io.Writer) error {
	if f.Err != nil {
		return f.Err
	}
	out := csv.NewWriter(w)
	record := f.Names()
	columns := make([][]string, len(record))
	for j, name := range record {
		columns[j], record[j] = texts(f.Col(name)), inert(name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for i := range f.Nrow() {
		for j := range record {
			record[j] = inert(columns[j][i])
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// SaveCSV writes f to a file as [Frame.WriteCSV] does, whole or not at all.
func (f Frame) SaveCSV(path string) error { return atomicfile.WriteWith(path, f.WriteCSV) }

func inert(text string) string {
	trimmed := strings.TrimLeft(text, " \t\r\n")
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@") {
		return text
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return text
	}
	return "'" + text
}
