package zuo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/regress"
	"github.com/lexis/lexis/lib/surface"
)

// A span is the distance between two percentiles.
type span struct{ from, to float64 }

func (s span) of(f *front.Front) front.Track { return f.Distance(s.from, s.to) }

var (
	marks  = []float64{25, 50, 75, 90}
	steps  = []span{{0, 25}, {25, 50}, {50, 75}, {75, 90}}
	widths = []span{{25, 90}, {25, 75}}
)

func tracksOf(spans []span) func(*front.Front) []front.Track {
	return func(f *front.Front) (tracks []front.Track) {
		for _, s := range spans {
			tracks = append(tracks, s.of(f))
		}
		return tracks
	}
}

// frontSpeed is the mean long-term speed of A25, A50, A75 and A90 over some years.
func frontSpeed(f *front.Front, first, last int) (speed float64) {
	for _, q := range marks {
		speed += f.Age(q).Between(first, last).Speed().Value / float64(len(marks))
	}
	return speed
}

func wholeSpeed(f *front.Front) float64 { return frontSpeed(f, math.MinInt, math.MaxInt) }

// togetherness is the correlation of two percentiles' annual changes.
func togetherness(f *front.Front, s span) float64 {
	return stat.Correlation(f.Age(s.from).Changes().Values, f.Age(s.to).Changes().Values, nil)
}

// withExpectancy correlates, across fronts, the speed of a distance with that of life expectancy,
// and gives the two-sided p-value of Student's test.
func (fs Fronts) withExpectancy(s span) (r, p float64) {
	speeds := frame.New(
		frame.Column("expectancy", measure(fs, func(f *front.Front) float64 { return f.Expectancy().Speed().Value })),
		frame.Column("distance", measure(fs, func(f *front.Front) float64 { return s.of(f).Speed().Value })))
	test := regress.Correlate(speeds, "expectancy", "distance", nil)
	r, errR := test.Value("estimate")
	p, errP := test.Value("p")
	if errR != nil || errP != nil { // too few countries
		return math.NaN(), math.NaN()
	}
	return r, p
}

// Correlations is the second prediction in numbers: across countries, the correlation r of each
// distance's long-term speed with that of life expectancy, and its p-value.
func Correlations(fs Fronts) frame.Frame {
	b := frame.NewBuilder("sex", "distance", "r", "p")
	for _, sex := range surface.Sexes() {
		for _, s := range steps {
			if one := fs.Of(sex); len(one) > 0 {
				r, p := one.withExpectancy(s)
				b.Add(sex, s.of(one[0]).Name, r, p)
			}
		}
	}
	return b.Frame().Noted(fs.set().Notes())
}

// lags is how many years apart the residuals of a trend may still correlate.
const lags = 10

const leastSquares, anchored = "least squares", "through the first year"

// Slopes are the trends of A90 − A25 and A75 − A25 in years a year, with 95% intervals, both by least
// squares and for a line through the first year's value. The intervals take the years as independent,
// as the paper's do; lower_nw and upper_nw are Newey and West's for least squares, which do not.
func Slopes(fs Fronts) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("distance", "line", "slope", "lower", "upper", "lower_nw", "upper_nw")
		for _, t := range tracksOf(widths)(f) {
			free, forced, serial := t.Trend(), t.AnchoredTrend(), t.NeweyWestTrend(lags)
			b.Add(t.Name, leastSquares, free.Value, free.Lower, free.Upper, serial.Lower, serial.Upper)
			b.Add(t.Name, anchored, forced.Value, forced.Lower, forced.Upper, math.NaN(), math.NaN())
		}
		return b.Frame()
	}).Labelled("slope", "Trend (years a year)")
}

// SlopeCounts counts the [Slopes] that are negative, and those that differ from zero at the 5% level,
// with independent years (significant) and by Newey and West's errors (significant_nw).
func SlopeCounts(fs Fronts) frame.Frame {
	below := func(column string) func(frame.Row) float64 { return sign(column, -1) }
	excludesZero := func(lower, upper string) func(frame.Row) float64 {
		return func(r frame.Row) float64 { return sign(lower, 1)(r) + below(upper)(r) }
	}
	return Slopes(fs).Sort("line", "sex").Derive("negative", below("slope")).
		Derive("significant", excludesZero("lower", "upper")).Derive("significant_nw", excludesZero("lower_nw", "upper_nw")).
		By("line", "sex", "distance").Summarise(frame.Stat("negative", "negative", frame.Sum),
		frame.Stat("significant", "significant", frame.Sum), frame.Stat("significant_nw", "significant_nw", frame.Sum))
}

// sign is 1 where a column has the given sign, missing where the column is, and otherwise 0.
func sign(column string, wanted float64) func(frame.Row) float64 {
	return func(r frame.Row) float64 { return math.Ceil(max(0, min(1, wanted*r.Float(column)))) }
}

// shiftedPercentile places the deaths up to the end of each age at its middle, and interpolates
// linearly. That is half a year too low, and it gives the ages that the paper prints.
func shiftedPercentile(t *lifetable.Table, base int, q float64) float64 {
	from := slices.Index(t.Age, base)
	left := t.Lx[from] * (1 - q/100)
	for i := from + 1; i < len(t.Age); i++ {
		if t.Lx[i] <= left {
			return float64(t.Age[i-1]) - 0.5 + (t.Lx[i-1]-left)/(t.Lx[i-1]-t.Lx[i])
		}
	}
	return math.NaN()
}

// Offset sets one year's percentiles (age) beside those found when the deaths up to the end of each
// age are placed at its middle (shifted), as the paper seems to have done.
func Offset(fs Fronts, year int) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("year", "percentile", "age", "shifted")
		for _, t := range f.Tables.Years(year, year) {
			for _, q := range marks {
				b.Add(year, q, f.Age(q).At(year), shiftedPercentile(t, f.Base, q))
			}
		}
		return b.Frame()
	})
}

// everySpeed is the speed of each whole percentile, with the band of 95% of its annual speeds. Above
// the 90th it comes from raw, which has the same populations.
func everySpeed(published, raw Fronts) frame.Frame {
	rawSet := raw.set()
	return many.Frame(published.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("percentile", "speed", "lower", "upper", "youngest", "oldest")
		unsmoothed := rawSet.Where("country", f.Country).Where("sex", f.Sex).Values()
		for q := 1; q <= 90 || q <= 99 && len(unsmoothed) > 0; q++ {
			if q > 90 {
				f = unsmoothed[0]
			}
			age := f.Age(float64(q))
			speed, reach := age.Speed().Value, 1.96*age.Volatility()
			b.Add(q, speed, speed-reach, speed+reach, slices.Min(age.Values), slices.Max(age.Values))
		}
		return b.Frame()
	}).Noted(rawSet.Notes()).Labelled("speed", "Speed (years a year)")
}

// densities is the distribution of age at death past the base age in some years, by the middle of each age.
func densities(fs Fronts, years func(*front.Front) lifetable.Series) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder(fs.axis(), "age", "density", "part")
		a25, a90 := f.Age(25), f.Age(90)
		for _, t := range years(f) {
			from, low, high := slices.Index(t.Age, f.Base), a25.At(t.Year), a90.At(t.Year)
			for i := from; i < len(t.Age)-1; i++ {
				age, part := float64(t.Age[i])+0.5, "tail"
				if low-0.5 <= age && age <= high+0.5 {
					part = "front"
				}
				b.Add(t.Year, age, t.Dx[i]/t.Lx[from], part)
			}
		}
		return b.Frame()
	}).Labelled("density", "Share of deaths (per year of age)")
}
