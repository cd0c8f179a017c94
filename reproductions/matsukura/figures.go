package matsukura

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// CountChart is Figure 1, from [Studies.History]: the centenarians, on a linear and a log scale.
func CountChart(history frame.Frame) *chart.Chart {
	counts := chart.Lines(history.Select("country", "sex", "year", "centenarians"), "year", "centenarians").By("sex")
	return chart.Grid(2, counts.Title("Centenarians"), counts.LogY().Title("On a log scale"))
}

// ProportionChart is Figure 2, from [Studies.History].
func ProportionChart(history frame.Frame) *chart.Chart {
	return chart.Lines(history, "year", "per_million").By("sex").LogY().Title("Centenarians in the population")
}

// GrowthChart is Figure 3, from [Studies.History].
func GrowthChart(history frame.Frame) *chart.Chart {
	return chart.Lines(history, "year", "growth").Named("centenarians").
		Add(chart.Lines(history, "year", "total_growth").Named("whole population"), chart.HLine(0)).
		Facet("sex").YLabel("Growth (% a year)").Title("Growth of the centenarians and of the population")
}

// WorldShareChart is Figure 4, from [WorldShare].
func WorldShareChart(share frame.Frame) *chart.Chart {
	return chart.Lines(share, "year", "share").Add(chart.Points(share, "year", "share")).YRange(0, math.NaN()).
		Title(fmt.Sprintf("Share of the world's centenarians (UN, %d revision)", revision(share)))
}

// SlopeChart is Figure 5.
func SlopeChart(studies Studies) *chart.Chart {
	return chart.Lines(studies.slopes(), "year", "r").By("sex").Title("The slope of individual mortality, by cohort")
}

// RateChart is Figure 6 or 7: death rates early and late in the forecast, beside the Coale-Kisker
// closing of the central path.
func RateChart(s *Study) *chart.Chart {
	var panels []*chart.Chart
	for _, year := range []int{s.early(), s.lastYear} {
		rates := s.rates().Where("year", year).Drop("year").Between("age", 60, 130)
		closed, err := frailty.CoaleKisker(s.Central.Rates.Path(0).Period(year))
		if err != nil {
			return chart.Failed(err)
		}
		panels = append(panels, chart.Fan(rates).
			Add(chart.Lines(closed.Ages(splice, 110), "age", "mx").Grey().Dashed().Named("Coale-Kisker")).
			LogY().YRange(0.0005, 2).Title(fmt.Sprintf("%s, %d", s.people(), year)))
	}
	return chart.Grid(2, panels...)
}

// ForecastChart is Figure 8 or 9: the forecast, the counts from 12 years before its origin on, and
// the projection of the [UN] if it is given.
func ForecastChart(s *Study, un ...frame.Frame) *chart.Chart {
	forecast, first := summary(s.centenarians()), s.origin-12
	counted := frame.NewBuilder("year", "observed")
	for year := first; year <= min(s.Population.Grid().LastYear, s.lastYear); year++ {
		counted.Add(year, s.Population.AtLeast(100, year))
	}
	c := chart.Fan(forecast).Add(chart.Lines(forecast.Select("year", "mean"), "year", "mean").Dashed().Named("mean"),
		chart.Points(counted.Frame(), "year", "observed").Grey().Named("counted"))
	for _, projected := range un {
		projected = projected.Where("sex", s.Sex).Between("year", float64(first), float64(s.lastYear))
		name := fmt.Sprintf("UN, %d revision", revision(projected))
		c = c.Add(chart.Lines(projected, "year", "population").Named(name)).Colour(name, "#000000")
	}
	return chart.Grid(2, c.Title(fmt.Sprintf("%s, from data to %d", s.people(), s.origin)), c.LogY().Title("On a log scale"))
}

// people names the population in a title, such as "Japan, women".
func (s *Study) people() string {
	sex := cmp.Or(map[surface.Sex]string{surface.Female: "women", surface.Male: "men"}[s.Sex], "both sexes")
	return strings.TrimPrefix(datasets.CountryName(s.Country)+", "+sex, ", ")
}

// ScenarioChart is Figure 10: the mean forecast, and the count if mortality stopped falling.
func ScenarioChart(studies Studies) *chart.Chart {
	scenarios := studies.each(func(s *Study) frame.Frame {
		return frame.Bind(summary(s.centenarians()).Tag("scenario", "mean forecast"),
			summary(s.fixed()).Tag("scenario", fmt.Sprint("rates fixed at ", s.origin+1)))
	}).Select("country", "sex", "scenario", "year", "mean")
	return chart.Lines(scenarios, "year", "mean").By("scenario").Facet("sex").FreeY().YRange(0, math.NaN()).
		Title("Centenarians with and without further decline in mortality")
}

// AgeChart is Figure 11: the centenarians' ages early and late in the forecast.
func AgeChart(studies Studies) *chart.Chart {
	shares := studies.each(func(s *Study) frame.Frame {
		structure := func(ages frame.Frame, year int) frame.Frame {
			ages = ages.Between("age", 100, math.Inf(1))
			counts, _ := ages.Floats("population") // an error stays in ages
			total := frame.Sum(counts)
			return ages.Derive("share", func(r frame.Row) float64 { return 100 * r.Float("population") / total }).
				Drop("year").Tag("year", strconv.Itoa(year))
		}
		// So early, no centenarian's rates are simulated yet, and one path stands for all.
		return frame.Bind(structure(s.Central.ByAge(s.early()), s.early()), structure(s.finalAges(), s.lastYear))
	})
	return chart.Bars(shares.Between("age", 100, 115), "age", "share").By("year").Facet("sex").
		YLabel("Share of centenarians (%)").Title("The ages of centenarians")
}

// LifeSpanChart is Figure 12: the distribution of [projection.Projection.LifeSpan] in the last year. For
// the paper's own country and years, its values are marked.
func LifeSpanChart(studies Studies) *chart.Chart {
	spans := studies.each(func(s *Study) frame.Frame {
		paths, err := s.lifeSpan()
		if err != nil {
			return frame.Failed(err)
		}
		ages, shares := tally(paths.At(s.lastYear))
		return s.Tag(frame.New(frame.Column("age", ages), frame.Column("probability", shares)).Tag("year", s.lastYear)).
			Noted(paths.Notes)
	})
	c := chart.Bars(spans, "age", "probability").By("sex")
	if !slices.ContainsFunc(studies, func(s *Study) bool { return !s.asPublished() }) {
		published := studies.each(func(s *Study) frame.Frame {
			spans := publishedSpans[s.Sex]
			return frame.New(frame.Column("mean", []float64{printed(spans.mean)}), frame.Column("mode", []float64{printed(spans.mode)}))
		})
		c = c.Add(chart.VLines(published, "mean").Named("the paper's mean"), chart.VLines(published, "mode").Dashed().Named("the paper's mode")).
			Colour("the paper's mean", "#000000").Colour("the paper's mode", "#000000")
	}
	return c.Facet("sex").XLabel("Life span (years)").
		YLabel("Share of paths").Title("Life span in the forecast's last year")
}

// tally is the share of the values at each whole number in their range.
func tally(values []float64) (numbers []int, shares []float64) {
	if len(values) == 0 {
		return nil, nil
	}
	numbers = surface.Span(int(slices.Min(values)), int(slices.Max(values)))
	shares = make([]float64, len(numbers))
	for _, v := range values {
		shares[int(v)-numbers[0]] += 1 / float64(len(values))
	}
	return numbers, shares
}

// ScoreChart draws [Studies.Score].
func ScoreChart(score frame.Frame) *chart.Chart {
	return chart.Fan(score).Add(chart.Points(score, "year", "observed").Grey().Named("counted")).
		Facet("sex").FreeY().YRange(0, math.NaN()).Title("The forecast against later counts")
}

// MisfitChart is the error of the central forecast's death rates, by age and year.
func MisfitChart(studies Studies) *chart.Chart {
	return chart.Heat(studies.each((*Study).misfit), "year", "age", "error").Facet("sex").
		Title("Forecast death rates against those observed")
}

// RefitChart sets a later forecast over the median of an earlier one.
func RefitChart(earlier, later Studies) *chart.Chart {
	if len(earlier) == 0 || len(later) == 0 {
		return chart.Failed(fmt.Errorf("matsukura: got %d and %d studies to compare; make them with Load",
			len(earlier), len(later)))
	}
	before := earlier.Centenarians().Select("country", "sex", "year", "median")
	return chart.Fan(later.Centenarians()).
		Add(chart.Lines(before, "year", "median").Grey().Dashed().Named(fmt.Sprint("median from data to ", earlier[0].origin))).
		Facet("sex").FreeY().YRange(0, math.NaN()).Title(fmt.Sprint("Centenarians, forecast from data to ", later[0].origin))
}
