package kiss

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
)

const horizon = 2100

// An update is our forecast from all the titleholders, in which the trend may bend.
type update struct {
	then, shapes *oldest.Average // fitted to the paper's sample, and to all
	forecast     *infer.Paths
	fall         *oldest.Fall
	models       many.Set[*oldest.Model] // by shape
	falls        many.Set[*oldest.Fall]
}

func newUpdate(all, sample oldest.Succession, seed uint64) (u update, err error) {
	var errs [3]error
	u.then, errs[0] = oldest.FitShapes(sample, &oldest.Options{Ageing: Ageing})
	u.shapes, errs[1] = oldest.FitShapes(all, &oldest.Options{Ageing: Ageing})
	if err := cmp.Or(errs[:]...); err != nil {
		return u, err
	}
	u.models = many.New(u.shapes.Frame().Select("shape"), u.shapes.Models)
	u.forecast, errs[0] = u.shapes.Forecast(horizon, &oldest.ForecastOptions{Seed: seed})
	u.fall, errs[1] = u.shapes.RecordFalls(horizon, &oldest.ForecastOptions{Seed: seed})
	u.falls, errs[2] = many.Map(u.models, func(m *oldest.Model) (*oldest.Fall, error) {
		return m.RecordFalls(horizon, &oldest.ForecastOptions{Seed: seed, Draws: 400})
	})
	return u, cmp.Or(errs[:]...)
}

func (u update) finding() string {
	judgement, evenOdds := "do not reject", fmt.Sprint("not before ", horizon)
	if u.shapes.Bend.P < 0.05 {
		judgement = "reject"
	}
	if year := u.fall.Year(0.5); !math.IsNaN(year) {
		evenOdds = fmt.Sprint("in ", year)
	}
	deaths, straight := u.shapes.Models[oldest.Straight].Succession.Deaths(), u.falls.Values()[oldest.Straight]
	return fmt.Sprintf("Today's %d deaths %s its straight trend (p = %.3f). Allowing for a bend, the record falls by 2060 with "+
		"probability %.2f, against %.2f for the straight trend, and the odds are even %s.",
		deaths, judgement, u.shapes.Bend.P, u.fall.By(2060).Value, straight.By(2060).Value, evenOdds)
}

func (u update) bendTable() frame.Frame {
	test := func(sample string, a *oldest.Average) frame.Frame {
		return a.Bend.Frame().Tag("deaths", a.Models[oldest.Straight].Succession.Deaths()).Tag("sample", sample)
	}
	return frame.Bind(test("paper", u.then), test("updated", u.shapes))
}

func (u update) shapeTable() frame.Frame {
	odds := func(f *oldest.Fall) frame.Frame {
		b := frame.NewBuilder("by_2060", "by_2100", "even_odds")
		b.Add(f.By(2060).Value, f.By(horizon).Value, f.Year(0.5))
		return b.Frame().Noted(f.Notes)
	}
	exceeds := many.Each(u.models, func(m *oldest.Model) float64 { return m.Process.At(2060).Exceeds(u.fall.Age) })
	return u.shapes.Frame().
		JoinFull(frame.Bind(many.Frame(u.falls, odds), odds(u.fall).Tag("shape", "average")), "shape").
		JoinLeft(exceeds.Frame().Rename("exceeds", "value"), "shape")
}

// shapeNames fix the colours.
var shapeNames = []string{oldest.Straight.String(), oldest.Bent.String(), oldest.Quadratic.String()}

func (u update) trendChart() *chart.Chart {
	means := many.Frame(u.models, func(m *oldest.Model) frame.Frame {
		b := frame.NewBuilder("year", "age")
		for year := 1955; year <= horizon; year += 5 {
			mean, _ := m.Process.At(float64(year)).Moments()
			b.Add(year, mean)
		}
		return b.Frame().Noted(m.Notes)
	})
	course := u.shapes.Models[oldest.Straight].Succession.Course()
	return chart.Lines(course, "year", "age").Grey().Named("observed").
		Add(chart.Lines(means, "year", "age").By("shape"), chart.HLine(u.fall.Age).Dashed().Named("the record")).
		Colours(shapeNames...).Title("The oldest person alive, under three shapes of the trend")
}

func (u update) recordChart() *chart.Chart {
	average := u.fall.Frame()
	return chart.Grid(2,
		chart.Lines(u.falls.Frame(), "year", "probability").By("shape").Dashed().
			Add(chart.Lines(average, "year", "probability").Named("average")).
			Colours(shapeNames...).Colour("average", "#000000").YRange(0, 1).
			YLabel("Probability by the end of the year").Title(fmt.Sprintf("Somebody has passed age %.2f", u.fall.Age)),
		chart.Bars(average, "year", "in_year").Grey().YLabel("Probability, averaged over the shapes").
			Title("The year in which it is first passed"))
}
