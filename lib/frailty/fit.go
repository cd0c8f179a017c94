package frailty

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Options change a fit.
type Options struct {
	FreePower bool // estimate P instead of holding it at 1
	LastAge   int  // the last age fitted, 98 by default
}

// A Model is a [Law] fitted to one schedule.
type Model struct {
	surface.Identity
	Notes meta.Notes
	Law   Law

	// The Poisson statistics. LogLik includes ln Γ(deaths + 1), fractional deaths unrounded.
	Deviance, LogLik, AIC, BIC float64
	// Dispersion is the deviance per degree of freedom. Standard errors are scaled by its square root.
	Dispersion float64

	fit  *infer.Fit `keep:"data"`
	data []cell
}

type cell struct{ age, deaths, exposure float64 }

// Fit estimates m80, r, σ² and perhaps P by Poisson likelihood, from deaths and exposures at ages 80
// and over. One cohort says little about σ², so pool many, as in
// s.ByCohort().Years(1870, 1900).Pooled().
func Fit(s surface.Schedule, opts *Options) (*Model, error) {
	o := *cmp.Or(opts, &Options{})
	o.LastAge = cmp.Or(o.LastAge, lastTrusted)
	if err := s.Check(surface.Counts, surface.SingleAges, surface.Plausible); err != nil {
		return nil, fmt.Errorf("frailty: %w", err)
	}
	rates, err := ratesFrom80(s, o.LastAge)
	if err != nil {
		return nil, err
	}
	m, saturated := &Model{Identity: s.Identity}, 0.0
	for i, age := range s.Age {
		if age < firstAge || age > o.LastAge || s.Width(i) != 1 || !(s.Exposure[i] > 0 && s.Deaths[i] >= 0) {
			continue
		}
		m.data = append(m.data, cell{float64(age), s.Deaths[i], s.Exposure[i]})
		saturated += poisson.Saturated(s.Deaths[i])
	}
	if len(m.data) < 6 {
		return nil, fmt.Errorf("frailty: %v has data at %d ages in 80-%d; a fit needs at least 6", s, len(m.data), o.LastAge)
	}

	power := infer.Positive("power", 1)
	power.Fixed = !o.FreePower
	lawOf := func(theta []float64) Law { return Law{M80: theta[0], R: theta[1], Variance: theta[2], Power: theta[3]} }
	m.fit, err = infer.Maximise(infer.Problem{
		Parameters: []infer.Parameter{
			infer.Positive("m80", rates[0]), infer.Real("r", 0.1), infer.NonNegative("variance", 0.1), power},
		LogLik:       func(theta []float64) float64 { return saturated - deviance(lawOf(theta), m.data)/2 },
		Observations: len(m.data),
		Notes:        s.Notes.State("gamma-frailty fit to ages 80-%d; standard errors scaled by the dispersion", o.LastAge),
	}, nil)
	if err != nil {
		return nil, fmt.Errorf("frailty: fitting %v: %w; pool more cohorts", s, err)
	}
	m.Notes, m.Law, m.LogLik, m.AIC, m.BIC = m.fit.Notes, lawOf(m.fit.Values), m.fit.LogLik, m.fit.AIC, m.fit.BIC
	m.Deviance = deviance(m.Law, m.data)
	m.Dispersion = m.Deviance / float64(len(m.data)-m.fit.Free)
	return m, nil
}

func deviance(law Law, data []cell) (total float64) {
	for _, c := range data {
		total += poisson.Deviance(c.deaths, c.exposure*law.Hazard(c.age))
	}
	return total
}

// Estimate is the parameter "m80", "r", "variance" or "power" with its 95% Wald interval, cut at zero
// for all but r. It is all NaN for any other name.
func (m *Model) Estimate(name string) infer.Estimate {
	e := m.fit.Estimate(name)
	if e = infer.Wald(e.Value, e.SE*math.Sqrt(m.Dispersion), 0); name != "r" {
		e.Lower = max(e.Lower, 0)
	}
	return e
}

// Parameters has the columns country, sex, parameter, estimate, se, lower and upper.
func (m *Model) Parameters() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	for _, name := range m.fit.Names[:m.fit.Free] {
		e := m.Estimate(name)
		b.Add(name, e.Value, e.SE, e.Lower, e.Upper)
	}
	return m.Tag(b.Frame()).Noted(m.Notes)
}

// Frame has a row for each age fitted: country, sex, age, deaths, exposure, the observed mx, the
// fitted, and the baseline hazard at frailty 1.
func (m *Model) Frame() frame.Frame {
	b := frame.NewBuilder("age", "deaths", "exposure", "mx", "fitted", "baseline")
	for _, c := range m.data {
		b.Add(int(c.age), c.deaths, c.exposure, c.deaths/c.exposure, m.Law.Hazard(c.age), m.Law.Baseline(c.age))
	}
	return m.Tag(b.Frame()).Noted(m.Notes)
}
