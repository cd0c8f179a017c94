package fiveyear

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// The published quantiles, and their standard normal scores.
var (
	boundColumns = []string{"lower95", "lower80", "median", "upper80", "upper95"}
	boundScores  = []float64{-1.959963984540054, -1.2815515655446004, 0, 1.2815515655446004, 1.959963984540054}
)

// FromBounds simulates paths of life expectancy that have a published forecast's quantiles in every
// period. The table holds one country, with the columns sex, year, median, lower95, lower80, upper80
// and upper95.
//
// Quantiles say nothing of how periods or sexes move together, so that is assumed. A path is a
// Gaussian random walk divided by the root of its number of steps, the same for both sexes. This
// normal score is mapped to e0 linearly between the five quantiles, and beyond them on the outer slopes.
func FromBounds(bounds frame.Table, opts *PathOptions) (Expectancies, error) {
	e, quantiles, err := readBounds(bounds, boundColumns)
	if err != nil {
		return Expectancies{}, err
	}
	o, err := opts.For(e.Female.Country)
	if err != nil {
		return Expectancies{}, err
	}
	notes := e.Female.Notes.State("e0 follows a random walk mapped on to the published bounds, shared by the sexes")
	e = NewExpectancies(e.Female.Country, notes, e.Female.Years, o.Paths)
	for i := range o.Paths {
		random, walk := infer.Rand(o.Seed, i), 0.0
		for j := range e.Female.Years {
			walk += random.NormFloat64()
			score := walk / math.Sqrt(float64(j+1))
			e.Female.Values[j][i] = atScore(quantiles[women][j], score)
			e.Male.Values[j][i] = atScore(quantiles[men][j], score)
		}
	}
	return e, nil
}

// FromMedian is the single path that follows the column median of a table as [FromBounds] takes it.
func FromMedian(bounds frame.Table) (Expectancies, error) {
	e, medians, err := readBounds(bounds, []string{"median"})
	if err != nil {
		return Expectancies{}, err
	}
	e.Female.Values, e.Male.Values = medians[women], medians[men]
	e.Female.Notes = e.Female.Notes.State("e0 follows the published median, without uncertainty")
	e.Male.Notes = e.Female.Notes
	return e, nil
}

func atScore(quantiles []float64, score float64) float64 {
	i := 1
	for i < len(boundScores)-1 && score > boundScores[i] {
		i++
	}
	share := (score - boundScores[i-1]) / (boundScores[i] - boundScores[i-1])
	return quantiles[i-1] + share*(quantiles[i]-quantiles[i-1])
}

// readBounds returns one blank path over the table's periods, and the columns by sex and period.
func readBounds(bounds frame.Table, columns []string) (e Expectancies, values [2][][]float64, err error) {
	all := frame.From(bounds).Sort("year")
	var ids [2]surface.Identity
	var years [2][]int
	for sex, name := range surface.Sexes() {
		rows := all.Where("sex", string(name))
		if years[sex], err = rows.Ints("year"); err != nil {
			return e, values, err
		}
		if ids[sex], err = surface.Identify(rows); err != nil {
			return e, values, err
		}
		values[sex] = make([][]float64, len(years[sex]))
		for _, column := range columns {
			numbers, err := rows.Floats(column)
			if err != nil {
				return e, values, err
			}
			for j, v := range numbers {
				values[sex][j] = append(values[sex][j], v)
				if !(v > 0) || math.IsInf(v, 0) || !slices.IsSorted(values[sex][j]) {
					return e, values, fmt.Errorf("fiveyear: %s is %v for %v in %d; the bounds must be positive "+
						"and rise from lower95 to upper95", column, v, ids[sex], years[sex][j])
				}
			}
		}
	}
	if len(years[women]) == 0 || !slices.Equal(years[women], years[men]) || ids[women].Country != ids[men].Country {
		return e, values, fmt.Errorf("fiveyear: the bounds have %d female and %d male rows; give both sexes "+
			"of one country for the same periods", len(years[women]), len(years[men]))
	}
	e = NewExpectancies(ids[women].Country, all.Notes, years[women], 1)
	return e, values, e.check()
}
