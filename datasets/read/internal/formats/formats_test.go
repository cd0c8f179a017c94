package formats_test

import (
	"os"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read/internal/formats"
)

func TestASmallFileCannotCallForAVastTable(t *testing.T) {
	labels := `"a"` + strings.Repeat(`,"a"`, 999)
	for format, text := range map[string]string{
		"PC-Axis":   `CHARSET="ANSI";` + "\n" + `STUB="x","x";HEADING="x";VALUES("x")=` + labels + `;DATA=1;`,
		"JSON-stat": `{"id":["x","x","x"],"dimension":{"x":{"category":{"index":[` + labels + `]}}},"value":{"0":1}}`,
	} {
		if _, err := formats.Read(text); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range []string{"pc-axis.px", "ssb.json", "eurostat.json", "soa-table.csv", "soa-table.xml", "who-mdb.csv", "estat_demo_magec.tsv"} {
		data, err := os.ReadFile("../../testdata/" + name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(data))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if sheet, err := formats.Read(text); err == nil && sheet != nil && sheet.Empty() {
			t.Error("accepted, but it has not even a header")
		}
		if got := formats.Unpack(text); len(got) > len(text) {
			t.Errorf("unpacking made %d bytes of %d", len(got), len(text))
		}
	})
}
