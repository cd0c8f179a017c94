package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/regress"
	"github.com/lexis/lexis/lib/surface"
)

// A Track is the course of one measure of a front, in years of age. Its summaries are NaN where it
// is too short for them.
type Track struct {
	surface.Identity
	Notes meta.Notes
	Name  string // such as "A25" or "A90 − A25"

	Axis   surface.Axis
	Years  []int
	Values []float64
}

// Between keeps the years from first to last, both included.
func (t Track) Between(first, last int) Track {
	out := t
	out.Years, out.Values = nil, nil
	for i, year := range t.Years {
		if first <= year && year <= last {
			out.Years, out.Values = append(out.Years, year), append(out.Values, t.Values[i])
		}
	}
	return out
}

// At is the value in a year, NaN if t lacks that year.
func (t Track) At(year int) float64 {
	if i := slices.Index(t.Years, year); i >= 0 {
		return t.Values[i]
	}
	return math.NaN()
}

// Changes are the annual speeds: each year's value less that of the year before, where t has both.
func (t Track) Changes() Track {
	out := t
	out.Years, out.Values = nil, nil
	for i := 1; i < len(t.Years); i++ {
		if t.Years[i] == t.Years[i-1]+1 {
			out.Years, out.Values = append(out.Years, t.Years[i]), append(out.Values, t.Values[i]-t.Values[i-1])
		}
	}
	return out
}

// Volatility is the standard deviation of the annual speeds.
func (t Track) Volatility() float64 {
	if changes := t.Changes().Values; len(changes) > 1 {
		return stat.StdDev(changes, nil)
	}
	return math.NaN()
}

// Speed is the long-term speed: the mean of the annual speeds, which only the end years decide.
// Its standard error takes them as independent. Since a good year tends to follow a bad one, that errs
// on the large side.
func (t Track) Speed() infer.Estimate {
	n := len(t.Years)
	if n < 2 {
		return infer.Wald(math.NaN(), math.NaN(), 0)
	}
	span := float64(t.Years[n-1] - t.Years[0])
	return infer.Wald((t.Values[n-1]-t.Values[0])/span, t.Volatility()/math.Sqrt(span), 0)
}

// Trend is the least-squares slope on time, in years a year, with Student's 95% interval. It takes
// the residuals as independent, which they seldom are: [Track.NeweyWestTrend] allows for that.
func (t Track) Trend() infer.Estimate { return t.slope(false) }

// NeweyWestTrend is [Track.Trend] with an interval that allows for correlation between residuals up to
// some years apart (Newey and West 1987). 0 chooses the lags from the residuals. In a series of a few
// decades this interval too errs on the narrow side.
func (t Track) NeweyWestTrend(lags int) infer.Estimate {
	years := t.times()
	line, err := regress.Line(years, t.Values, &regress.LinearOptions{Times: years, Lags: lags})
	if err != nil {
		return infer.Wald(math.NaN(), math.NaN(), 0)
	}
	return line.Slope()
}

func (t Track) times() []float64 {
	years := make([]float64, len(t.Years))
	for i, year := range t.Years {
		years[i] = float64(year)
	}
	return years
}

// AnchoredTrend is [Track.Trend] for a line forced through the first value.
func (t Track) AnchoredTrend() infer.Estimate { return t.slope(true) }

func (t Track) slope(anchored bool) infer.Estimate {
	n := len(t.Years)
	if n < 3 {
		return infer.Wald(math.NaN(), math.NaN(), 0)
	}
	years := t.times()
	// Either line passes through a known point. An anchor's residual is 0, so both have n − 2 degrees of freedom.
	x0, y0 := stat.Mean(years, nil), stat.Mean(t.Values, nil)
	if anchored {
		x0, y0 = years[0], t.Values[0]
	}
	var xx, xy, yy float64
	for i, year := range years {
		x, y := year-x0, t.Values[i]-y0
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	slope, freedom := xy/xx, float64(n-2)
	se := math.Sqrt(max(yy-slope*xy, 0) / freedom / xx)
	half := se * distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
	return infer.Estimate{Value: slope, SE: se, Lower: slope - half, Upper: slope + half, Level: 0.95}
}

// Frame has the columns country, sex, measure (the track's name), year (or cohort) and value.
func (t Track) Frame() frame.Frame {
	f := frame.New(frame.Column(t.Axis.String(), t.Years), frame.Column("value", t.Values))
	return t.Tag(f.Tag("measure", t.Name)).Noted(t.Notes).Labelled("value", "Years")
}
