package read_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-gota/gota/series"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

func TestFrameReadsBackWhatWasSaved(t *testing.T) {
	texts := rapid.SampledFrom([]string{"", "NA", "110+", "1", "007", "1.50", "true", " padded ", "=1+1", "'=x", "-", "a;b",
		"two words", "two\nlines", `say "so"`, "Source: us", "# 1", "Total", "Inf", "日本", "a,b", "1-4", "(x)", "1e-5"})
	floats := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 1.234, 3.2e-7}))
	path := filepath.Join(t.TempDir(), "saved.csv")
	testenv.Property(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 4).Draw(t, "rows")
		var columns []series.Series
		for j, kind := range rapid.SliceOfN(rapid.IntRange(0, 3), 1, 4).Draw(t, "kinds") {
			name := fmt.Sprint("c", j)
			switch kind {
			case 0:
				columns = append(columns, frame.Column(name, rapid.SliceOfN(floats, rows, rows).Draw(t, name)))
			case 1:
				columns = append(columns, frame.Column(name, rapid.SliceOfN(rapid.IntRange(-1e9, 1e9), rows, rows).Draw(t, name)))
			case 2:
				columns = append(columns, frame.Column(name, rapid.SliceOfN(rapid.Bool(), rows, rows).Draw(t, name)))
			default:
				columns = append(columns, frame.Column(name, rapid.SliceOfN(texts, rows, rows).Draw(t, name)))
			}
		}
		saved := frame.New(columns...).Noted(meta.From(meta.Source{Name: "x", Simulated: rapid.Bool().Draw(t, "simulated")}))
		if err := saved.SaveCSV(path); err != nil {
			t.Fatal(err)
		}
		got, err := read.Frame(path, nil)
		if err != nil || !slices.Equal(got.Names(), saved.Names()) || got.Notes.Simulated() != saved.Notes.Simulated() {
			t.Fatalf("got %v, %v", got, err)
		}
		for _, name := range saved.Names() {
			a, _ := saved.Strings(name)
			b, _ := got.Strings(name)
			if i := slices.Index(a, "-0"); i >= 0 {
				continue
			}
			if !slices.Equal(a, b) || saved.Numeric(name) != got.Numeric(name) && slices.Max(a) != "" {
				t.Fatalf("%s: saved %q, got %q of type %v", name, a, b, got.Col(name).Type())
			}
		}
	})
}

func TestFrameTakesCareOverSpelling(t *testing.T) {
	f, err := read.Frame(save(t, "A survey\r\n\r\nR\xe9gion;Share;People;Code\r\nNord;0,25;1.204;007\r\nSud;NA;2.310;12\r\nSource: invented\r\n"), nil)
	if got, want := fmt.Sprint(f.Records(), f.Types()),
		"[[Région Share People Code] [Nord 0.250000 1204 007] [Sud NaN 2310 12]] [string float int string]"; got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestTheMarkOfSimulatedDataSurvivesSaving(t *testing.T) {
	path := save(t, clean)
	f, _ := read.File(path, &read.Options{Simulated: true})
	if err := f.SaveCSV(path); err != nil {
		t.Fatal(err)
	}
	if got, err := read.File(path, nil); err != nil || !got.Notes.Simulated() || !slices.Equal(got.Names(), f.Names()) {
		t.Errorf("got %v, %v", got, err)
	}
}
