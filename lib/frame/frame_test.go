package frame_test

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

func TestCSVKeepsEveryBit(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64(), 1, 20).Draw(t, "values")
		var out strings.Builder
		if err := frame.New(frame.Column("v", values)).WriteCSV(&out); err != nil {
			t.Fatal(err)
		}
		rows, _ := csv.NewReader(strings.NewReader(out.String())).ReadAll()
		for i, want := range values {
			if got, err := strconv.ParseFloat(rows[i+1][0], 64); err != nil || got != want {
				t.Fatalf("%v came back as %q", want, rows[i+1][0])
			}
		}
	})
}

func TestOpenAgesFilterAsNumbers(t *testing.T) {
	gota := dataframe.ReadCSV(strings.NewReader("age,mx\n9,0.1\n100,0.4\n110+,0.7\n"))
	ages, err := frame.From(gota).Between("age", 100, 120).Ints("age")
	if err != nil || !slices.Equal(ages, []int{100, 110}) {
		t.Errorf("got %v, %v", ages, err)
	}
}

func TestLongerUndoesWider(t *testing.T) {
	long := invented().Select("age", "deaths", "sex")
	if back := long.Wider("sex", "deaths").Longer("sex", "deaths", "male", "female"); back.String() != long.String() {
		t.Errorf("got\n%v\nwant\n%v", back, long)
	}
}

func TestWiderNeedsNoOtherColumn(t *testing.T) {
	wide := frame.New(frame.Column("sex", []string{"female", "male"}), frame.Column("deaths", []float64{3, 4})).Wider("sex", "deaths")
	if male, err := wide.Value("male"); err != nil || male != 4 || wide.Ncol() != 2 {
		t.Errorf("got %v, %v", wide, err)
	}
}

func TestJoinAndBindKeepNotes(t *testing.T) {
	standIn := invented().Noted(meta.From(meta.Source{Name: "test", Simulated: true}))
	joined := invented().Drop("exposure").Join(standIn.Drop("deaths").Sort("-age"), "sex", "age")
	if got, _ := joined.Floats("exposure"); !slices.Equal(got, []float64{1000, 250, 1200, 500}) {
		t.Errorf("joined exposures are %v", got)
	}
	bound := frame.Bind(invented().Drop("deaths"), standIn)
	if deaths, _ := bound.Floats("deaths"); !math.IsNaN(deaths[0]) || deaths[4] != 61 {
		t.Errorf("bound deaths are %v", deaths)
	}
	for _, text := range []string{joined.String(), bound.HTML(), bound.Head(1).Markdown()} {
		if !strings.Contains(text, "SIMULATED DATA") {
			t.Errorf("no banner in\n%s", text)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	f := invented()
	short := frame.NewBuilder("a", "b")
	short.Add(1)
	for want, got := range map[string]frame.Frame{
		`no column "x"`:            f.Derive("y", func(r frame.Row) float64 { return r.Float("x") }),
		`no column "y"`:            f.Sort("-y").Head(1).Select("age"),
		`"male" is not a num`:      f.Between("sex", 0, 1),
		`write "male"`:             f.Where("sex", "Male"),
		"never equal":              f.Where("age", "80"),
		"second value":             f.Select("age", "deaths").Tag("k", 1).Wider("age", "deaths"),
		`replace the column "age"`: f.Summarise("age", frame.Sum, "age"),
		`replace the column "n"`:   f.By().Summarise(frame.Count("n"), frame.Count("n")),
		`no column "g"`:            f.By("g").Highest("age"),
		`no column "w"`:            f.By().Summarise(frame.WeightedMean("m", "age", "w")),
		"cannot be negative":       f.Tag("w", -1).By().Summarise(frame.WeightedMean("m", "age", "w")),
		"use Summarise":            f.By().Transform("y", "age", func(v []float64) []float64 { return v[:1] }),
		"no row 4":                 f.Rows(0, 4),
		"in no group":              f.GroupAges(85),
		"cannot be split at 85":    f.Tag("age_width", 10).GroupAges(80, 85),
		"rising first ages":        f.GroupAges(80, 80),
		`cannot add "sex"`:         f.Longer("sex", "value", "deaths"),
		`cannot add "v"`:           f.Longer("v", "v", "deaths"),
		`cannot add "age"`:         f.Tag("measure", "age").Wider("measure", "deaths"),
		"has 1 rows":               f.With(frame.Column("z", []int{1})),
		"row 1 has 1 values":       short.Frame(),
	} {
		if got.Err == nil || !strings.Contains(got.Err.Error(), want) {
			t.Errorf("got %v, want an error with %q", got.Err, want)
		}
	}
}

func TestDisplay(t *testing.T) {
	if html := frame.New(frame.Column("<b>", []string{"<script>"})).Titled("<i>").HTML(); strings.Contains(html, "<script>") ||
		strings.Contains(html, "<b>") || strings.Contains(html, "<i>") {
		t.Errorf("text is not escaped in %s", html)
	}
	long := frame.New(frame.Column("n", make([]int, 500))).String()
	if strings.Count(long, "\n") > 24 || !strings.Contains(long, "of 500 rows") {
		t.Errorf("a long table prints as\n%s", long)
	}
	for want, values := range map[string][]float64{
		"v 3.20e-07 0.01235 0.7000": {3.2e-7, 0.0123456, 0.7},
		"v 74.65 91.86":             {74.652, 91.86},
		"v 1960 2010":               {1960, 2010},
		"v 100,000 87":              {1e5, 87},
	} {
		if got := strings.Join(strings.Fields(frame.New(frame.Column("v", values)).String()), " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
