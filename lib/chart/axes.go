package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// extent is the span of the values that an axis must show.
type extent struct {
	low, high float64
	whole     bool // all are whole numbers
	tight     bool // a heat map fills the panel
}

// extents spans the shapes on both axes, leaving out points beyond the other axis's fixed ends.
func (s *scene) extents(shapes []shape) (x, y extent) {
	x = extent{low: math.Inf(1), high: math.Inf(-1), whole: true}
	y = x
	for _, sh := range shapes {
		if sh.form == cellForm {
			x.tight, y.tight = true, true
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

func (a axis) admits(v float64) bool {
	return !math.IsNaN(v) && (a.limits == nil || !(v < a.limits[0]) && !(v > a.limits[1]))
}

func (e *extent) include(v float64, log bool) {
	if finite(v) && (v > 0 || !log) {
		e.low, e.high, e.whole = min(e.low, v), max(e.high, v), e.whole && v == math.Trunc(v)
	}
}

// ends are the axis's limits: the user's, or else a little beyond the data.
func (s scale) ends(e extent) (low, high float64) {
	if n := float64(len(s.categories)); n > 0 && s.upright {
		return 0.4 - n, 0.6
	} else if n > 0 {
		return -0.6, n - 0.4
	}
	to, back := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	if s.log {
		to, back = math.Log, math.Exp
	}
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
	a.Tick.Label.Font, a.Tick.Label.Color = style.Font, style.Color
	room := float64(length) / 38
	if s.upright {
		room = float64(length) / 24
	}
	room = min(max(room, 3), 9)
	var ticks []plot.Tick
	switch {
	case s.categories != nil:
		ticks = s.categoryTicks(&a.Tick.Label, length)
	case s.log:
		a.Scale, ticks = plot.LogScale{}, logTicks(a.Min, a.Max, room)
	default:
		ticks = linearTicks(a.Min, a.Max, room, e.whole && e.high-e.low >= 2)
	}
	a.Tick.Marker = plot.ConstantTicks(ticks)
}

// categoryTicks names each category, and turns the names upright where they would collide.
func (s scale) categoryTicks(style *text.Style, length vg.Length) []plot.Tick {
	ticks := make([]plot.Tick, len(s.categories))
	for i, name := range s.categories {
		if ticks[i] = (plot.Tick{Value: float64(i), Label: name}); s.upright {
			ticks[i].Value = -ticks[i].Value
		}
	}
	room := length / vg.Length(len(ticks))
	if !s.upright && slices.ContainsFunc(s.categories, func(name string) bool { return style.Width(name)+3 > room }) {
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
