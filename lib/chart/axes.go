package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// extent is the span of the values that an axis must show.
type extent struct {
	low, high float64
	whole     bool      // all are whole numbers
	tight     bool      // a heat map fills the panel
	spare     vg.Length // room beyond the data, for the names of lines
}

// extents spans the shapes on both axes, leaving out points beyond the other axis's fixed ends.
func (s *scene) extents(shapes []shape) (x, y extent) {
	x = extent{low: math.Inf(1), high: math.Inf(-1), whole: true}
	y = x
	for _, sh := range shapes {
		if sh.form == cellForm {
			x.tight, y.tight = true, true
		}
		if sh.form == endForm && sh.words != nil {
			x.spare = max(x.spare, lettering(labelSize, ink).Width(sh.words[0])+endGap)
		}
		if sh.form == ruleForm && sh.rule.direction == horizontal {
			y.include(sh.rule.at, s.y.log)
		} else if sh.form == ruleForm && sh.rule.direction == vertical {
			x.include(sh.rule.at, s.x.log)
		}
		for i := range sh.x {
			if s.y.admits(sh.y[i]) || sh.form == lineForm && !math.IsNaN(sh.y[i]) || sh.stretches() {
				x.include(sh.x[i], s.x.log)
			}
			if s.x.admits(sh.x[i]) {
				y.include(sh.y[i], s.y.log)
			}
		}
	}
	return x, y
}

// classify finds whether the axis holds years or shares, from the column that each layer puts on it.
func (s *scale) classify(layers []layer, column func(layer) string) {
	layers = slices.DeleteFunc(slices.Clone(layers), func(l layer) bool { return !l.data.Has(column(l)) })
	if len(layers) == 0 {
		return
	}
	main := column(layers[0])
	s.years = main == "year" || main == "cohort"
	s.shares = slices.ContainsFunc([]string{"share", "probability", "density", "proportion"}, func(word string) bool {
		return strings.Contains(strings.ToLower(main+" "+s.label), word)
	}) || slices.Contains([]string{"dx", "lx", "qx", "px", "survival", "deaths"}, main)
	for _, l := range layers {
		annotation := column(l) != main && (l.mark == segmentMark || l.mark == pointMark || l.mark == labelMark)
		for _, name := range append([]string{column(l)}, l.more...) {
			if s.shares && !annotation && l.data.Numeric(name) {
				values, _ := l.data.Floats(name) // the column is numeric
				s.shares = !slices.ContainsFunc(values, func(v float64) bool { return v < 0 })
			}
		}
	}
}

func (a axis) admits(v float64) bool {
	return !math.IsNaN(v) && (a.limits == nil || !(v < a.limits[0]) && !(v > a.limits[1]))
}

func (e *extent) include(v float64, log bool) {
	if finite(v) && (v > 0 || !log) {
		e.low, e.high, e.whole = min(e.low, v), max(e.high, v), e.whole && v == math.Trunc(v)
	}
}

// transform takes values to where they are evenly spaced on an axis, and back.
func transform(log bool) (to, back func(float64) float64) {
	if log {
		return math.Log, math.Exp
	}
	same := func(v float64) float64 { return v }
	return same, same
}

// ends are the axis's limits: the user's, or else a little beyond the data.
func (s scale) ends(e extent) (low, high float64) {
	if n := float64(len(s.categories)); n > 0 && s.upright {
		return 0.4 - n, 0.6
	} else if n > 0 {
		return -0.6, n - 0.4
	}
	to, back := transform(s.log)
	low, high = to(e.low), to(e.high)
	fixed := [2]float64{math.NaN(), math.NaN()}
	if s.limits != nil {
		fixed = [2]float64{to(s.limits[0]), to(s.limits[1])}
	}
	if !(low <= high) {
		low, high = 0, 1
	}
	if finite(fixed[0]) {
		low = fixed[0]
	}
	if finite(fixed[1]) {
		high = fixed[1]
	}
	low, high = min(low, high), max(low, high)
	if high-low <= 1e-9*max(math.Abs(low), 1e-290) {
		margin := max(math.Abs(low)/100, 0.5)
		return back(low - margin), back(high + margin)
	}
	margin := 0.035 * (high - low)
	if !finite(fixed[0]) && !e.tight {
		low -= margin
	}
	if !finite(fixed[1]) && !e.tight {
		high += margin
	}
	return back(low), back(high)
}

// dress sets up a gonum axis about length long.
func (s scale) dress(a *plot.Axis, e extent, length vg.Length) {
	a.Min, a.Max = s.ends(e)
	a.Padding, a.Color, a.Width = 0, greyInk, 0.6
	a.Tick.Length, a.Tick.Color = 4, color.Transparent // the grid lines mark the ticks; this is the gap to their labels
	style := lettering(8.5, greyInk)
	a.Tick.Label.Font, a.Tick.Label.Color, a.Tick.Label.Handler = style.Font, style.Color, style.Handler
	spare := min(e.spare/max(length, 1), 0.5)
	length *= 1 - spare
	room := float64(length) / 38
	if s.upright {
		room = float64(length) / 24
	}
	room = min(max(room, 3), 9)
	var ticks []plot.Tick
	if s.categories != nil {
		ticks = s.categoryTicks(&a.Tick.Label, length)
	} else {
		ticks = s.numberTicks(a.Min, a.Max, room, e)
		for ; !s.upright && room > 1.5 && len(ticks) > 2 && crowded(ticks, style, length); room *= 0.7 {
			ticks = s.numberTicks(a.Min, a.Max, 0.7*room, e)
		}
	}
	a.Tick.Marker = plot.ConstantTicks(ticks)
	if more := float64(spare / (1 - spare)); s.log && s.categories == nil {
		a.Scale, a.Max = plot.LogScale{}, a.Max*math.Pow(a.Max/a.Min, more)
	} else {
		a.Max += more * (a.Max - a.Min)
	}
}

// numberTicks are about n round numbers.
func (s scale) numberTicks(low, high, n float64, e extent) []plot.Tick {
	if s.log {
		return logTicks(low, high, n, s.years)
	}
	if s.shares && high > 0 {
		low = max(low, 0)
	}
	return linearTicks(low, high, n, e.whole && e.high-e.low >= 2, s.years)
}

// crowded reports whether the ticks' labels would touch if set evenly along a length.
func crowded(ticks []plot.Tick, style text.Style, length vg.Length) bool {
	return slices.ContainsFunc(ticks, func(t plot.Tick) bool { return style.Width(t.Label)+3 > length/vg.Length(len(ticks)) })
}

// categoryTicks names each category, and turns the names upright where they would collide.
func (s scale) categoryTicks(style *text.Style, length vg.Length) []plot.Tick {
	ticks := make([]plot.Tick, len(s.categories))
	for i, name := range s.categories {
		if ticks[i] = (plot.Tick{Value: float64(i), Label: name}); s.upright {
			ticks[i].Value = -ticks[i].Value
		}
	}
	if !s.upright && crowded(ticks, *style, length) {
		style.Rotation, style.XAlign, style.YAlign = math.Pi/2, text.XRight, text.YCenter
	}
	return ticks
}

// hideLabels leaves an axis its ticks and grid lines, for a panel that shares its neighbour's scale.
func hideLabels(a *plot.Axis) {
	ticks := slices.Clone(a.Tick.Marker.Ticks(a.Min, a.Max))
	for i := range ticks {
		ticks[i].Label = " "
	}
	a.Tick.Marker = plot.ConstantTicks(ticks)
}
