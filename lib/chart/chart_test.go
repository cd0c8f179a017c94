package chart_test

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
)

func gallery() *chart.Chart {
	paths := infer.NewPaths("A random walk", []int{2020, 2030, 2040, 2050}, 500)
	for i := range 500 {
		random, x := infer.Rand(1, i), 0.0
		for j := range paths.Years {
			x += 1 + random.NormFloat64()
			paths.Values[j][i] = x
		}
	}
	old := rates().Where("year", 2020).Where("age", 80, 90).Derive("top", func(r frame.Row) float64 { return 1.3 * r.Float("mx") })
	named := frame.Bind(old.Where("age", 80).Tag("group", "eighty"), old.Where("age", 90).Tag("group", "ninety"))
	return chart.Grid(3,
		chart.Lines(rates(), "age", "mx").DashBy("year").LogY().Title("Lines"),
		chart.Fan(paths).Named("forecast").Add(chart.HLine(2).Named("limit")),
		chart.Boxes(paths.Draws(), "year", "value"),
		chart.Histogram(paths.Draws().Where("year", 2020, 2050), "value").By("year"),
		chart.Heat(rates().Where("sex", "male"), "year", "age", "mx"),
		chart.Bars(named, "group", "mx"),
		chart.Ranges(named, "mx", "group", "mx", "top"),
		chart.Steps(old, "age", "mx").Add(chart.Points(old, "age", "mx"), chart.Labels(old, "age", "mx", "sex")),
		chart.Curve(math.Sqrt, 0, 2).Add(chart.Diagonal(), chart.Text(1, 1, "σ² ≤ 1")),
	).Title("Every mark").Noted(meta.From(meta.Source{Name: "test data", Simulated: true}).Warn("a <stand-in>"))
}

func TestEveryMark(t *testing.T) {
	c := gallery()
	picture, err := c.PNG()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := png.Decode(bytes.NewReader(picture)); err != nil || len(picture) > 150_000 {
		t.Errorf("the PNG has %d bytes (%v)", len(picture), err)
	}
	svg, _ := c.SVG()
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Error(err)
	}
	for _, want := range []string{"SIMULATED DATA", "a &lt;stand-in&gt;", "not drawn on a log axis", "forecast", "sans-serif"} {
		if !bytes.Contains(svg, []byte(want)) {
			t.Errorf("the SVG lacks %q", want)
		}
	}
}

func TestSexesKeepTheirColours(t *testing.T) {
	svg, _ := chart.Lines(rates().Where("sex", "male"), "age", "mx").Each("year").SVG()
	if !bytes.Contains(svg, []byte("#0072B2")) || bytes.Contains(svg, []byte("#D55E00")) {
		t.Error("men alone are not drawn in men's colour alone")
	}
}

func TestHistogramIsADensity(t *testing.T) {
	bins := chart.Histogram(rates(), "age").By("sex").Frame().
		Derive("area", func(r frame.Row) float64 { return r.Float("density") * (r.Float("to") - r.Float("from")) })
	if area, err := bins.Where("sex", "male").Summarise("area", frame.Sum).Value("area"); err != nil || math.Abs(area-1) > 1e-12 {
		t.Errorf("the area is %v (%v)", area, err)
	}
}

func TestMistakes(t *testing.T) {
	for want, c := range map[string]*chart.Chart{
		`no column "qx"`:     chart.Lines(rates(), "age", "qx"),
		`no column "gender"`: chart.Lines(rates(), "age", "mx").By("gender"),
		"no rows":            chart.Points(rates().Where("year", 1), "age", "mx"),
		"101 panels":         chart.Points(rates(), "year", "mx").Facet("age"),
		"would make 101":     chart.Grid(1, chart.Points(rates(), "year", "mx").Facet("age")),
		"font size is 100":   chart.Points(rates(), "age", "mx").FontSize(100),
		"leaves no room":     chart.Points(rates(), "age", "mx").FontSize(40).Size(3, 2),
		"resolution is -1":   chart.Points(rates(), "age", "mx").DPI(-1),
		`like "#0072b2"`:     chart.Points(rates(), "age", "mx").Colour("male", "blue"),
		"on age, female":     chart.Trend(rates().Where("age", 60), "age", "mx"),
		"nil or empty":       chart.Grid(2, nil),
	} {
		if _, err := c.PNG(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	odd := rapid.OneOf(rapid.Float64Range(-1e30, 1e30), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1)}))
	testenv.Property(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "rows")
		f := frame.New(frame.Column("x", rapid.SliceOfN(odd, n, n).Draw(t, "x")), frame.Column("y", rapid.SliceOfN(odd, n, n).Draw(t, "y")))
		c := chart.Lines(f, "x", "y").Add(chart.Band(f, "x", "x", "y"), chart.Bars(f, "x", "y"), chart.Points(f, "x", "y"))
		if rapid.Bool().Draw(t, "log") {
			c = c.LogX().LogY()
		}
		if svg, err := c.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
			t.Fatalf("the SVG is malformed (%v)", err)
		}
	})
}

func BenchmarkPNG(b *testing.B) {
	c := chart.Lines(rates(), "age", "mx").By("year").Facet("sex").LogY()
	for b.Loop() {
		if _, err := c.PNG(); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkPanels draws 20 panels of 2 sexes by 100 years, as lines in bands and as points.
func BenchmarkPanels(b *testing.B) {
	rows, random := frame.NewBuilder("region", "sex", "year", "ex", "lower", "upper"), infer.Rand(1, 0)
	for i := range 4000 {
		ex := 60 + float64(i%200)/10 + random.NormFloat64()
		rows.Add(i/200, []string{"female", "male"}[i/100%2], 1920+i%100, ex, ex-2, ex+2)
	}
	f := rows.Frame()
	c := chart.Band(f, "year", "lower", "upper").Add(chart.Lines(f, "year", "ex"), chart.Points(f, "year", "ex")).Facet("region")
	for b.Loop() {
		if _, err := c.PNG(); err != nil {
			b.Fatal(err)
		}
	}
}
