package doublelogistic

import (
	"errors"
	"fmt"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/projection/fiveyear"
)

var errNoMen = errors.New("doublelogistic: the data have no male life expectancy; add it and fit again")

// longestForecast, in years, keeps a mistyped year from exhausting memory.
const longestForecast = 500

// Simulate forecasts the life expectancy of a country's women and men, in the periods that follow its
// data and end by lastYear. The i-th path of every country uses the same posterior draw, so countries
// share the uncertainty of the world's parameters; their shocks are independent. The notes warn if
// [Model.Mixing] is poor for the country.
func (m *Model) Simulate(country string, lastYear int, opts *fiveyear.PathOptions) (fiveyear.Expectancies, error) {
	var none fiveyear.Expectancies
	c, err := m.find(country)
	if err != nil {
		return none, err
	}
	o, err := opts.For(country)
	if err != nil {
		return none, err
	}
	h := m.histories[c]
	latest := h.years[len(h.years)-1]
	latestGap, ok := h.gap(latest)
	if !ok {
		return none, fmt.Errorf("doublelogistic: %s has no male life expectancy in %d; add it and fit again", country, latest)
	}
	if lastYear < latest+2*step || lastYear > latest+longestForecast {
		return none, fmt.Errorf("doublelogistic: the data of %s end in %d; give a last year from %d to %d",
			country, latest+step, latest+2*step, latest+longestForecast)
	}
	var years []int
	for year := latest + step; year+step <= lastYear; year += step {
		years = append(years, year)
	}
	notes := m.Notes.With(m.Gap.fit.Notes)
	if mix := m.forecastMixing(c); !mix.good() {
		notes = notes.Warn("the chains have not mixed in the forecast for %s (R-hat %.2f, %.0f effective draws); "+
			"raise Warmup and Thin", country, mix.rhat, mix.ess)
	}
	e := fiveyear.NewExpectancies(country, notes, years, o.Paths)
	first := h.firstOfEra()
	for i := range o.Paths {
		d, random := m.draws[i*len(m.draws)/o.Paths], infer.Rand(o.Seed, i)
		female, gap := h.female[latest], latestGap
		for j := range years {
			female += d.curve(c).gain(female) + d[omegaAt]*m.scale.at(female)*random.NormFloat64()
			gap = m.Gap.next(first, gap, female, random)
			e.Female.Values[j][i], e.Male.Values[j][i] = female, female-gap
		}
	}
	return e, nil
}
