package cohort

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// RatesOptions are the settings of [Model.Rates].
type RatesOptions struct {
	OpenAge int  // the first age of the last, open group; 0 means 110, or the last fitted age if higher
	Bare    bool // leave out the age effects, as the paper's base mortality does
	Noise   bool // give each cell of each path its own error of variance τ², as observed rates have
	Paths   int  // 0 means the model's Options.Draws
}

// Rates are the period death rates that a model implies, from its first age up. They are a
// [surface.Ensemble] whose i-th path comes from the i-th draw of [Model.Sample].
type Rates struct {
	surface.Identity
	Notes meta.Notes

	model   *Model
	grid    surface.Grid
	options RatesOptions
}

// maxHorizon is how many years from the data a model will go.
const maxHorizon = 300

// Rates gives the death rates of the calendar years from first to last, past or future.
//
// A rate is exp(λ + δt + g), up to the plateau. Beyond the fitted ages g keeps its last value and the
// model's tail applies. Cohorts too young for the data continue under the prior. Those too old for it
// borrow the first cohort's line, with a warning.
func (m *Model) Rates(first, last int, opts *RatesOptions) (*Rates, error) {
	var o RatesOptions
	if opts != nil {
		o = *opts
	}
	d := m.data
	o.OpenAge, o.Paths = cmp.Or(o.OpenAge, max(110, d.lastAge)), cmp.Or(o.Paths, m.options.Draws)
	switch earliest, latest := d.first+d.firstAge, d.lastYear+maxHorizon; {
	case first > last || first < earliest || last > latest:
		return nil, fmt.Errorf("cohort: %v has no rates for %d-%d; choose years, in order, from %d-%d",
			m.Identity, first, last, earliest, latest)
	case o.OpenAge < d.lastAge || o.OpenAge > 150:
		return nil, fmt.Errorf("cohort: OpenAge is %d; choose from %d-150", o.OpenAge, d.lastAge)
	case o.Paths < 0 || o.Paths > maxDraws:
		return nil, fmt.Errorf("cohort: Paths is %d; choose from 1 to %d", o.Paths, maxDraws)
	}
	r := &Rates{Identity: m.Identity, Notes: m.Notes, model: m, options: o, grid: surface.Grid{
		FirstYear: first, LastYear: last, Ages: surface.Span(d.firstAge, o.OpenAge), LastWidth: math.Inf(1),
	}}
	if o.Bare {
		r.Notes = r.Notes.State("rates without age effects")
	}
	if first-o.OpenAge < d.first {
		r.Notes = r.Notes.Warn("%v: cohorts born before %d were not fitted and take its rates", m.Identity, d.first)
	}
	return r, nil
}

// Len is the number of paths.
func (r *Rates) Len() int { return r.options.Paths }

// Path is the surface of the i-th posterior draw.
func (r *Rates) Path(i int) *surface.Surface {
	m := r.model
	from := min(max(r.grid.FirstYear-r.options.OpenAge, m.data.first), m.data.last()-1)
	var noise *rand.Rand
	if r.options.Noise {
		noise = infer.Rand(m.options.Seed^noiseStreams, i)
	}
	lines, z := m.path(i, from, r.grid.LastYear-m.data.firstAge)
	return r.surface(from, lines, m.posterior.drawEffects(z, infer.Rand(m.options.Seed^effectStreams, i)), noise)
}

// Mode is the surface at the posterior mode.
func (r *Rates) Mode() *surface.Surface {
	m := r.model
	lines := append([]line(nil), m.posterior.mode...)
	lines = m.extend(lines, r.grid.LastYear-m.data.firstAge, func() float64 { return 0 })
	return r.surface(m.data.first, lines, m.posterior.effects, nil)
}

// Frame is the frame of [Rates.Mode].
func (r *Rates) Frame() frame.Frame { return r.Mode().Frame() }

// surface lays the lines of the cohorts born from a year on along the diagonals.
func (r *Rates) surface(from int, lines []line, effects []float64, noise *rand.Rand) *surface.Surface {
	m, g := r.model, r.grid
	if r.options.Bare {
		effects = make([]float64, len(effects))
	}
	rates := make([]float64, 0, g.Size())
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for t, age := range g.Ages {
			l := lines[max(year-age-from, 0)]
			l.level += effects[min(t, len(effects)-1)]
			rate := m.hazard.rate(l, float64(t))
			if noise != nil {
				rate *= math.Exp(m.Tau * noise.NormFloat64())
			}
			rates = append(rates, rate)
		}
	}
	s, _ := surface.FromRates(r.Identity, g, rates) // the grid was checked, and the rates are bounded
	s.Notes = r.Notes
	return s
}

// path is the i-th draw of the lines from one cohort, which is not the youngest, to at least another,
// and the z that it shares with the age effects.
func (m *Model) path(i, from, to int) (lines []line, z []float64) {
	stream := infer.Rand(m.options.Seed, i)
	z, theta := m.posterior.leading(stream), make([]float64, 2*(m.data.last()-from+1))
	m.posterior.fill(theta, 1, from-m.data.first, []*rand.Rand{stream}, [][]float64{z})
	return m.extend(paired(theta), to, infer.Rand(m.options.Seed^futureStreams, i).NormFloat64), z
}

// extend continues lines, which end with the youngest fitted cohort, under the prior.
func (m *Model) extend(lines []line, to int, shock func() float64) []line {
	for born := m.data.last(); born < to; born++ {
		next := m.Prior.next(lines[len(lines)-2], lines[len(lines)-1], shock(), shock())
		const far = 1e3 // keeps an explosive prior finite
		lines = append(lines, line{max(-far, min(next.level, far)), max(-far, min(next.slope, far))})
	}
	return lines
}
