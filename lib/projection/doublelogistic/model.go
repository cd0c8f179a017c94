package doublelogistic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Options are the settings of [Fit].
type Options struct {
	Chains int // 2 by default
	Warmup int // iterations that each chain spends tuning itself, and discards; 300 by default
	Draws  int // kept from all chains together, rounded up to share evenly; 1,000 by default
	Thin   int // iterations for each draw kept; 4 by default
	Seed   uint64

	// Scale fixes the residual scale s, up to the factor ω, as a table with the columns ex and scale. It is read
	// as a step function at whole years. By default s is smoothed from the data.
	Scale frame.Table

	// Cache is a folder in which to keep the draws of the latest runs; by default only a notebook
	// keeps them. They are used again only for the same data, settings and code.
	Cache string
}

// fewestGains is the least data that the residual scale can be smoothed over.
const fewestGains = 50

// A Model is the posterior distribution of every country's curve, with the model of the sex gap.
type Model struct {
	Notes meta.Notes
	Gap   *Gap // nil if the data have no men

	histories []history
	gains     *gains
	scale     scale
	draws     []draw // one chain after another
	chains    int
}

// Fit samples the posterior. The table has the columns country, sex, year and ex: life expectancy
// at birth in five-year periods, for many countries. Gains below −5 or above 10 years are left out.
//
// Unless it is given, the residual scale s is smoothed from a pilot run with constant variance. It is taken
// as known. The chains start apart; see [Model.Mixing] and [Model.Parameters] for how well they agree.
func Fit(e0 frame.Table, opts *Options) (*Model, error) {
	o := cmp.Or(opts, &Options{})
	r, err := o.run()
	if err != nil {
		return nil, err
	}
	data := frame.From(e0)
	histories, err := readHistories(data)
	if err != nil {
		return nil, err
	}
	g := gainsOf(histories)
	if len(g.gain) < fewestGains {
		return nil, fmt.Errorf("doublelogistic: the data have %d five-year gains in female life expectancy, "+
			"and %d are needed; add countries", len(g.gain), fewestGains)
	}
	m := &Model{histories: histories, gains: g, chains: r.chains}
	m.Notes = data.Notes.State("double-logistic model of %d gains in %d countries, leaving out %d beyond %d to %d years",
		len(g.gain), len(histories), g.extreme, worstLoss, bestGain)
	if o.Scale != nil {
		m.Notes = m.Notes.With(frame.From(o.Scale).Notes).State("the residual scale is fixed")
	}
	if slices.ContainsFunc(histories, func(h history) bool { return len(h.male) > 0 }) {
		if m.Gap, err = fitGap(histories, data.Notes); err != nil {
			return nil, err
		}
	}
	values, _ := memo.In(o.Cache, "doublelogistic", func() ([]float64, error) { return r.sample(g), nil }, r, g) // cannot fail
	for d := range slices.Chunk(values[copy(m.scale[:], values):], drawSize(g.countries())) {
		m.draws = append(m.draws, d)
	}
	return m, nil
}

func (o *Options) run() (run, error) {
	r := run{chains: cmp.Or(o.Chains, 2), warmup: cmp.Or(o.Warmup, 300), thin: cmp.Or(o.Thin, 4), seed: o.Seed}
	if min(o.Chains, o.Warmup, o.Draws, o.Thin) < 0 {
		return r, errors.New("doublelogistic: Chains, Warmup, Draws and Thin cannot be negative; 0 gives the default")
	}
	if r.draws = (cmp.Or(o.Draws, 1000) + r.chains - 1) / r.chains; r.draws < 4 {
		return r, fmt.Errorf("doublelogistic: %d draws are too few for %d chains; ask for at least 4 a chain", o.Draws, r.chains)
	}
	var err error
	if o.Scale != nil {
		r.scale, err = readScale(frame.From(o.Scale))
	}
	return r, err
}

// worldNames name the start of a draw.
func worldNames() []string {
	var names []string
	for _, prefix := range []string{"mean_", "sd_"} {
		for _, name := range parameterNames {
			names = append(names, prefix+name)
		}
	}
	return append(names, "omega")
}

// trace is a quantity in every draw.
func (m *Model) trace(quantity func(draw) float64) []float64 {
	values := make([]float64, len(m.draws))
	for i, d := range m.draws {
		values[i] = quantity(d)
	}
	return values
}

// find is the index of a country.
func (m *Model) find(country string) (int, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	i := slices.IndexFunc(m.histories, func(h history) bool { return h.country == country })
	if i < 0 {
		return 0, fmt.Errorf("doublelogistic: the model has no country %q; spell it as the data do, such as %q",
			country, m.histories[0].country)
	}
	return i, nil
}

func (m *Model) check() error {
	if m == nil || m.draws == nil {
		return errors.New("doublelogistic: the model is empty; make one with Fit")
	}
	return nil
}
