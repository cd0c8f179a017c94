package read

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/frame"
)

var hmdGrouping = regexp.MustCompile(`_(\d+x\d+|lexis)\b`)

// isHMD tells a provider's file from a table of the user's own with the same columns: it has a
// release date, or a name such as Deaths_1x1.txt or JPN.Population.txt.
func isHMD(h hmd.Heading, name string) bool {
	named := hmdGrouping.MatchString(name) || h.Kind == hmd.Population && h.Country != ""
	return h.Kind != hmd.Unknown && (h.Release != "" || named)
}

// fromProvider hands a file of the HMD family, the IDL or the UN to the reader that knows its
// conventions, unless the options say how to read it.
func (j *job) fromProvider(text string) (f frame.Frame, known bool, err error) {
	if j.layout.Plain || len(j.Columns)+len(j.SexCodes) > 0 || j.Delimiter+j.Decimal+j.DateOrder+j.Measure != "" || j.Per != 0 {
		return f, false, nil
	}
	text = strings.ReplaceAll(text, "\x00", "")
	start := []byte(text[:min(len(text), 16<<10)])
	if idl.Detect(start) {
		records, err := idl.Read(strings.NewReader(text), j.name)
		j.notes = j.notes.State("read as a download from the IDL, of %d people", records.Len())
		return records.Frame(), true, err
	}
	if wpp.Detect(start) {
		table, err := wpp.Read(strings.NewReader(text), j.name)
		if err != nil {
			return f, true, err
		}
		j.notes = j.notes.State("read as a table of the UN's World Population Prospects, whose populations are in thousands")
		return table.Frame(), true, nil
	}
	h, ok := hmd.Detect(start, j.name)
	if !ok || !isHMD(h, j.name) {
		return f, false, nil
	}
	file, err := hmd.Parse([]byte(text), j.name)
	if err != nil {
		return f, true, err
	}
	f = file.Frame()
	j.notes = j.notes.State("read as a file of the HMD family (%s), %d rows", h.Kind, f.Nrow())
	return f, true, f.Err
}

// heedUN knows the CSV files of the UN's World Population Prospects by their codes, since they do not say
// that their counts are thousands.
func heedUN(t *table.Table, columns []heading) {
	if !slices.Contains(t.Header, "LocID") || !slices.Contains(t.Header, "VarID") {
		return
	}
	for column, h := range columns {
		if h.count() && (strings.HasPrefix(t.Header[column], "Pop") || strings.HasPrefix(t.Header[column], "Death")) &&
			slices.ContainsFunc(t.Glance(column), func(v float64) bool { return v != math.Trunc(v) }) {
			columns[column].unit.Times = 1000
		}
	}
}
