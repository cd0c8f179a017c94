// Package leecarter fits and forecasts the model of Lee and Carter (1992),
//
//	ln m(x,t) = a(x) + b(x)·k(t),  with Σb = 1 and Σk = 0.
//
// [Fit] estimates it, [Model.Forecast] carries k forward as a random walk, and [Model.Bootstrap]
// adds the uncertainty of the parameters. A forecast is a [surface.Ensemble], so life tables and
// population projections take it as it is. Ages may be single or grouped.
//
// References: Lee and Carter (1992), Journal of the American Statistical Association 87, 659-671;
// Lee and Miller (2001), Demography 38, 537-549; Brouhns, Denuit and Vermunt (2002), Insurance:
// Mathematics and Economics 31, 373-393.
package leecarter

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Method is a way to estimate a, b and k.
type Method int

const (
	// Poisson maximises the likelihood of deaths that are Poisson with mean exposure·m (Brouhns,
	// Denuit and Vermunt). Cells without deaths count; missing and unexposed cells are left out.
	Poisson Method = iota
	// SVD takes a as the mean log rate, and b and k from the first singular vectors of what is left.
	// It needs only rates, but every one must be positive.
	SVD
	// SVDDeaths is SVD with each k then matched to the year's total deaths (Lee and Carter).
	SVDDeaths
	// SVDExpectancy is SVD with each k then matched to the year's life expectancy at the first age,
	// e0 where ages start at birth (Lee and Miller).
	SVDExpectancy
)

// String describes the method.
func (m Method) String() string {
	switch m {
	case Poisson:
		return "Poisson likelihood"
	case SVD:
		return "SVD, k unadjusted"
	case SVDDeaths:
		return "SVD, k matched to deaths"
	case SVDExpectancy:
		return "SVD, k matched to life expectancy"
	}
	return fmt.Sprintf("Method(%d)", int(m))
}

// Options choose how to fit.
type Options struct {
	Method Method // Poisson by default
}

// A Model is a fitted Lee-Carter model.
type Model struct {
	surface.Identity
	Notes  meta.Notes
	Method Method

	Ages, Years []int
	A, B        []float64 // by age
	K           []float64 // by year; NaN in a year without data

	// The Poisson statistics of the fitted rates, whatever the method, and NaN without deaths and
	// exposures. LogLik includes ln Γ(deaths + 1), fractional deaths unrounded.
	Deviance, LogLik, AIC, BIC float64
	// Dispersion is the deviance per degree of freedom: about 1 if chance explains the misfit.
	Dispersion float64
	// Explained is the share of the variance of the log rates about each age's mean that the model
	// accounts for, over the cells with a positive rate.
	Explained float64

	data *cells
}

// Fit estimates the model on every age and year of s. Select them first, as in
// s.Years(1950, 2012).Ages(0, 100), or pool the oldest with s.OpenAt(100).
func Fit(s *surface.Surface, opts *Options) (*Model, error) {
	var method Method
	if opts != nil {
		method = opts.Method
	}
	if method < Poisson || method > SVDExpectancy {
		return nil, fmt.Errorf("leecarter: %v is unknown; choose Poisson, SVD, SVDDeaths or SVDExpectancy", method)
	}
	data, err := readCells(s, method)
	if err != nil {
		return nil, err
	}
	p, err := estimate(data, method, nil)
	if err != nil {
		return nil, err
	}
	m := &Model{Identity: s.Identity, Method: method, data: data,
		Notes: s.Notes.State("Lee-Carter by %v, %d-%d; Σb = 1, Σk = 0", method, s.FirstYear(), s.LastYear()),
		Ages:  slices.Clone(data.Ages), Years: surface.Span(data.FirstYear, data.LastYear), A: p.a, B: p.b, K: p.k}
	m.score()
	m.diagnose(p.converged)
	return m, nil
}

// parameters are one estimate of the model.
type parameters struct {
	a, b, k   []float64
	converged bool
}

func (m *Model) parameters() parameters { return parameters{a: m.A, b: m.B, k: m.K} }

// logRate is the fitted ln m of the i-th age in the j-th year.
func (p parameters) logRate(i, j int) float64 { return p.a[i] + p.b[i]*p.k[j] }

// rate is exp(logRate), kept finite and positive where a degenerate b would carry it out of range.
func rate(logRate float64) float64 {
	const bound = 300
	if math.Abs(logRate) > bound {
		logRate = math.Copysign(bound, logRate)
	}
	return math.Exp(logRate)
}

// estimate fits by a method. The Poisson search begins at start, if there is one.
func estimate(data *cells, method Method, start *parameters) (p parameters, err error) {
	if method == Poisson {
		p, err = fitPoisson(data, start)
	} else {
		p, err = fitSVD(data)
	}
	if err != nil {
		return p, err
	}
	total := floats.Sum(p.b)
	if !(math.Abs(total) > 1e-9*floats.Norm(p.b, 1)) {
		return p, fmt.Errorf("leecarter: in %v, rising and falling ages cancel, so b cannot sum to 1; fit other ages or years",
			data.Identity)
	}
	floats.Scale(1/total, p.b)
	floats.Scale(total, p.k)
	if method == SVDDeaths || method == SVDExpectancy {
		err = matchIndex(data, method, p)
	}
	known := slices.DeleteFunc(slices.Clone(p.k), math.IsNaN)
	centre := floats.Sum(known) / float64(len(known))
	floats.AddConst(-centre, p.k)
	floats.AddScaled(p.a, centre, p.b)
	return p, err
}

// Fitted is the surface of fitted rates.
func (m *Model) Fitted() *surface.Surface {
	p, rates := m.parameters(), make([]float64, 0, m.data.Size())
	for j := range m.K {
		for i := range m.A {
			rates = append(rates, rate(p.logRate(i, j)))
		}
	}
	return newSurface(m.Identity, m.Notes, m.data.Grid, rates)
}

// newSurface wraps rates made by [rate] on a checked grid, which FromRates has no cause to refuse.
func newSurface(id surface.Identity, notes meta.Notes, g surface.Grid, rates []float64) *surface.Surface {
	s, err := surface.FromRates(id, g, rates)
	if err == nil {
		s.Notes = notes
	}
	return s
}
