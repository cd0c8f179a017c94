package read

import (
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

// settleSymbols decides what such symbols as Dx, Ex, Lx and Mx mean. Demographers, statisticians and
// actuaries use them differently, so the other columns and the size of the numbers must tell.
// Without a table, only the columns do.
func settleSymbols(t *table.Table, columns []heading) {
	has := func(name string) bool {
		return slices.ContainsFunc(columns, func(h heading) bool { return h.Name == name })
	}
	written := func(symbol string, is func(values []float64) bool) bool {
		for column, h := range columns {
			if h.symbol == symbol && h.Rank > 0 && (is == nil || t != nil && is(t.Glance(column))) {
				return true
			}
		}
		return false
	}
	rename := func(symbol, name string) {
		for column, h := range columns {
			if h.symbol == symbol && h.Rank > 0 && h.Name != vocabulary.Other {
				columns[column].Name = name
			}
		}
	}
	above := func(limit float64) func([]float64) bool {
		return func(values []float64) bool { return median(values) > limit }
	}
	falling := func(values []float64) bool {
		return len(values) > 2 && slices.IsSortedFunc(values[:min(len(values), 10)], func(a, b float64) int { return int(b - a) })
	}
	if !written("Sx", above(1)) || written("lx", nil) {
		rename("Sx", vocabulary.Other) // only INSEE's S(x) is lx
	}
	if !has("lx") {
		rename("Lx", "lx")
	}
	if has("lx") && (written("Mx", above(1)) || written("Nx", falling) && written("Dx", falling)) {
		for _, commutation := range []string{"Dx", "Mx", "Ax", "ax"} {
			rename(commutation, vocabulary.Other)
		}
	}
	counted := written("Ex", above(vocabulary.MaxAge))
	switch {
	case has("deaths"):
	case counted || written("dx", nil) || has("exposure") && written("Dx", nil):
		rename("Dx", "deaths")
	}
	if written("dx", nil) && written("Dx", nil) && written("Px", above(1)) && !has("population") {
		for column, h := range columns { // beside observed deaths, Px counts people and is no probability
			if h.symbol == "Px" && h.Rank > 0 {
				columns[column].Name = "population"
			}
		}
	}
	if !has("deaths") && !has("lx") && !has("Lx") && !has("qx") {
		rename("Dx", "deaths")
		rename("dx", "deaths")
	}
	if !has("exposure") && (counted || has("deaths") && !has("lx") && !has("mx") && !has("qx")) {
		if rename("Ex", "exposure"); !has("exposure") {
			rename("ex", "exposure")
		}
	}
}

// pairSymbols gives to men the columns in x that stand beside the actuaries' columns in y.
func (h *header) pairSymbols() {
	if !slices.ContainsFunc(slices.Concat(h.rows...), func(cell string) bool { return h.label(cell).Paired }) {
		return
	}
	for column, c := range h.columns {
		if c.symbol != "" && c.sex == "" {
			h.columns[column].sex = surface.Male
		}
	}
}

// median is NaN for no values, so that no comparison with it holds.
func median(values []float64) float64 {
	if len(values) == 0 {
		return nan
	}
	slices.Sort(values)
	return values[len(values)/2]
}
