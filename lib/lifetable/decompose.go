package lifetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
)

// Decompose splits a difference in life expectancy at the tables' first age, that of to less that of
// from, among the age groups by the method of Arriaga (1984). The frame has the columns age,
// age_width and contribution, in years, and the contributions add up to the difference.
//
// The group from x to x + n contributes D(x) − D(x + n), where D(x) = l(x)/l(first)·(e′(x) − e(x)),
// e′ belongs to to, and l and e to from. So swapping the tables changes more than the signs.
func Decompose(from, to *Table) frame.Frame {
	if err := checkPair(from, to); err != nil {
		return frame.Failed(err)
	}
	gain := func(i int) float64 {
		if i == len(from.Age) {
			return 0
		}
		return from.Lx[i] / from.Lx[0] * (to.Ex[i] - from.Ex[i])
	}
	parts := make([]float64, len(from.Age))
	for i := range parts {
		parts[i] = gain(i) - gain(i+1)
	}
	return contributions(from, to, "Arriaga's", parts).Labelled("contribution", "Contribution to the difference (years)")
}

func checkPair(from, to *Table) error {
	if from == nil || to == nil || len(from.Age) == 0 || len(to.Age) == 0 {
		return errors.New("lifetable: a decomposition needs two tables")
	}
	if !slices.Equal(from.Age, to.Age) {
		return fmt.Errorf("lifetable: %v and %v have different age groups; give both the same with Ages or Abridge",
			from.Schedule(), to.Schedule())
	}
	return nil
}

func contributions(from, to *Table, method string, parts []float64) frame.Frame {
	b := frame.NewBuilder("age", "age_width", "contribution")
	for i, age := range from.Age {
		b.Add(age, width(from.Age, i), parts[i])
	}
	return b.Frame().Noted(from.Notes.With(to.Notes).State("%s decomposition, from %v to %v", method, from.Schedule(), to.Schedule()))
}

// DecomposeOptions choose the method of [DecomposeMeasure].
type DecomposeOptions struct {
	Stepwise bool // stepwise replacement, in place of Horiuchi's method
	Steps    int  // of Horiuchi's method; 0 means 20
}

// DecomposeMeasure is [Decompose] for any measure of a table, such as e† or an annuity.
//
// The method of Horiuchi, Wilmoth and Pletcher (2008) cuts the straight path between the two sets of
// rates into steps. At the middle of each, it credits an age with the change in the measure as that
// age alone crosses the step. The sum nears the difference as the steps grow in number.
//
// Stepwise replacement (Andreev, Shkolnikov and Begun 2002) swaps the rates from the youngest age up,
// and averages the two directions. Its sum is exact.
func DecomposeMeasure(from, to *Table, measure func(*Table) float64, opts *DecomposeOptions) frame.Frame {
	o := *cmp.Or(opts, &DecomposeOptions{})
	if err := checkPair(from, to); err != nil {
		return frame.Failed(err)
	}
	if measure == nil || o.Steps < 0 || o.Steps > 10_000 {
		return frame.Failed(errors.New("lifetable: a decomposition needs a measure, and from 1 to 10,000 steps"))
	}
	blend := between(from, to)
	at := func(way []float64) float64 { return measure(blend(way)) }
	method, parts := "Horiuchi's", make([]float64, len(from.Age))
	if o.Stepwise {
		method = "stepwise"
		stepwise(at, parts)
	} else {
		horiuchi(at, cmp.Or(o.Steps, 20), parts)
	}
	sum, difference := frame.Sum(parts), measure(to)-measure(from)
	if math.IsNaN(sum) {
		return frame.Failed(fmt.Errorf("lifetable: the measure has no value between %v and %v; check the age that it asks for",
			from.Schedule(), to.Schedule()))
	}
	f := contributions(from, to, method, parts).Labelled("contribution", "Contribution to the difference")
	if math.Abs(sum-difference) > 0.01*max(floats.Norm(parts, 1), 1e-9) {
		f.Notes = f.Notes.Warn("the contributions add up to %.4g, but the difference is %.4g; try more Steps, or Stepwise", sum, difference)
	}
	return f
}

// between returns a function that builds the table whose i-th rate is way[i] of the way from one table's
// to the other's. Where a table's ax departs from the rule of [New], as after [Table.Abridge] or for the
// other sex, the departure moves with the rate.
func between(from, to *Table) func(way []float64) *Table {
	departures := func(t *Table) []float64 {
		d := slices.Clone(t.Ax)
		for i := range d {
			d[i] -= yearsLived(from.Sex, t.Age, t.Mx, i)
		}
		return d
	}
	before, after := departures(from), departures(to)
	return func(way []float64) *Table {
		t := blank(from.Schedule(), from.Age)
		for i, w := range way {
			t.Mx[i] = (1-w)*from.Mx[i] + w*to.Mx[i]
		}
		for i, w := range way {
			t.Ax[i] = yearsLived(t.Sex, t.Age, t.Mx, i) + (1-w)*before[i] + w*after[i]
		}
		t.complete()
		return t
	}
}

func horiuchi(at func(way []float64) float64, steps int, parts []float64) {
	half := 0.5 / float64(steps)
	for step := range steps {
		middle := float64(2*step+1) * half
		way := slices.Repeat([]float64{middle}, len(parts))
		for i := range parts {
			way[i] = middle + half
			parts[i] += at(way)
			way[i] = middle - half
			parts[i] -= at(way)
			way[i] = middle
		}
	}
}

func stepwise(at func(way []float64) float64, parts []float64) {
	for _, start := range []float64{0, 1} {
		way := slices.Repeat([]float64{start}, len(parts))
		before := at(way)
		for i := range parts {
			way[i] = 1 - start
			after := at(way)
			parts[i], before = parts[i]+(0.5-start)*(after-before), after
		}
	}
}
