package zuo

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

const beforePandemic = 2019

// Pace sets the front's speed, the mean of those of A25, A50, A75 and A90, in three periods side by
// side: up to 2010, its last decade, and 2010-2019. fs comes from [Latest].
func Pace(fs Fronts) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("period", "speed")
		b.Add(fmt.Sprintf("to %d", LastYear), frontSpeed(f, math.MinInt, LastYear))
		for _, years := range [][2]int{{LastYear - 10, LastYear}, {LastYear, beforePandemic}} {
			b.Add(fmt.Sprintf("%d-%d", years[0], years[1]), frontSpeed(f, years[0], years[1]))
		}
		return b.Frame()
	}).Labelled("speed", "Speed of the front (years a year)")
}

// PaceChart draws [Pace].
func PaceChart(fs Fronts) *chart.Chart {
	return chart.VLine(0).Add(chart.Points(Pace(fs), "speed", "country").By("period").DashBy("period")).Facet("sex").
		Title("Has the front kept its speed?")
}

// Setback is how far each percentile lay from its own 2010-2019 least-squares line, in years, from
// 2010 on. fs comes from [Latest].
func Setback(fs Fronts) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("percentile", "year", "setback")
		for _, q := range marks {
			age := f.Age(q).Between(LastYear, math.MaxInt)
			calm, middle := age.Between(LastYear, beforePandemic), 0.0
			for _, year := range calm.Years {
				middle += float64(year) / float64(len(calm.Years))
			}
			level, slope := frame.Mean(calm.Values), calm.Trend().Value
			for i, year := range age.Years {
				b.Add(q, year, age.Values[i]-level-slope*(float64(year)-middle))
			}
		}
		return b.Frame()
	}).Labelled("setback", "Distance from the 2010-2019 line (years)")
}

// SetbackChart draws the [Setback] of the front's two edges, a panel for each country.
func SetbackChart(fs Fronts) *chart.Chart {
	edges := Setback(fs).Where("percentile", 25, 90)
	return chart.HLine(0).Add(chart.Lines(edges, "year", "setback").DashBy("percentile")).Facet("country").
		Title("The front in the pandemic")
}

// SetbackTable is the mean [Setback] over countries in each year from 2020, with the number of
// countries that have data.
func SetbackTable(fs Fronts) frame.Frame {
	late := Setback(fs).Between("year", beforePandemic+1, math.Inf(1)).Sort("sex", "year")
	table := late.Where("percentile", marks[0]).By("sex", "year").Summarise(frame.Count("countries"))
	for _, q := range marks {
		mean := late.Where("percentile", q).Summarise("setback", frame.Mean, "sex", "year")
		table = table.Join(mean.Rename(fmt.Sprintf("A%g", q), "setback"), "sex", "year")
	}
	return table
}

// Shape has, for each population, the speeds of A25 and A90 and the least-squares trend of the
// distance between them, all in years a year, with Newey and West's interval for that trend
// and the first and last year or cohort.
func Shape(fs Fronts) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("first", "last", "speed_a25", "speed_a90", "widening", "lower", "upper")
		trend := f.Distance(25, 90).NeweyWestTrend(min(lags, len(f.Tables)/4)) // cohorts are few
		b.Add(f.Tables[0].Year, f.Tables[len(f.Tables)-1].Year, f.Age(25).Speed().Value, f.Age(90).Speed().Value,
			trend.Value, trend.Lower, trend.Upper)
		return b.Frame()
	})
}

// ShapeChart compares the widening of the front in periods and in cohorts.
func ShapeChart(periods, cohorts Fronts) *chart.Chart {
	both := frame.Bind(Shape(periods).Tag("view", "periods"), Shape(cohorts).Tag("view", "cohorts"))
	return chart.VLine(0).Add(chart.Ranges(both, "widening", "country", "lower", "upper").By("view")).Facet("sex").
		XLabel("Trend of A90 − A25 (years a year)").Title("Does the front keep its shape in cohorts?")
}

// Sampling gives the sampling intervals of some period percentiles past a base age, with the columns
// of a fan chart and percentile.
func Sampling(s *surface.Surface, base int, opts *lifetable.ResampleOptions, percentiles ...float64) (frame.Frame, error) {
	replicates, err := lifetable.Resample(s.Ages(base, 110), opts)
	if err != nil {
		return frame.Frame{}, err
	}
	replicate := func(i int) (*front.Front, error) {
		tables, err := lifetable.Period(replicates.Path(i), nil)
		if err != nil {
			return nil, err
		}
		return front.New(tables, base, &front.Options{Percentiles: percentiles})
	}
	first, err := replicate(0)
	if err != nil {
		return frame.Frame{}, err
	}
	years, paths := first.Expectancy().Years, make([]*infer.Paths, len(percentiles))
	for k, q := range percentiles {
		paths[k] = infer.NewPaths(fmt.Sprintf("A%g (years)", q), years, replicates.Len())
		paths[k].Identity, paths[k].Notes = first.Identity, first.Notes
	}
	err = parallel.For("Life tables", replicates.Len(), func(i int) error { // one set of tables serves every percentile
		f, err := replicate(i)
		if err != nil {
			return err
		}
		for k, q := range percentiles {
			age := f.Age(q)
			for j, year := range years {
				paths[k].Values[j][i] = age.At(year)
			}
		}
		return nil
	})
	if err != nil {
		return frame.Frame{}, err
	}
	var frames []frame.Frame
	for k, q := range percentiles {
		frames = append(frames, paths[k].Frame().Tag("percentile", q))
	}
	intervals := frame.Bind(frames...).Labelled("median", "Age (years)")
	return intervals, intervals.Err
}
