package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/regress"
)

// Trend draws the least-squares line of y on x, in the 95% confidence band of its mean. There is a line
// for each panel, colour, dash and [Chart.Each], and for each sex, but countries are pooled. On a log
// axis the logarithms are fitted. A series, with one row for each year or cohort, gets Newey-West errors.
// [regress.Fit] gives the slope and its interval.
func Trend(data frame.Framer, x, y string) *Chart {
	return marked(bandMark, data, x, y).as("95% confidence band").Add(Lines(data, x, y).as("linear trend")).
		restyle(func(l *layer) { l.fit = layer.trended })
}

// trended returns l with the fitted line, or its band, in place of the data.
func (l layer) trended(groups []string, logX, logY bool) (layer, error) {
	groups = slices.DeleteFunc(groups, func(column string) bool { return column == l.x || column == l.y })
	l.data = perGroup(l.data, groups, func(group frame.Frame) frame.Frame {
		b := frame.NewBuilder(l.x, "fitted", "lower", "upper")
		if err := l.trend(group, logX, logY, b); err != nil {
			where := ""
			for _, column := range groups {
				where += ", " + keyText(group, column, first(group, column))
			}
			return frame.Failed(fmt.Errorf("chart: the trend of %s on %s%s: %w", l.y, l.x, where, err))
		}
		return b.Frame()
	}).Labelled(l.x, l.data.Label(l.x)).Labelled("fitted", l.data.Label(l.y)).Labelled("lower", l.data.Label(l.y))
	if l.y = "fitted"; l.mark == bandMark {
		l.y, l.more = "lower", []string{"upper"}
	}
	return l, l.data.Err
}

// trend adds points along one group's line to b.
func (l layer) trend(group frame.Frame, logX, logY bool, b *frame.Builder) error {
	allX, errX := group.Floats(l.x)
	allY, errY := group.Floats(l.y)
	if err := cmp.Or(errX, errY); err != nil {
		return err
	}
	toX, backX := transform(logX)
	toY, backY := transform(logY)
	var x, y, times []float64
	for i := range allX {
		if u, v := toX(allX[i]), toY(allY[i]); finite(u) && finite(v) {
			x, y, times = append(x, u), append(y, v), append(times, allX[i])
		}
	}
	if l.x != "year" && l.x != "cohort" || len(slices.Compact(slices.Sorted(slices.Values(times)))) < len(times) ||
		slices.ContainsFunc(times, func(t float64) bool { return t != math.Trunc(t) }) {
		times = nil
	}
	line, err := regress.Line(x, y, &regress.LinearOptions{Times: times})
	if err != nil {
		return err
	}
	const steps = 40
	low, high := slices.Min(x), slices.Max(x)
	for i := range steps + 1 {
		at := low + (high-low)*float64(i)/steps
		e := line.At(at)
		b.Add(backX(at), backY(e.Value), backY(e.Lower), backY(e.Upper))
	}
	return nil
}
