package zuo

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
)

var (
	wallAges        = []float64{95, 100, 105, 110, 120}
	wallPercentiles = []float64{25, 50, 75, 90, 95, 99, 99.9}
)

const noWall, theData = "no wall", "the data"

// A wallStudy sets the data beside invented worlds with a wall: see [front.Front.Walled].
type wallStudy struct {
	tests    frame.Frame // the paper's tests in each world
	trends   frame.Frame // each world's percentiles against the data's
	verdicts frame.Frame
	observed frame.Frame // the data's mean trends
}

// newWallStudy builds the worlds from smoothed tables, and judges them by the raw ones of the same counts.
func newWallStudy(smooth, raw Fronts) (*wallStudy, error) {
	data, err := follow(many.Each(smooth.set(), func(f *front.Front) lifetable.Series { return f.Tables.Years(FirstYear, LastYear) }), BaseAge)
	if err != nil {
		return nil, err
	}
	seen, noise := make([][]float64, len(wallPercentiles)), make([]float64, len(wallPercentiles))
	observed := frame.NewBuilder("percentile", "trend", "lower", "upper")
	for i, q := range wallPercentiles {
		seen[i] = trendsOf(raw, q)
		noise[i] = frame.Median(measure(raw, func(f *front.Front) float64 { return f.Distance(25, q).NeweyWestTrend(lags).SE }))
		mean := overCountries(raw, seen[i])
		observed.Add(fmt.Sprintf("A%g", q), mean.Value, mean.Lower, mean.Upper)
	}
	tests := frame.NewBuilder("world", "equal_speeds", "steady_width", "prediction_3", "prediction_4", "prediction_1")
	test := func(name string, fs Fronts) {
		tests.Add(name, count(fs, equalSpeeds), count(fs, widths[0].steady), count(fs, spreadRises), count(fs, movingSpreadStays),
			slices.Min(measure(fs, weakestLink)))
	}
	test(theData, data)
	trends := frame.NewBuilder("world", "wall", "percentile", "trend", "data_ahead", "lower", "upper", "behind_a25", "noise")
	for _, wall := range append([]float64{math.Inf(1)}, wallAges...) {
		world, err := many.MapWith(data.set(), (*front.Front).Walled, wall)
		if err != nil {
			return nil, err
		}
		name := worldName(wall)
		test(name, world.Values())
		var a25 float64
		for i, q := range wallPercentiles {
			theirs := trendsOf(world.Values(), q)
			if q == 25 {
				a25 = frame.Mean(theirs)
			}
			ahead := overCountries(raw, floats.SubTo(make([]float64, len(theirs)), seen[i], theirs))
			trends.Add(name, wall, q, frame.Mean(theirs), ahead.Value, ahead.Lower, ahead.Upper, a25-frame.Mean(theirs), noise[i])
		}
	}
	notes := raw.set().Notes().State("the worlds with and without a wall are invented, and keep the observed e%d", BaseAge)
	w := &wallStudy{tests: tests.Frame().Noted(notes), trends: trends.Frame().Noted(notes), observed: observed.Frame()}
	w.verdicts = judgeWalls(w.trends)
	return w, cmp.Or(w.tests.Err, w.verdicts.Err)
}

func trendsOf(fs Fronts, q float64) []float64 {
	return measure(fs, func(f *front.Front) float64 { return f.Age(q).Trend().Value })
}

func worldName(wall float64) string {
	if math.IsInf(wall, 1) {
		return noWall
	}
	return fmt.Sprintf("wall at %g", wall)
}

// overCountries is the mean of a number from each front. Its interval counts a country's sexes as one observation.
func overCountries(fs Fronts, values []float64) infer.Estimate {
	means, _ := fs.set().Keys().With(frame.Column("value", values)).Summarise("value", frame.Mean, "country").Floats("value")
	n := float64(len(means))
	mean, sd := stat.MeanStdDev(means, nil)
	se := stat.StdErr(sd, n)
	half := se * distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	return infer.Estimate{Value: mean, SE: se, Lower: mean - half, Upper: mean + half, Level: 0.95}
}

// judgeWalls looks at A90 and above, where a wall slows the advance. The data exclude a wall if they are surely
// ahead of it there. A percentile reveals a wall if it falls behind A25 by twice the noise: the median standard error
// of the trend in their distance, in one population's data.
func judgeWalls(trends frame.Frame) frame.Frame {
	high := trends.Between("percentile", 90, 100).Between("wall", 0, math.MaxFloat64)
	lowest := func(name string, test func(frame.Row) bool) frame.Frame {
		return high.Keep(test).By("wall").Lowest("percentile").Select("wall", "percentile").Rename(name, "percentile")
	}
	return high.Distinct("wall").
		JoinLeft(lowest("excluded_by", func(r frame.Row) bool { return r.Float("lower") > 0 }), "wall").
		JoinLeft(lowest("revealed_by", func(r frame.Row) bool { return r.Float("behind_a25") > 2*r.Float("noise") }), "wall")
}

func (w *wallStudy) chart() *chart.Chart {
	worlds := w.trends.DeriveText("percentile", func(r frame.Row) string { return "A" + r.Text("percentile") })
	return chart.Lines(worlds, "percentile", "trend").By("world").DashBy("world").
		Add(chart.Ranges(w.observed, "percentile", "trend", "lower", "upper").Grey().Named(theData)).
		XLabel("Percentile of deaths past 65").YLabel("Advance (years a year)").YRange(0, math.NaN()).
		Title("The data beside invented worlds with a wall")
}

// String says what the study finds.
func (w *wallStudy) String() string {
	passing := func(column string) float64 {
		n, _ := w.tests.Where("world", worldName(105)).Value(column) // newWallStudy checked the tables
		return n
	}
	all := float64(2 * len(Countries()))
	fewest := min(passing("equal_speeds"), passing("steady_width"), passing("prediction_3"), passing("prediction_4"))
	judgement, passed := "could notice", fmt.Sprintf("at least %.0f of %.0f", fewest, all)
	if fewest >= 0.9*all {
		judgement = "would miss"
	}
	if fewest == all {
		passed = fmt.Sprintf("all %.0f", all)
	}
	excluded, _ := w.verdicts.Complete("excluded_by").Strings("wall")
	open, _ := w.verdicts.Keep(func(r frame.Row) bool { return math.IsNaN(r.Float("excluded_by")) }).Strings("wall")
	return fmt.Sprintf("The paper's tests %s a limit to life: in an invented world where death rates never fall past age 105, "+
		"%s populations pass each test of the front's speed, width and spread. %s", judgement, passed, exclusions(excluded, open))
}

// exclusions says which ages of a wall the data exclude, and which they leave open.
func exclusions(excluded, open []string) string {
	const subject = "In the real data, the oldest tenth of deaths moved to higher ages "
	switch {
	case len(excluded) == 0:
		return subject + "too slowly to rule out such a wall at " + anyOf(open) + "."
	case len(open) == 0:
		return subject + "fast enough to rule out such a wall at " + anyOf(excluded) + "."
	}
	return subject + "fast enough to rule out such a wall at " + anyOf(excluded) + ", but not at " + anyOf(open) + "."
}

// anyOf joins words as in "95, 100 or 105".
func anyOf(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}
