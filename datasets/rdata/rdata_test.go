package rdata_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ulikunitz/xz"

	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/internal/testenv"
)

var everyType = dataFrame(
	pair{"year", compact("compact_intseq", doubles(3, 2000, 1))},
	pair{"n", integers(7, naInteger, -2)},
	pair{"mx", compact("wrap_real", list(doubles(3.2e-7, math.NaN(), 1), integers(0, 0)))},
	pair{"sex", with(integers(2, 1, naInteger), pair{"levels", texts("male", "female")}, class("factor"))},
	pair{"born", with(doubles(-25567, 0.5, math.NaN()), class("Date"))},
	pair{"seen", with(doubles(86399, math.NaN(), -1), class("POSIXct", "POSIXt"))},
	pair{"name", texts("Zoë", "Zo\xeb", "<NA>")},
	pair{"alive", logicals(1, 0, naInteger)},
	pair{"id", compact("deferred_string", slices.Concat(words(2), integers(1, 20, naInteger), integers(0)))},
)

const everyTypeCSV = `year,n,mx,sex,born,seen,name,alive,id
2000,7,3.2e-07,female,1900-01-01,1970-01-01T23:59:59Z,Zoë,true,1
2001,,,male,1970-01-01,,Zoë,false,20
2002,-2,1,,,1969-12-31T23:59:59Z,,,
`

func ExampleRead() {
	file := bytes.NewReader(rds(everyType)) // as saveRDS writes it
	f, err := rdata.Read(file, "people.rds", nil)
	if err == nil {
		err = f.Select("year", "sex", "born").WriteCSV(os.Stdout)
	}
	fmt.Println(err)
	// Output:
	// year,sex,born
	// 2000,female,1900-01-01
	// 2001,male,1970-01-01
	// 2002,,
	// <nil>
}

func pack(data []byte, writer func(io.Writer) io.WriteCloser) []byte {
	var out bytes.Buffer
	w := writer(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func gzipWriter(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }

func TestEveryTypeInEveryWrapping(t *testing.T) {
	for name, file := range map[string][]byte{
		"rds":       rds(everyType),
		"version 2": slices.Concat([]byte("X\n"), words(2, 0x30400, 0x20300), everyType),
		"rda":       rda(pair{"n", doubles(1)}, pair{"people", everyType}),
		"gzip":      pack(rds(everyType), gzipWriter),
		"xz":        pack(rds(everyType), func(w io.Writer) io.WriteCloser { x, _ := xz.NewWriter(w); return x }),
	} {
		var got strings.Builder
		f, _ := rdata.Read(bytes.NewReader(file), name, nil)
		if err := f.WriteCSV(&got); err != nil || got.String() != everyTypeCSV {
			t.Errorf("%s: got %v\n%s", name, err, got.String())
		}
	}
}

func TestObjectChoosesAmongFrames(t *testing.T) {
	file := rda(pair{"a", everyType}, pair{"b", dataFrame(pair{"x", doubles(4)})})
	f, _ := rdata.Read(bytes.NewReader(file), "two.rda", &rdata.Options{Object: "b"})
	if x, err := f.Value("x"); x != 4 {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestRefusals(t *testing.T) {
	column := func(value []byte) []byte { return rds(dataFrame(pair{"x", value})) }
	for want, file := range map[string][]byte{
		"not an R data file":       []byte("age,mx\n"),
		"ascii = FALSE":            []byte("RDA3\nA\n3\n262914\n"),
		"a matrix or array":        rds(with(doubles(1, 2), pair{"dim", integers(1, 2)})),
		"of class demogdata":       rda(pair{"fr", with(list(), class("demogdata"))}),
		"Options.Object":           rda(pair{"a", everyType}, pair{"b", everyType}),
		`column "x": it is a list`: column(list(doubles(1))),
		"integer64":                column(with(doubles(1), class("integer64"))),
		"row 2: 3 is not a level":  column(with(integers(1, 3), pair{"levels", texts("a")}, class("factor"))),
		"row 1: +Inf":              column(with(doubles(math.Inf(1)), class("Date"))),
		"f (a compiled function)":  rda(pair{"f", slices.Concat(words(21, 1), null, words(1, 254), null)}),
		"limit of 50000000 values": column(compact("compact_intseq", doubles(1e15, 1, 1))),
		"special class":            column(compact("vroom_chr", null)),
		"too deeply":               rds(bytes.Repeat(words(19, 1), 1000)),
		"it is damaged":            rds(words(14, math.MaxInt32)),
		"gzip data are damaged":    pack(rds(everyType), gzipWriter)[:60],
	} {
		_, err := rdata.Read(bytes.NewReader(file), "x.rds", nil)
		if err == nil || !strings.HasPrefix(err.Error(), "rdata: x.rds: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	file := rda(pair{"people", everyType})
	for n := range file {
		if _, err := rdata.Read(bytes.NewReader(file[:n]), "cut.rda", nil); err == nil {
			t.Fatalf("the first %d of %d bytes were accepted", n, len(file))
		}
	}
}

// The CSV beside each file is an independent export of the same data frame.
func TestFilesWrittenByR(t *testing.T) {
	dir := filepath.Join(testenv.RealData(t), "idl")
	for _, name := range []string{"french", "englandwales", "idlmetadata"} {
		text, err := os.ReadFile(filepath.Join(dir, name+".csv"))
		if err != nil {
			t.Skip(err)
		}
		want, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
		f, err := rdata.File(filepath.Join(dir, name+".rda"), nil)
		if err != nil || !slices.Equal(f.Names(), want[0]) || f.Nrow() != len(want)-1 {
			t.Fatalf("%s: got %v, %d rows, %v", name, f.Names(), f.Nrow(), err)
		}
		for j, column := range want[0] {
			got, _ := f.Strings(column)
			for i, cell := range got {
				if w := want[i+1][j]; cell != w && (cell != "" || w != "NA") {
					t.Fatalf("%s, %s, row %d: got %q, want %q", name, column, i+1, cell, w)
				}
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(rds(everyType))
	f.Add(rda(pair{"people", everyType}, pair{"e", slices.Concat(words(4, 0), null, null, null, words(255|1<<8))}))
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := rdata.Read(bytes.NewReader(file), "fuzz", nil)
		if (err == nil) != (got.Err == nil) || err == nil && got.Ncol() == 0 {
			t.Errorf("error %v, but the frame has %d columns and the error %v", err, got.Ncol(), got.Err)
		}
	})
}

func TestMatricesComeInLongForm(t *testing.T) {
	byAge := with(doubles(1, 2, 3, 4), pair{"dimnames", list(texts("0", "1+"), texts("2000", "2001"))})
	byYear := with(doubles(1, 3, 2, 4), pair{"dimnames", list(texts("2000", "2001"), texts("0", "1+"))})
	female := func(m []byte) []byte { return with(list(m), pair{"names", texts("female")}) }
	demogdata := with(list(texts("mortality"), female(byAge), female(byYear)), pair{"names", texts("type", "rate", "pop")}, class("demogdata"))
	for want, file := range map[string][]byte{
		"year,age,value\n2000,0,1\n2000,1+,2\n2001,0,3\n2001,1+,4\n":                   rds(byYear),
		"year,age,Dxt,Ext\n2000,0,1,1\n2000,1+,2,2\n2001,0,3,3\n2001,1+,4,4\n":         rda(pair{"Dxt", byAge}, pair{"Ext", byYear}),
		"sex,year,age,mx,exposure,deaths\nfemale,2000,0,1,1,1\nfemale,2000,1+,2,2,4\n": rds(demogdata),
	} {
		var got strings.Builder
		f, _ := rdata.Read(bytes.NewReader(file), "x", nil)
		if err := f.WriteCSV(&got); !strings.HasPrefix(got.String(), want) {
			t.Errorf("got %s, %v; want %s", &got, err, want)
		}
	}
}

func TestATimeWithoutAZoneIsLocal(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("Tokyo", 9*3600)
	f, err := rdata.File("../read/testdata/local-times.rds", nil)
	if died, _ := f.Strings("death"); err != nil || died[0] != "2001-03-01T00:00:00+09:00" || !strings.Contains(f.Notes.Conventions[0], "local") {
		t.Errorf("got %v, %v", f, err)
	}
}
