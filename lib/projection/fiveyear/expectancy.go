package fiveyear

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Expectancies are joint paths of life expectancy at birth: the i-th path of women goes with the
// i-th of men. Their years are the first years of consecutive five-year periods.
type Expectancies struct {
	Female, Male *infer.Paths
}

// NewExpectancies makes room for n paths of a country over the periods.
func NewExpectancies(country string, notes meta.Notes, years []int, n int) Expectancies {
	paths := func(sex surface.Sex) *infer.Paths {
		p := infer.NewPaths("Life expectancy at birth (years)", years, n)
		p.Identity, p.Notes = surface.Identity{Country: country, Sex: sex}, notes
		return p
	}
	return Expectancies{paths(surface.Female), paths(surface.Male)}
}

// Frame has the columns of [infer.Paths.Frame], for both sexes.
func (e Expectancies) Frame() frame.Frame {
	if err := e.check(); err != nil {
		return frame.Failed(err)
	}
	return frame.Bind(e.Female.Frame(), e.Male.Frame())
}

func (e Expectancies) check() error {
	if e.Female == nil || e.Male == nil || len(e.Female.Values) == 0 || len(e.Female.Values[0]) == 0 {
		return errors.New("fiveyear: paths of life expectancy are needed for both sexes; make them with FromBounds")
	}
	years, n := e.Female.Years, len(e.Female.Values[0])
	for _, p := range []*infer.Paths{e.Female, e.Male} {
		if !slices.Equal(p.Years, years) || len(p.Values) != len(years) ||
			slices.ContainsFunc(p.Values, func(v []float64) bool { return len(v) != n }) {
			return errors.New("fiveyear: both sexes need the same periods, and as many paths in each")
		}
	}
	for j, year := range years {
		if year != years[0]+j*step {
			return fmt.Errorf("fiveyear: the period %d follows %d; periods must be five years apart", year, years[j-1])
		}
	}
	return nil
}

// PathOptions are the settings of simulated paths of life expectancy.
type PathOptions struct {
	Paths int // 1,000 by default
	Seed  uint64
}

// For returns the options for one country, with the defaults filled in. The country's name is mixed
// into the seed, so that countries are independent and none depends on which others are projected.
func (o *PathOptions) For(country string) (PathOptions, error) {
	const mostPaths = 10_000_000
	own := *cmp.Or(o, &PathOptions{})
	if own.Paths < 0 || own.Paths > mostPaths {
		return own, fmt.Errorf("fiveyear: %d paths were asked for; give a positive number up to %d, or 0 for 1,000",
			own.Paths, mostPaths)
	}
	name := fnv.New64a()
	_, _ = name.Write([]byte(country)) // a hash never fails
	return PathOptions{Paths: cmp.Or(own.Paths, 1000), Seed: own.Seed ^ name.Sum64()}, nil
}
