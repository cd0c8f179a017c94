package chart_test

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/regress"
)

func xy(x string, xs []float64, y string, ys ...float64) frame.Frame {
	return frame.New(frame.Column(x, xs), frame.Column(y, ys))
}

func countries() frame.Frame {
	b := frame.NewBuilder("country", "sex", "year", "ex")
	for i, code := range []string{"CHE", "JPN", "Utopia"} {
		for j, sex := range []string{"female", "male"} {
			for year := 2000; year < 2020; year++ {
				b.Add(code, sex, year, float64(80+i-5*j)+math.Sin(float64(year)/3))
			}
		}
	}
	return b.Frame()
}

func TestWords(t *testing.T) {
	women := countries().Where("sex", "female")
	last := women.Where("year", 2019)
	paths := infer.NewPaths("A forecast", []int{2020, 2030}, 10)
	shares := chart.Lines(xy("age", []float64{60, 90}, "density", 0, 0.04), "age", "density")
	below := xy("age", []float64{60, 90}, "level", -0.02, -0.02)
	for name, c := range map[string]struct {
		chart     *chart.Chart
		want, not string
	}{
		"legend":      {chart.Lines(women, "year", "ex"), "Japan|Switzerland|Utopia", "CHE"},
		"axis":        {chart.Points(last, "ex", "country"), "Japan|Switzerland|Utopia", "CHE"},
		"labels":      {chart.Labels(last, "year", "ex", "country"), "Switzerland|Japan|Utopia", "CHE"},
		"ends":        {chart.Lines(women, "year", "ex").LabelEnds(), "Switzerland|Japan|Utopia", "Japan|Switzerland"},
		"two facets":  {chart.Lines(countries(), "year", "ex").FacetGrid("country", "sex"), "Switzerland, male", "CHE"},
		"fan":         {chart.Fan(paths).Named("ours"), "ours|median|80% interval|95% interval", "lower"},
		"trend":       {chart.Trend(women, "year", "ex"), "linear trend|95% confidence band", "Japan"},
		"ribbon":      {chart.Ribbon(last.Tag("a", 70).Tag("b", 90), "year", "ex", "a", "b"), "Remaining life expectancy", "|a|"},
		"shade":       {shares.Add(chart.Shade(80, math.Inf(1)).Named("few deaths"), chart.VLines(below, "age")), "few deaths", "−"},
		"annotations": {shares.Add(chart.Segments(below, "age", "level", "age", "level")), "0.04", "−"},
		"negative":    {shares.Add(chart.Lines(below, "age", "level")), "−0.02", "-"},
		"log counts":  {chart.Lines(xy("year", []float64{1900, 2000}, "n", 900, 2e6), "year", "n").LogY(), "2000|1,000|2,000|5,000|10,000", "M"},
		"small rates": {chart.Lines(xy("x", []float64{1, 5}, "y", 1e-7, 1e-3), "x", "y").LogY(), "1e−6|1e−5|1e−4", "0.0"},
	} {
		if words := strings.Join(texts(t, c.chart), "|"); !strings.Contains(words, c.want) || strings.Contains(words, c.not) {
			t.Errorf("%s: the figure says %s; want %q and not %q", name, words, c.want, c.not)
		}
	}
}

// strokes are the colours of a figure's lines of data, and of those in its legend.
func strokes(t *testing.T, c *chart.Chart) (colours []string) {
	t.Helper()
	for _, match := range regexp.MustCompile(`stroke:(#\w+);stroke-width:1.5`).FindAllSubmatch(saved(t, c, "figure.svg"), -1) {
		colours = append(colours, string(match[1]))
	}
	return colours
}

func TestMissingYearsLeaveAGap(t *testing.T) {
	for want, years := range map[int][]float64{2: {1911, 1912, 1913, 1919, 1920}, 1: {2020, 2030, 2040, 2050, 2100}} {
		if got := strokes(t, chart.Lines(xy("year", years, "ex", 1, 2, 3, 4, 5), "year", "ex")); len(got) != want {
			t.Errorf("%v are drawn as %d lines, want %d", years, len(got), want)
		}
	}
}

func TestAThingKeepsItsColour(t *testing.T) {
	line := chart.Curve(math.Sqrt, 0, 1)
	both := strokes(t, line.Named("a").Add(line.Named("b")).Colours("a", "b"))
	if alone := strokes(t, line.Named("b").Colours("a", "b")); alone[0] != both[1] || both[0] == both[1] {
		t.Errorf("b is %s alone, and a and b together are %v", alone[0], both)
	}
	japan := chart.Lines(countries().Where("country", "JPN").Where("sex", "male"), "year", "ex").By("country")
	if got := strokes(t, japan.Colour("Japan", "#123456")); got[0] != "#123456" {
		t.Errorf("Japan is %s", got[0])
	}
	years := func(values ...any) *chart.Chart {
		return chart.Lines(rates().Where("sex", "male").Where("age", 60, 70).Where("year", values...), "age", "mx").By("year")
	}
	colours := strokes(t, chart.Grid(2, years(1960, 1990), years(1990, 2020)))
	if distinct := slices.Compact(slices.Sorted(slices.Values(colours))); len(distinct) != 3 {
		t.Errorf("three years in a grid have the colours %v", distinct)
	}
}

func TestBandsDoNotBlend(t *testing.T) {
	band := func(name string, reach float64) *chart.Chart {
		return chart.Band(xy("x", []float64{0, 1}, "low", -reach, -reach).Tag("high", reach), "x", "low", "high").Named(name)
	}
	middle := func(c *chart.Chart) color.RGBA {
		picture, err := png.Decode(bytes.NewReader(saved(t, c.YRange(-3, 3).Size(4, 4).DPI(50), "figure.png")))
		if err != nil {
			t.Fatal(err)
		}
		return picture.At(105, 87).(color.RGBA)
	}
	alone, both := middle(band("female", 1)), middle(band("female", 1).Add(band("male", 2)))
	if alone.B > 230 || math.Abs(float64(alone.R)-float64(both.R)) > 2 || math.Abs(float64(alone.B)-float64(both.B)) > 2 {
		t.Errorf("the narrower band is %v alone and %v over another", alone, both)
	}
}

func TestTrend(t *testing.T) {
	end := func(c *chart.Chart, series, column string) float64 {
		v, err := c.Frame().Where("series", series).Tail(1).Value(column)
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	// The line is −0.5 + 2.2x, with s² = 0.9, a leverage at x = 4 of 0.7, and t(2) = 4.302653.
	c := chart.Trend(xy("x", []float64{1, 2, 3, 4}, "y", 2, 4, 5, 9), "x", "y")
	if fitted, upper := end(c, "fitted", "fitted"), end(c, "lower", "upper"); math.Abs(fitted-8.3) > 1e-9 ||
		math.Abs(upper-8.3-4.302653*math.Sqrt(0.9*0.7)) > 1e-5 {
		t.Errorf("the line ends at %v, under %v", fitted, upper)
	}
	if got := end(chart.Trend(xy("x", []float64{0, 1, 2, 3}, "y", 0, 10, 100, 1000), "x", "y").LogY(), "fitted", "fitted"); math.Abs(got-1000) > 1e-6 {
		t.Errorf("on a log axis the line ends at %v", got)
	}
	series := countries().Where("country", "JPN").Where("sex", "male")
	model, err := regress.Fit(series, "ex ~ year", &regress.Options{NeweyWest: "year"})
	if err != nil {
		t.Fatal(err)
	}
	want, _ := model.Predict(series.Tail(1)).Value("upper")
	if got := end(chart.Trend(series, "year", "ex"), "lower", "upper"); !(math.Abs(got-want) < 1e-8) {
		t.Errorf("a series' band ends at %v, and Newey-West's at %v", got, want)
	}
}
