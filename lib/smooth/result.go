package smooth

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Result is what every smooth fit has.
type Result struct {
	surface.Identity
	Notes meta.Notes

	Penalty, YearPenalty float64 // λ across ages and across years
	Dimension            float64 // the effective number of parameters
	Deviance             float64 // for the method Henderson, the weighted sum of squares
	Dispersion           float64 // Pearson's χ² over its degrees of freedom: near 1 if deaths are Poisson
	LogLik               float64 // Poisson, with ln Γ(deaths + 1); NaN for the method Henderson
	AIC, BIC             float64 // Deviance + Dimension times 2, or times ln(cells)

	grid             surface.Grid
	deaths, exposure []float64 // as observed; there are no deaths at ungrouped ages
	logs, errors     []float64 // the fitted log rates, and their standard errors
	modes            []infer.Estimate
	level            float64
}

// solve fits p, whose rows are the first ages of r's grid, and takes the results from it.
func (r *Result) solve(p *problem, o Options, method string, saturated float64) error {
	lambda, dispersion, err := p.fit(o)
	if err != nil {
		return err
	}
	r.Penalty, r.YearPenalty, r.level = lambda[0], lambda[1], o.Level
	r.Dimension, r.Deviance, r.Dispersion = p.dimension, p.deviance, p.dispersion()
	r.LogLik, r.AIC, r.BIC = saturated-p.deviance/2, p.criterion(AIC, lambda, 1), p.criterion(BIC, lambda, 1)
	if o.Method == Henderson {
		r.LogLik = math.NaN()
	}
	for _, year := range p.year.rows {
		for _, age := range p.age.rows {
			r.logs = append(r.logs, p.value(age, year, p.alpha))
			r.errors = append(r.errors, math.Sqrt(dispersion)*p.deviation(age, year, p.covariance))
		}
		if open := len(r.logs); len(p.age.rows) < len(r.grid.Ages) {
			rate := math.NaN()
			if r.observed(open) {
				rate = r.deaths[open] / r.exposure[open]
			}
			r.logs, r.errors = append(r.logs, math.Log(rate)), append(r.errors, math.Sqrt(dispersion/r.deaths[open]))
		}
		r.modes = append(r.modes, p.mode(year, r.grid.Ages[0], dispersion, o.Level))
	}
	r.Notes = r.Notes.State("%s, penalising differences of order %d", method, o.order())
	if o.Penalty == 0 || p.year.size > 1 && o.YearPenalty == 0 {
		r.Notes = r.Notes.State("penalty chosen by %v", o.Criterion)
	}
	if o.Overdispersed {
		r.Notes = r.Notes.State("overdispersion allowed for")
	} else if df := p.observations - int(math.Round(p.dimension)); r.Dispersion > 2 && infer.ChiSquared(p.data.pearson(), df).P < 0.001 {
		r.Notes = r.Notes.Warn("deaths vary over twice as much as Poisson counts, so the intervals are too narrow and " +
			"a chosen penalty too light; set Options.Overdispersed")
	}
	return nil
}

// estimate is the fitted value of a cell, with an interval that is symmetric on the log scale.
func (r *Result) estimate(cell int) infer.Estimate {
	if cell < 0 {
		return infer.Wald(math.NaN(), math.NaN(), r.level)
	}
	return infer.Wald(r.logs[cell], r.errors[cell], r.level).Map(math.Exp)
}

func (r *Result) rates() []float64 {
	rates := make([]float64, len(r.logs))
	for i, v := range r.logs {
		rates[i] = math.Exp(v)
	}
	return rates
}

// label puts country and sex in front of a frame that has the years, which it drops if there are none.
func (r *Result) label(f frame.Frame) frame.Frame {
	if r.grid.FirstYear == 0 && r.grid.LastYear == 0 {
		f = f.Drop(r.grid.Axis.String())
	}
	return r.Tag(f).Noted(r.Notes)
}

// cells has a row for each cell, with the fitted value in the named column.
func (r *Result) cells(fitted string) frame.Frame {
	b := frame.NewBuilder(r.grid.Axis.String(), "age", "age_width", "deaths", "exposure", "mx", fitted, "lower", "upper", "residual")
	ages := surface.Schedule{Age: r.grid.Ages, LastWidth: r.grid.LastWidth}
	for cell := range r.logs {
		e, i := r.estimate(cell), cell%len(ages.Age)
		exposure := r.exposure[cell]
		deaths, mx, residual := e.Value*exposure, math.NaN(), math.NaN()
		if r.deaths != nil {
			if deaths = r.deaths[cell]; r.observed(cell) {
				mx, residual = deaths/exposure, poisson.Residual(deaths, e.Value*exposure)
			}
		}
		b.Add(r.grid.FirstYear+cell/len(ages.Age), ages.Age[i], ages.Width(i), deaths, exposure, mx, e.Value, e.Lower, e.Upper, residual)
	}
	return r.label(b.Frame())
}

func (r *Result) ratesFrame() frame.Frame {
	f := r.cells("fitted")
	rate := f.Label("mx")
	if f = f.Labelled("residual", "Deviance residual"); r.deaths == nil {
		f = f.Drop("mx", "residual")
	}
	return f.Labelled("fitted", rate).Labelled("lower", rate).Labelled("upper", rate)
}

// Summary has one row: country, sex, penalty, year_penalty (across years), dimension, deviance, dispersion,
// loglik, aic and bic.
func (r *Result) Summary() frame.Frame {
	b := frame.NewBuilder("penalty", "year_penalty", "dimension", "deviance", "dispersion", "loglik", "aic", "bic")
	b.Add(r.Penalty, r.YearPenalty, r.Dimension, r.Deviance, r.Dispersion, r.LogLik, r.AIC, r.BIC)
	f := b.Frame()
	if r.grid.FirstYear == r.grid.LastYear {
		f = f.Drop("year_penalty")
	}
	return r.Tag(f).Noted(r.Notes)
}

// A Model is smooth death rates by age.
type Model struct{ Result }

// Rate is the smooth death rate at an age, NaN outside the ages of the fit.
func (m *Model) Rate(age int) infer.Estimate { return m.estimate(m.grid.Index(age, m.grid.FirstYear)) }

// ModalAge is the commonest age at death past childhood under the smooth rates (Ouellette and Bourbeau 2011),
// with its interval by the delta method. It is NaN if the density of deaths has no peak within the ages.
func (m *Model) ModalAge() infer.Estimate { return m.modes[0] }

// Schedule is the smooth rates, to build a life table from.
func (m *Model) Schedule() surface.Schedule {
	return surface.Schedule{Identity: m.Identity, Notes: m.Notes, Axis: m.grid.Axis, Year: m.grid.FirstYear,
		Age: surface.Span(m.grid.Ages[0], m.grid.Ages[len(m.grid.Ages)-1]), LastWidth: m.grid.LastWidth, Mx: m.rates()}
}

// Frame has the columns country, sex, year (or cohort), age, age_width, deaths, exposure, the observed mx,
// the fitted rate with its band from lower to upper, and the deviance residual. After [Ungroup] the
// deaths are those fitted, and there is no mx or residual.
func (m *Model) Frame() frame.Frame { return m.ratesFrame() }

// A SurfaceModel is smooth death rates by age and year.
type SurfaceModel struct{ Result }

// Rate is the smooth death rate of a cell, NaN outside the fit.
func (m *SurfaceModel) Rate(age, year int) infer.Estimate { return m.estimate(m.grid.Index(age, year)) }

// Fitted is the smooth rates, for life tables, rates of improvement or a forecast.
func (m *SurfaceModel) Fitted() *surface.Surface {
	s, err := surface.FromRates(m.Identity, m.grid, m.rates())
	if err != nil { // as for the zero model; a nil surface fails its Check
		return nil
	}
	s.Notes = m.Notes
	return s
}

// ModalAges has [Model.ModalAge] for each year: country, sex, year (or cohort), mode, se, lower and upper.
func (m *SurfaceModel) ModalAges() frame.Frame {
	b := frame.NewBuilder(m.grid.Axis.String(), "mode", "se", "lower", "upper")
	for j, e := range m.modes {
		b.Add(m.grid.FirstYear+j, e.Value, e.SE, e.Lower, e.Upper)
	}
	const label = "Modal age at death (years)"
	return m.label(b.Frame()).Labelled("mode", label).Labelled("lower", label).Labelled("upper", label)
}

// Frame has the columns of [Model.Frame].
func (m *SurfaceModel) Frame() frame.Frame { return m.ratesFrame() }

// String gives the population, the penalty and the effective dimension.
func (r *Result) String() string {
	return fmt.Sprintf("%v, smoothed with λ = %.4g across ages to %.1f parameters", r.Identity, r.Penalty, r.Dimension)
}
