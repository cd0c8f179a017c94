package table

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
)

func mustRead(t rapid.TB, text string, opts *Options) *Table {
	table, err := Read(strings.NewReader(text), "x", opts)
	if err != nil {
		t.Fatalf("%v in %q", err, text)
	}
	return table
}

func TestCellsWrittenByTheStandardLibraryComeBack(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[aé][a,;" \n\t|]{0,6}["b]`)
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 5).Draw(t, "rows")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "delimiter")
		_ = w.WriteAll(append([][]string{{"x", "y", "z"}}, rows...))
		table := mustRead(t, text.String(), &Options{Header: func(rows [][]string) (top, end int) {
			return 0, 1 + slices.IndexFunc(rows, func(row []string) bool { return row[0] == "x" })
		}})
		for i, want := range rows {
			if got := table.Row(i); !slices.Equal(got, want) {
				t.Fatalf("row %d is %q, want %q", i, got, want)
			}
		}
	})
}

func TestNumbersInManyLocales(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		p := message.NewPrinter(language.MustParse(rapid.SampledFrom([]string{"en", "de", "fr", "de-CH", "sv"}).Draw(t, "locale")))
		count, cents := rapid.IntRange(0, 1e9).Draw(t, "count"), rapid.IntRange(-1e11, 1e11).Draw(t, "cents")
		got, err := mustRead(t, p.Sprintf("a\tb\n%d\t%.2f\n", count, float64(cents)/100), nil).Numbers(0, 1)
		if err != nil || got[0][0] != float64(count) || got[1][0] != float64(cents)/100 {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestWhatIsNotANumber(t *testing.T) {
	for _, cell := range []string{"Inf", "0x10", "1_000", "1,23,4", "12 34", "1.2.3", "1,234.567,8", "1-4", "e", "1e999", "5%"} {
		if IsNumber(cell) {
			t.Errorf("%q was read as a number", cell)
		}
	}
}

func TestDatesInManyLayouts(t *testing.T) {
	layouts := map[string]DateOrder{
		time.DateOnly: 0, time.RFC3339: 0, "20060102": 0, "Jan. 2, 2006": 0, "Monday, 2 January 2006": 0, "02Jan2006": 0,
		"2.1.2006": DayFirst, "02/01/2006 15:04": DayFirst, "1/2/2006 3:04:05 PM": MonthFirst,
	}
	testenv.Property(t, func(t *rapid.T) {
		day := time.Date(1780, 1, rapid.IntRange(1, 90_000).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		for layout, order := range layouts {
			got, err := mustRead(t, "d\n"+day.Format(layout), &Options{Delimiter: ';', DateOrder: order}).Dates(0)
			if err != nil || !got[0][0].Time().Equal(day) || got[0][0].String() != day.Format(time.DateOnly) {
				t.Fatalf("%s: got %v, %v", day.Format(layout), got, err)
			}
		}
	})
}

func TestExcelsFirstDays(t *testing.T) {
	got, err := mustRead(t, "d\n1\n59\n61\n36526\n", nil).Dates(0)
	if fmt.Sprint(got) != "[[1900-01-01 1900-02-28 1900-03-01 2000-01-01]]" {
		t.Errorf("got %v, %v", got, err)
	}
}
