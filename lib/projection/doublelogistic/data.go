package doublelogistic

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

const step = 5 // years in a period

// Five-year changes outside these limits come from wars, famines and recoveries, and are left out.
const (
	worstLoss = -5
	bestGain  = 10
)

// A history is one country's life expectancies by period.
type history struct {
	country      string
	female, male map[int]float64
	years        []int // the periods that have a female value, rising
}

// readHistories returns the countries of a table in order of name, so that its order changes nothing.
func readHistories(f frame.Frame) ([]history, error) {
	countries, err1 := f.Strings("country")
	sexes, err2 := f.Strings("sex")
	years, err3 := f.Ints("year")
	values, err4 := f.Floats("ex")
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return nil, fmt.Errorf("doublelogistic: %w", err)
	}
	byName := map[string]history{}
	for i, name := range countries {
		h, ok := byName[name]
		if !ok {
			h = history{country: name, female: map[int]float64{}, male: map[int]float64{}}
			byName[name] = h
		}
		series := h.female
		switch sex := surface.Sex(sexes[i]); {
		case sex == surface.Total || math.IsNaN(values[i]):
			continue
		case sex == surface.Male:
			series = h.male
		case sex != surface.Female:
			return nil, fmt.Errorf("doublelogistic: row %d has the sex %q; write female or male", i+1, sex)
		}
		if !(values[i] > 0 && values[i] < 150) {
			return nil, fmt.Errorf("doublelogistic: row %d has the life expectancy %v; give it in years", i+1, values[i])
		}
		if _, twice := series[years[i]]; twice {
			return nil, fmt.Errorf("doublelogistic: row %d repeats %s %s in %d; give one life expectancy, at birth, "+
				"for each period", i+1, name, sexes[i], years[i])
		}
		series[years[i]] = values[i]
	}
	var histories []history
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		h := byName[name]
		h.years = slices.Sorted(maps.Keys(h.female))
		if len(h.years) == 0 {
			return nil, fmt.Errorf("doublelogistic: %s has no female life expectancy; add it, or leave the country out", name)
		}
		for j, year := range h.years[1:] {
			if (year-h.years[j])%step != 0 {
				return nil, fmt.Errorf("doublelogistic: %s has the years %d and %d; give five-year periods, "+
					"each named by its first year", name, h.years[j], year)
			}
		}
		histories = append(histories, h)
	}
	return histories, nil
}

// gains are the five-year changes in female life expectancy of all countries, country by country.
type gains struct {
	year     []int     // the period from which each starts
	e0, gain []float64 // the life expectancy then, and its change
	start    []int     // country c has the changes from start[c] up to start[c+1]
	extreme  int       // the number left out
}

func gainsOf(histories []history) *gains {
	g := &gains{start: []int{0}}
	for _, h := range histories {
		for _, year := range h.years {
			next, ok := h.female[year+step]
			switch gain := next - h.female[year]; {
			case !ok:
			case gain < worstLoss || gain > bestGain:
				g.extreme++
			default:
				g.year, g.e0, g.gain = append(g.year, year), append(g.e0, h.female[year]), append(g.gain, gain)
			}
		}
		g.start = append(g.start, len(g.e0))
	}
	return g
}

func (g *gains) countries() int { return len(g.start) - 1 }
