package doublelogistic

import (
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

type mixing struct{ rhat, ess float64 }

func (x mixing) good() bool { return x.rhat <= 1.05 && x.ess >= 100 }

func (m *Model) mixingOf(trace []float64) mixing {
	chains := slices.Collect(slices.Chunk(trace, len(trace)/m.chains))
	return mixing{infer.RHat(chains), infer.ESS(chains)}
}

// forecastMixing judges the chains by where a country's curve takes it in 50 years, without shocks.
func (m *Model) forecastMixing(country int) mixing {
	h := m.histories[country]
	return m.mixingOf(m.trace(func(d draw) float64 {
		e0 := h.female[h.years[len(h.years)-1]]
		for range 50 / step {
			e0 += d.curve(country).gain(e0)
		}
		return e0
	}))
}

// Mixing says how well the chains agree on each country's forecast: the female life expectancy that
// its curve leads to in 50 years. The columns are country, rhat and ess (effective draws). An R-hat
// of at most 1.05 with at least 100 effective draws counts as mixed.
func (m *Model) Mixing() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("country", "rhat", "ess")
	for c, h := range m.histories {
		mix := m.forecastMixing(c)
		b.Add(h.country, mix.rhat, mix.ess)
	}
	return b.Frame().Noted(m.Notes)
}
