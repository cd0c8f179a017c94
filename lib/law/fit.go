package law

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// Options steer [Fit].
type Options struct {
	// Central gives single years of age the law's central death [Rate], as wider groups have, in place
	// of the hazard at mid-year.
	Central bool
	Level   float64 // the coverage of intervals; 0 means 0.95
}

// A Model is a law fitted to deaths and exposures. The embedded fit has the parameters, LogLik, AIC,
// BIC (whose n is the number of age groups), profiles and notes.
type Model struct {
	surface.Identity
	*infer.Fit `keep:"data"`
	Family     Family
	Law        Distribution // the fitted law: for instance a [Kannisto], if the family is Kannisto's
	Origin     float64

	Deviance   float64 // twice the log-likelihood short of a perfect fit
	Dispersion float64 // Pearson's χ² over its degrees of freedom: near 1 if deaths are Poisson about the law

	data    surface.Schedule
	options Options
}

// Fit estimates a law by maximum likelihood, taking the deaths of each age group as Poisson with mean
// exposure × rate. The log-likelihood is complete, with ln Γ(deaths + 1), and deaths may be fractional.
//
// The rate of a single year of age x is the hazard at x + ½, as in the HMD. That of a wider or open
// group is the law's central death [Rate]. Groups with no deaths count; those with no exposure, or
// with missing numbers, are left out with a warning.
func Fit(s surface.Schedule, family Family, opts *Options) (*Model, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	if err := s.Check(surface.Counts); err != nil {
		return nil, err
	}
	notes, err := s.Vet()
	if err != nil {
		return nil, err
	}
	m := &Model{Identity: s.Identity, Family: family, Origin: family.Origin(float64(s.Age[0])), data: s, options: o}
	cells, saturated := m.cells()
	guess, ok := m.guess(cells)
	if !ok {
		return nil, fmt.Errorf("law: %v has no deaths with exposure at ages %s; choose other ages", s, m.ages())
	}
	var failure error
	for guess.start = range max(family.starts, 1) {
		problem, err := family.Problem(guess, func(l Law) float64 { return saturated - m.deviance(l, cells)/2 })
		if err != nil {
			return nil, err
		}
		problem.Observations, problem.Notes = len(cells), notes
		if fit, err := infer.Maximise(problem, &infer.Options{Level: o.Level}); err != nil {
			failure = err
		} else if m.Fit == nil || fit.LogLik > m.LogLik+1e-4 {
			m.Fit = fit
		}
	}
	if m.Fit == nil {
		return nil, fmt.Errorf("law: fitting %s to %v at ages %s: %w", family.Name, s, m.ages(), failure)
	}
	if len(cells) < m.Free {
		return nil, fmt.Errorf("law: %s has %d parameters, but %v has data for only %d age groups; choose more ages",
			family.Name, m.Free, s, len(cells))
	}
	m.Law = family.Law(m.Origin, m.Values)
	m.assess(cells)
	return m, nil
}

// cells lists the age groups that have data, with the log-likelihood of a perfect fit to them.
func (m *Model) cells() (cells []int, saturated float64) {
	for i, d := range m.data.Deaths {
		if !m.observed(i) {
			continue
		}
		cells = append(cells, i)
		saturated += poisson.Saturated(d)
	}
	return cells, saturated
}

func (m *Model) observed(i int) bool { return m.data.Exposure[i] > 0 && m.data.Deaths[i] >= 0 }

// guess regresses the log rates on age, weighting by deaths. It fails if there are none.
func (m *Model) guess(cells []int) (Guess, bool) {
	var ages, logRates, deaths []float64
	for _, i := range cells {
		if d := m.data.Deaths[i]; d > 0 {
			ages, deaths = append(ages, m.middle(i)), append(deaths, d)
			logRates = append(logRates, math.Log(d/m.data.Exposure[i]))
		}
	}
	g := Guess{data: &m.data, Origin: m.Origin, Age: stat.Mean(ages, deaths), Hazard: math.Exp(stat.Mean(logRates, deaths))}
	if _, slope := stat.LinearRegression(ages, logRates, deaths, false); len(ages) > 1 && math.Abs(slope) < 1 {
		g.Slope = slope
	}
	if m.data.Open() { // a hazard that falls for ever would give the open group no rate
		g.Slope = max(g.Slope, 0)
	}
	return g, len(ages) > 0
}

// middle is the middle age of the i-th group, or two years into an open one.
func (m *Model) middle(i int) float64 {
	if width := m.data.Width(i); !math.IsInf(width, 1) {
		return float64(m.data.Age[i]) + width/2
	}
	return float64(m.data.Age[i]) + 2
}

// ages is, for instance, "80-110+".
func (m *Model) ages() string {
	last := len(m.data.Age) - 1
	if m.data.Open() {
		return fmt.Sprintf("%d-%d+", m.data.Age[0], m.data.Age[last])
	}
	return fmt.Sprintf("%d-%g", m.data.Age[0], float64(m.data.Age[last])+m.data.Width(last)-1)
}

// rate is the death rate of an age group under a law, by the convention of the fit.
func (m *Model) rate(l Law, age int, width float64) float64 {
	if width == 1 && !m.options.Central {
		return l.Hazard(float64(age) + 0.5)
	}
	return Rate(l, float64(age), width)
}

func (m *Model) expected(l Law, i int) float64 {
	return m.data.Exposure[i] * m.rate(l, m.data.Age[i], m.data.Width(i))
}

func (m *Model) deviance(l Law, cells []int) float64 {
	sum := 0.0
	for _, i := range cells {
		sum += poisson.Deviance(m.data.Deaths[i], m.expected(l, i))
	}
	return sum
}

// assess measures the fit and writes its notes.
func (m *Model) assess(cells []int) {
	m.Deviance, m.Dispersion = m.deviance(m.Law, cells), math.NaN()
	link := "with the hazard at mid-year for single ages and the central death rate for wider groups"
	if m.options.Central {
		link = "with the law's central death rate for every age group"
	}
	m.Notes = m.Notes.State("Poisson likelihood at ages %s, %s", m.ages(), link).
		State("the parameters of %s refer to age %g", m.Family.Name, m.Origin)
	if left := len(m.data.Age) - len(cells); left > 0 {
		m.Notes = m.Notes.Warn("%d of %d age groups have no exposure or are missing, and are left out", left,
			len(m.data.Age))
	}
	if m.data.Age[0] == 0 && math.Abs(m.rate(m.Law, 0, m.data.Width(0))/Rate(m.Law, 0, m.data.Width(0))-1) > 0.1 {
		m.Notes = m.Notes.Warn("the hazard falls too fast in infancy for its value at mid-year to stand for the year, so " +
			"survival and life expectancy from birth are off; for those, set Options.Central")
	}
	pearson, df := 0.0, len(cells)-m.Free
	for _, i := range cells {
		if e := m.expected(m.Law, i); e > 0 {
			pearson += (m.data.Deaths[i] - e) * (m.data.Deaths[i] - e) / e
		}
	}
	if df > 0 {
		m.Dispersion = pearson / float64(df)
	}
	if m.Dispersion > 2 && infer.ChiSquared(pearson, df).P < 0.001 {
		m.Notes = m.Notes.Warn("deaths vary about the law %.1f times as much as Poisson "+
			"counts, so its intervals are too narrow",
			m.Dispersion)
	}
}

// String names the law and the data, with the estimates.
func (m *Model) String() string {
	return fmt.Sprintf("%s, %v, ages %s: log-likelihood %.2f, AIC %.2f\n%v",
		m.Family.Name, m.data, m.ages(), m.LogLik, m.AIC, m.Parameters())
}

// positive estimates a positive function of the law, with an interval that is symmetric on the log scale.
func (m *Model) positive(g func(Distribution) float64) infer.Estimate {
	return m.Delta(func(theta []float64) float64 { return math.Log(g(m.Family.Law(m.Origin, theta))) }).Map(math.Exp)
}

// Hazard is the fitted hazard at an exact age, with its interval by the delta method on the log scale.
func (m *Model) Hazard(age float64) infer.Estimate {
	return m.positive(func(l Distribution) float64 { return l.Hazard(age) })
}

// Expectancy is the mean of the years left at an exact age, with its interval as for [Model.Hazard].
func (m *Model) Expectancy(age float64) infer.Estimate {
	return m.positive(func(l Distribution) float64 { return l.Expectancy(age) })
}

// Frame has a row for each age group: country, sex, law, age, age_width, deaths, exposure, the observed
// mx, the fitted rate with its band from lower to upper, and the deviance residual.
func (m *Model) Frame() frame.Frame {
	b := frame.NewBuilder("law", "age", "age_width", "deaths", "exposure", "mx", "fitted", "lower", "upper", "residual")
	for i, age := range m.data.Age {
		deaths, exposure, width := m.data.Deaths[i], m.data.Exposure[i], m.data.Width(i)
		e := m.positive(func(l Distribution) float64 { return m.rate(l, age, width) })
		mx, residual := math.NaN(), math.NaN()
		if m.observed(i) {
			mx = deaths / exposure
			residual = poisson.Residual(deaths, e.Value*exposure)
		}
		b.Add(m.Family.Name, age, width, deaths, exposure, mx, e.Value, e.Lower, e.Upper, residual)
	}
	return m.labelled(b.Frame()).Labelled("residual", "Deviance residual")
}

// Predict has the fitted rates of the single ages from first to last, which may lie beyond the data:
// country, sex, law, age, fitted, lower and upper.
func (m *Model) Predict(first, last int) frame.Frame {
	if first > last || first < 0 || last > 1000 {
		return frame.Failed(fmt.Errorf("law: cannot predict ages %d to %d; give a rising range within 0 to 1000",
			first, last))
	}
	b := frame.NewBuilder("law", "age", "fitted", "lower", "upper")
	for age := first; age <= last; age++ {
		e := m.positive(func(l Distribution) float64 { return m.rate(l, age, 1) })
		b.Add(m.Family.Name, age, e.Value, e.Lower, e.Upper)
	}
	return m.labelled(b.Frame())
}

func (m *Model) labelled(f frame.Frame) frame.Frame {
	rate := f.Label("mx")
	return m.Tag(f).Noted(m.Notes).Labelled("fitted", rate).Labelled("lower", rate).Labelled("upper", rate)
}
