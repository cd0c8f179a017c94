package surface

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// The extent of a grid is bounded, so that a mistyped year cannot exhaust memory.
const (
	oldestAge = 200
	mostYears = 10_000
)

// A Grid lays out cells by year and age. Values on it are stored year by year, so that the cell
// of the i-th age in the j-th year is at j·len(Ages) + i.
type Grid struct {
	Axis      Axis
	FirstYear int
	LastYear  int
	Ages      []int   // the first age of each group, rising
	LastWidth float64 // years in the last age group: +Inf if it is open, 0 meaning 1
}

// Span lists the whole numbers from first to last, for ages or years.
func Span(first, last int) []int {
	list := make([]int, max(last-first+1, 0))
	for i := range list {
		list[i] = first + i
	}
	return list
}

// Size is the number of cells.
func (g Grid) Size() int { return (g.LastYear - g.FirstYear + 1) * len(g.Ages) }

// Open reports whether the last age group has no upper bound.
func (g Grid) Open() bool { return math.IsInf(g.LastWidth, 1) }

// Index is the place of a cell, or −1 if the grid has no such cell.
func (g Grid) Index(age, year int) int {
	if len(g.Ages) == 0 || year < g.FirstYear || year > g.LastYear {
		return -1
	}
	i := age - g.Ages[0]
	if i < 0 || i >= len(g.Ages) || g.Ages[i] != age {
		var found bool
		if i, found = slices.BinarySearch(g.Ages, age); !found {
			return -1
		}
	}
	return (year-g.FirstYear)*len(g.Ages) + i
}

func (g Grid) at(values []float64, age, year int) float64 {
	if i := g.Index(age, year); i >= 0 && values != nil {
		return values[i]
	}
	return math.NaN()
}

// blank returns values for g, all missing.
func (g Grid) blank() []float64 { return slices.Repeat([]float64{math.NaN()}, g.Size()) }

// fill returns value at each cell.
func (g Grid) fill(value func(age, year int) float64) []float64 {
	values := make([]float64, 0, g.Size())
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			values = append(values, value(age, year))
		}
	}
	return values
}

func (g Grid) cellName(i int) string {
	if g.FirstYear == 0 && g.LastYear == 0 {
		return fmt.Sprint("age ", g.Ages[i])
	}
	return fmt.Sprintf("age %d, %s %d", g.Ages[i%len(g.Ages)], g.Axis, g.FirstYear+i/len(g.Ages))
}

func (g Grid) checkExtent() error {
	if g.LastYear < g.FirstYear || g.LastYear-g.FirstYear >= mostYears {
		return fmt.Errorf("surface: years run from %d to %d; there must be from 1 to %d of them",
			g.FirstYear, g.LastYear, mostYears)
	}
	return checkAges(g.Ages)
}

// check verifies that values, called name, are one non-negative or missing number a cell.
func (g Grid) check(name string, values []float64) error {
	if err := g.checkExtent(); err != nil {
		return err
	}
	if len(values) != g.Size() {
		return fmt.Errorf("surface: %d values of %s were given for %d cells", len(values), name, g.Size())
	}
	for i, v := range values {
		if v < 0 || v > math.MaxFloat64 {
			return fmt.Errorf("surface: %s is %v at %s; correct it, or mark it missing", name, v, g.cellName(i))
		}
	}
	return nil
}

func checkAges(ages []int) error {
	if len(ages) == 0 {
		return errors.New("surface: there are no ages")
	}
	for i, age := range ages {
		if age < 0 || age > oldestAge {
			return fmt.Errorf("surface: age %d is outside 0 to %d; ages are in years", age, oldestAge)
		}
		if i > 0 && age <= ages[i-1] {
			return fmt.Errorf("surface: age %d follows %d; ages must rise", age, ages[i-1])
		}
	}
	return nil
}

// width is the width of the i-th age group.
func width(ages []int, lastWidth float64, i int) float64 {
	if i+1 < len(ages) {
		return float64(ages[i+1] - ages[i])
	}
	return max(lastWidth, 1)
}

// singleAges reports whether every group, bar an open last one, is one year wide.
func singleAges(ages []int, lastWidth float64) bool {
	n := len(ages)
	return n > 0 && ages[n-1]-ages[0] == n-1 && (lastWidth <= 1 || math.IsInf(lastWidth, 1))
}
