package chart

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

// placing returns the function that turns one series of l into shapes.
func (s *scene) placing(l layer) (func(frame.Frame) []shape, error) {
	allX, allY := s.x.place(l.data, l.x), s.y.place(l.data, l.y)
	lying := !l.data.Numeric(l.y) && s.y.categories != nil && (l.mark == barMark || l.mark == rangeMark)
	along, across := &s.x, &s.y
	if lying {
		along, across, allX, allY = across, along, allY, allX
	}
	if l.mark == heatMark {
		var err error
		if s.legend.bar, err = heatScale(l.data, l.more[0]); err != nil {
			return nil, err
		}
	}
	var stepX, stepY float64
	if l.mark == barMark || l.mark == boxMark || l.mark == rangeMark || l.mark == heatMark {
		stepX, stepY = spacing(allX), spacing(allY)
	}
	gapped := func(values, years []float64) []float64 {
		if l.x != "year" && l.x != "cohort" || l.fit != nil || along.categories != nil {
			return values
		}
		return withGaps(values, years)
	}
	slots := s.slots(l, along.categories != nil)
	return func(f frame.Frame) []shape {
		xName, yName := l.x, l.y
		if lying {
			xName, yName = yName, xName
		}
		x, y := along.place(f, xName), across.place(f, yName)
		more := func(i int) []float64 { return across.place(f, l.more[i]) }
		width := 0.8 * stepX / float64(max(len(slots), 1))
		if len(slots) > 1 {
			shift := width * (float64(slices.Index(slots, first(f, l.by))) - float64(len(slots)-1)/2)
			if lying {
				shift = -shift
			}
			x = shifted(x, shift)
		}
		left, right, zero := shifted(x, -width/2), shifted(x, width/2), make([]float64, len(x))

		var shapes []shape
		switch l.mark {
		case lineMark:
			shapes = []shape{{form: lineForm, x: gapped(x, x), y: gapped(y, x)}}
		case stepMark:
			shapes = []shape{{form: lineForm, x: doubled(x)[1:], y: doubled(y)[:2*len(y)-1]}}
		case pointMark:
			shapes = []shape{{form: dotForm, x: x, y: y}}
		case barMark:
			shapes = []shape{rectangles(left, right, zero, y, 0.85)}
		case histogramMark:
			shapes = []shape{rectangles(x, along.place(f, l.more[0]), zero, y, 0.5)}
		case bandMark:
			shapes = []shape{band(gapped(x, x), gapped(y, x), gapped(more(0), x))}
			shapes[0].inner = l.inner
		case rangeMark:
			shapes = []shape{segments(x, more(0), x, more(1)), {form: dotForm, x: x, y: y}}
		case segmentMark:
			shapes = []shape{segments(x, y, along.place(f, l.more[0]), more(1))}
		case uprightMark:
			shapes = []shape{segments(x, shifted(zero, math.Inf(-1)), x, shifted(zero, math.Inf(1)))}
		case boxMark:
			shapes = []shape{rectangles(left, right, more(1), more(2), 0.35),
				segments(x, more(0), x, more(1)), segments(x, more(2), x, more(3)), segments(left, y, right, y)}
		case labelMark:
			words := names(f, l.more[0])
			shapes = []shape{{form: wordForm, x: x, y: y, words: words}}
		case heatMark:
			z, _ := f.Floats(l.more[0]) // read without error by heatScale
			cells := rectangles(shifted(x, -stepX/2), shifted(x, stepX/2), shifted(y, -stepY/2), shifted(y, stepY/2), 1)
			cells.form, cells.z, cells.bar = cellForm, z, s.legend.bar
			shapes = []shape{cells}
		}
		for i := range shapes {
			if lying {
				shapes[i].x, shapes[i].y = shapes[i].y, shapes[i].x
			}
		}
		return shapes
	}, nil
}

// slots are the colours that stand side by side at one position.
func (s *scene) slots(l layer, categorical bool) []string {
	dodges := l.mark == barMark || l.mark == boxMark || l.mark == rangeMark && categorical
	if !dodges || slices.Contains(s.facets[:], l.by) || l.by == l.x || l.by == l.y {
		return nil
	}
	var slots []string
	values, _ := l.data.Strings(l.by) // without the column there are no slots
	for _, v := range values {
		enter(&slots, v)
	}
	return slots
}

// spacing is the least distance between two different positions, or 1.
func spacing(positions []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(positions), func(v float64) bool { return !finite(v) })
	slices.Sort(sorted)
	sorted = slices.Compact(sorted)
	if len(sorted) < 2 {
		return 1
	}
	least := math.Inf(1)
	for i, v := range sorted[1:] {
		least = min(least, v-sorted[i])
	}
	return least
}

func shifted(values []float64, by float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = v + by
	}
	return out
}

func doubled(values []float64) []float64 {
	var out []float64
	for _, v := range values {
		out = append(out, v, v)
	}
	return out
}

var gap = math.NaN()

// withGaps puts a gap among the values wherever an annual series skips years. A series is annual if
// its years are whole and most are one apart.
func withGaps(values, years []float64) []float64 {
	annual := 0
	for i, year := range years {
		if finite(year) && year != math.Trunc(year) {
			return values
		}
		if i > 0 && math.Abs(year-years[i-1]) == 1 {
			annual++
		}
	}
	if 2*annual < len(years) {
		return values
	}
	var out []float64
	for i, v := range values {
		if i > 0 && math.Abs(years[i]-years[i-1]) > 1 {
			out = append(out, gap)
		}
		out = append(out, v)
	}
	return out
}

func segments(x0, y0, x1, y1 []float64) shape {
	sh := shape{form: segmentForm}
	for i := range x0 {
		sh.x, sh.y = append(sh.x, x0[i], x1[i], gap), append(sh.y, y0[i], y1[i], gap)
	}
	return sh
}

// rectangles has five entries for each: its corners, anticlockwise from the lower left, and a gap.
func rectangles(left, right, bottom, top []float64, opacity float64) shape {
	sh := shape{form: areaForm, opacity: opacity}
	for i := range left {
		sh.x = append(sh.x, left[i], right[i], right[i], left[i], gap)
		sh.y = append(sh.y, bottom[i], bottom[i], top[i], top[i], gap)
	}
	return sh
}

const bandOpacity, shadeOpacity = 0.2, 0.12

// bandShade is the opacity with which a band is seen: an inner one lies over the outer.
func bandShade(inner bool) float64 {
	if inner {
		return 1 - (1-bandOpacity)*(1-bandOpacity)
	}
	return bandOpacity
}

// band has a polygon for each run of rows with both bounds.
func band(x, lower, upper []float64) shape {
	sh, start := shape{form: bandForm, opacity: bandOpacity}, 0
	for i := 0; i <= len(x); i++ {
		if i < len(x) && !math.IsNaN(x[i]) && !math.IsNaN(lower[i]) && !math.IsNaN(upper[i]) {
			sh.x, sh.y = append(sh.x, x[i]), append(sh.y, lower[i])
			continue
		}
		for j := i - 1; j >= start; j-- {
			sh.x, sh.y = append(sh.x, x[j]), append(sh.y, upper[j])
		}
		sh.x, sh.y, start = append(sh.x, gap), append(sh.y, gap), i+1
	}
	return sh
}
