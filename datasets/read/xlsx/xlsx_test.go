package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/datasets/read/xlsx"
)

type sheets map[string][][]any

// workbook saves sheets from cell B2, after an empty first sheet, with numbers shown rounded.
func workbook(from1904 bool, all sheets) *bytes.Buffer {
	file := excelize.NewFile()
	_ = file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904})
	rounded, _ := file.NewStyle(&excelize.Style{NumFmt: 3})
	for name, rows := range all {
		_, _ = file.NewSheet(name)
		_ = file.SetColStyle(name, "D", rounded)
		for i, row := range rows {
			_ = file.SetSheetRow(name, fmt.Sprint("B", i+2), &row)
		}
	}
	saved, _ := file.WriteToBuffer()
	return saved
}

var counts = [][]any{{"Invented figures"}, {}, {"Age", "Deaths", "Exposure"}, {80, 12, 1.234}, {"81+", "7", 20778.125}}

func ExampleOpen() {
	file := workbook(false, sheets{"Counts": counts})
	f, err := read.From(file, "counts.xlsx", &read.Options{Excel: xlsx.Open})
	if err == nil {
		err = f.WriteCSV(os.Stdout)
	}
	fmt.Println(err)
	// Output:
	// age,age_width,deaths,exposure
	// 80,1,12,1.234
	// 81,Inf,7,20778.125
	// <nil>
}

func TestDatesInBothSystems(t *testing.T) {
	day := func(year int) time.Time { return time.Date(year, 3, 1, 0, 0, 0, 0, time.UTC) }
	people := sheets{"People": {{"Born", "Died"}, {"1896-03-01", day(2000)}, {day(1908), day(2012)}}}
	for _, from1904 := range []bool{false, true} {
		f, err := read.From(workbook(from1904, people), "x.xlsx", &read.Options{Excel: xlsx.Open})
		born, _ := f.Strings("birth")
		died, _ := f.Strings("death")
		if got := fmt.Sprint(born, died); got != "[1896-03-01 1908-03-01] [2000-03-01 2012-03-01]" {
			t.Errorf("1904 system %v: got %s, %v", from1904, got, err)
		}
	}
}

func TestDeathsAndExposuresOnTwoSheets(t *testing.T) {
	file := workbook(false, sheets{"Deaths": {{"age", 2000, 2001}, {80, 1, 2}}, "Exposure": {{"age", 2000, 2001}, {80, 10, 40}}})
	deaths, _ := read.From(bytes.NewReader(file.Bytes()), "x.xlsx", &read.Options{Excel: xlsx.Open, Sheet: "deaths"})
	exposure, _ := read.From(file, "x.xlsx", &read.Options{Excel: xlsx.Open, Sheet: "Exposure"})
	if got, err := deaths.Join(exposure).Where("deaths", 2).Value("exposure"); got != 40 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestContinentalNumbersTypedAsText(t *testing.T) {
	file := workbook(false, sheets{"A": {{"age", "deaths", "exposure", "mx"}, {80, "1.010", "17.132,5", 1.234}, {81, 9, "4,5", 0.5}}})
	opts := &read.Options{Excel: xlsx.Open}
	if _, err := read.From(bytes.NewReader(file.Bytes()), "x.xlsx", opts); err == nil || !strings.Contains(err.Error(), "--decimal") {
		t.Errorf("got %v, want a request for the decimal mark", err)
	}
	opts.Decimal, opts.Per = "comma", 1
	var got strings.Builder
	f, _ := read.From(file, "x.xlsx", opts)
	if err := f.WriteCSV(&got); !strings.HasSuffix(got.String(), "80,1,1010,17132.5,1.234\n81,1,9,4.5,0.5\n") {
		t.Errorf("got %s, %v", &got, err)
	}
}

func TestRefusals(t *testing.T) {
	excel, one := &read.Options{Excel: xlsx.Open}, workbook(false, sheets{"A": counts}).Bytes()
	archive := func(name string, size uint64) []byte {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		_, _ = w.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
		_ = w.Close()
		return out.Bytes()
	}
	for _, c := range []struct {
		file []byte
		opts *read.Options
		want string
	}{
		{one, nil, "Excel: xlsx.Open"},
		{one[:len(one)/2], excel, "cut short"},
		{one, &read.Options{Excel: xlsx.Open, Sheet: "B"}, `no sheet "B"`},
		{workbook(false, sheets{"A": counts, "B": counts}).Bytes(), excel, "--sheet (Options.Sheet)"},
		{workbook(false, sheets{"A": append(counts, []any{82, -1, 5})}).Bytes(), excel, `sheet "A", row 7: deaths is negative`},
		{archive("xl/workbook.xml", 1<<40), excel, "512 MiB"},
		{archive("JPN/STATS/Deaths_1x1.txt", 0), excel, "data import"},
	} {
		if _, err := read.From(bytes.NewReader(c.file), "x.xlsx", c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
