package infer

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// SumPaths adds counts path by path, as for several countries together. The parts must have the same years
// and number of paths. The sum keeps a country or a sex only if all parts share it.
func SumPaths(parts ...*Paths) (*Paths, error) {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(p *Paths) bool { return p == nil || len(p.Values) == 0 }) {
		return nil, errors.New("infer: a sum needs one set of paths or more, none of them empty")
	}
	first := parts[0]
	n := len(first.Values[0])
	sum := NewPaths(first.Label, first.Years, n)
	sum.Identity, sum.Axis = first.Identity, first.Axis
	for i, p := range parts {
		if p.Axis != sum.Axis || !slices.Equal(p.Years, sum.Years) || len(p.Values) != len(sum.Years) ||
			slices.ContainsFunc(p.Values, func(values []float64) bool { return len(values) != n }) {
			return nil, fmt.Errorf("infer: part %d of the sum differs from the first in its years or its number of paths; "+
				"make all with the same options", i+1)
		}
		if p.Country != sum.Country {
			sum.Country = ""
		}
		if p.Sex != sum.Sex {
			sum.Sex = ""
		}
		sum.Notes = sum.Notes.With(p.Notes)
		for j, values := range p.Values {
			floats.Add(sum.Values[j], values)
		}
	}
	return sum, nil
}

// Totals is each path's sum over those of its years that lie from first to last.
func (p *Paths) Totals(first, last int) []float64 {
	if p == nil || len(p.Values) == 0 {
		return nil
	}
	totals := make([]float64, len(p.Values[0]))
	for j, year := range p.Years {
		if first <= year && year <= last {
			floats.Add(totals, p.Values[j])
		}
	}
	return totals
}
