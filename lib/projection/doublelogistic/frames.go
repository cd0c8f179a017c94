package doublelogistic

import (
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

const (
	e0Label   = "Female life expectancy at birth (years)"
	gainLabel = "Gain in five years (years)"
)

// Frame is [Model.Parameters].
func (m *Model) Frame() frame.Frame { return m.Parameters() }

// Parameters are the world's means and standard deviations, before truncation, and ω. The columns are
// parameter, estimate (the posterior median), se, lower, upper, rhat and ess (effective draws).
//
// Data hardly tell the spans Δ and k apart, since unlike values give like curves. So these mix far
// more slowly than a forecast does: to study them, raise Thin to about 100.
func (m *Model) Parameters() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	return m.summarise(worldNames(), 0)
}

// CountryParameters are the parameters of one country's curve, in the columns of [Model.Parameters].
func (m *Model) CountryParameters(country string) frame.Frame {
	c, err := m.find(country)
	if err != nil {
		return frame.Failed(err)
	}
	return m.summarise(parameterNames[:], drawSize(c)).Tag("country", country)
}

// summarise describes the values of a draw from a place on.
func (m *Model) summarise(names []string, first int) frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper", "rhat", "ess")
	var slow []string
	for i, name := range names {
		trace := m.trace(func(d draw) float64 { return d[first+i] })
		e, mix := infer.FromDraws(trace, 0), m.mixingOf(trace)
		if b.Add(name, e.Value, e.SE, e.Lower, e.Upper, mix.rhat, mix.ess); !mix.good() {
			slow = append(slow, name)
		}
	}
	if slow != nil {
		return b.Frame().Noted(m.Notes.Warn("the chains have not mixed in %s; raise Thin", strings.Join(slow, ", ")))
	}
	return b.Frame().Noted(m.Notes)
}

// Draws are the traces of [Model.Parameters], in the columns chain, draw, parameter and value.
func (m *Model) Draws() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	b, each := frame.NewBuilder("chain", "draw", "parameter", "value"), len(m.draws)/m.chains
	for p, name := range worldNames() {
		for i, d := range m.draws {
			b.Add(i/each+1, i%each+1, name, d[p])
		}
	}
	return b.Frame().Noted(m.Notes)
}

// Gains is a country's expected gain at each life expectancy from 30 to 100, in the columns country,
// ex, median, lower95, lower80, upper80 and upper95.
func (m *Model) Gains(country string) frame.Frame {
	c, err := m.find(country)
	if err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("ex", "median", "lower95", "lower80", "upper80", "upper95")
	for e0 := 30.0; e0 <= 100; e0++ {
		q := infer.Quantiles(m.trace(func(d draw) float64 { return d.curve(c).gain(e0) }), 0.5, 0.025, 0.1, 0.9, 0.975)
		b.Add(e0, q[0], q[1], q[2], q[3], q[4])
	}
	return b.Frame().Tag("country", country).Noted(m.Notes).Labelled("ex", e0Label).Labelled("median", gainLabel)
}

// Residuals has a row for each gain fitted: country, year and ex of the period that it starts from,
// gain, fitted (the posterior mean), sd (ω·s) and residual, in units of sd.
func (m *Model) Residuals() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	const enough = 100 // draws for a mean that is far more exact than a residual
	b, g, omega := frame.NewBuilder("country", "year", "ex", "gain", "fitted", "sd", "residual"), m.gains, m.omega()
	for c, h := range m.histories {
		for i := g.start[c]; i < g.start[c+1]; i++ {
			fitted, sd := 0.0, omega*m.scale.at(g.e0[i])
			for k := range enough {
				fitted += m.draws[k*len(m.draws)/enough].curve(c).gain(g.e0[i]) / enough
			}
			b.Add(h.country, g.year[i], g.e0[i], g.gain[i], fitted, sd, (g.gain[i]-fitted)/sd)
		}
	}
	return b.Frame().Noted(m.Notes).Labelled("ex", e0Label).Labelled("gain", gainLabel)
}

// Scale is the standard deviation of a gain, ω·s, at each life expectancy from 30 to 100, in the
// columns ex and sd.
func (m *Model) Scale() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	b, omega := frame.NewBuilder("ex", "sd"), m.omega()
	for e0 := 30.0; e0 <= 100; e0++ {
		b.Add(e0, omega*m.scale.at(e0))
	}
	return b.Frame().Noted(m.Notes).Labelled("ex", e0Label).Labelled("sd", "Standard deviation of a gain (years)")
}

func (m *Model) omega() float64 {
	return frame.Mean(m.trace(func(d draw) float64 { return d[omegaAt] }))
}
