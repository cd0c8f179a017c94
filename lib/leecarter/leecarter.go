// Package leecarter fits and forecasts the model of Lee and Carter (1992),
//
//	ln m(x,t) = a(x) + b(x)·k(t),  with Σb = 1 and Σk = 0.
//
// [Fit] estimates it, [Model.Forecast] carries k forward as a random walk, and [Model.Bootstrap]
// adds the uncertainty of the parameters. A forecast is a [surface.Ensemble], so life tables and
// population projections take it as it is. Ages may be single or grouped, and years may come in
// steps, as 1950, 1955, … do. [FitBMS] also chooses the years to fit.
//
// [Forecast] and [Bootstrap] serve the other models too, under the names of package ensemble.
//
// References: Lee and Carter (1992), Journal of the American Statistical Association 87, 659-671;
// Lee and Miller (2001), Demography 38, 537-549; Brouhns, Denuit and Vermunt (2002), Insurance:
// Mathematics and Economics 31, 373-393.
package leecarter

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/internal/predictor"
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
	// It needs only rates, but in a year with data every one must be positive.
	SVD
	// SVDDeaths is SVD with each k then matched to the year's total deaths (Lee and Carter).
	SVDDeaths
	// SVDExpectancy is SVD with each k then matched to the year's life expectancy at the first age,
	// e0 where ages start at birth (Lee and Miller).
	SVDExpectancy
	// SVDPoisson is SVD with each k then refitted by Poisson likelihood (Booth, Maindonald and Smith).
	SVDPoisson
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
	case SVDPoisson:
		return "SVD, k refitted by Poisson likelihood"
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

	data *predictor.Cells
}

// Fit estimates the model on every age and year of s. Select them first, as in
// s.Years(1950, 2012).Ages(0, 100), or pool the oldest with s.OpenAt(100).
func Fit(s *surface.Surface, opts *Options) (*Model, error) {
	var method Method
	if opts != nil {
		method = opts.Method
	}
	if method < Poisson || method > SVDPoisson {
		return nil, fmt.Errorf("leecarter: %v is unknown; choose Poisson, SVD, SVDDeaths, SVDExpectancy or SVDPoisson", method)
	}
	data, err := predictor.Read(s)
	if err != nil {
		return nil, fmt.Errorf("leecarter: %w", err)
	}
	if !s.HasCounts() && method != SVD && method != SVDExpectancy {
		return nil, fmt.Errorf("leecarter: %v has only rates, and a fit by %v needs deaths and exposures; "+
			"use Options{Method: SVD}", s.Identity, method)
	}
	p, err := estimate(data, method, nil)
	if err != nil {
		return nil, err
	}
	m := &Model{Identity: s.Identity, Method: method, data: data,
		Notes: s.Notes.State("Lee-Carter by %v, %d-%d; Σb = 1, Σk = 0", method, s.FirstYear(), s.LastYear()),
		Ages:  slices.Clone(data.Ages), Years: surface.Span(data.FirstYear, data.LastYear), A: p.a, B: p.b, K: p.k}
	m.score(p)
	m.diagnose(p)
	return m, nil
}

// parameters are one estimate of the model.
type parameters struct {
	a, b, k   []float64
	converged bool

	logs, expected []float64 // by cell: the observed log rates and the expected deaths, if the fit had need of them
}

func (m *Model) parameters() parameters { return parameters{a: m.A, b: m.B, k: m.K} }

// logRate is the fitted ln m of the i-th age in the j-th year.
func (p parameters) logRate(i, j int) float64 { return p.a[i] + p.b[i]*p.k[j] }

func (p parameters) term() predictor.Term {
	return predictor.Term{Loading: "b", Index: "k", B: p.b, K: p.k}
}

func (p parameters) estimate() predictor.Estimate {
	return predictor.Estimate{A: p.a, Period: []predictor.Term{p.term()}, Converged: p.converged}
}

func (m *Model) fit() *predictor.Fit {
	return predictor.Fit{Estimate: m.parameters().estimate(), Data: m.data}.With("leecarter", m.Identity, m.Notes)
}

// estimate fits by a method. The Poisson search begins at start, if there is one.
func estimate(data *predictor.Cells, method Method, start *parameters) (p parameters, err error) {
	if method == Poisson {
		p, err = fitPoisson(data, start)
	} else {
		p, err = fitSVD(data)
	}
	if err != nil {
		return p, err
	}
	if !p.term().SumToOne() {
		return p, fmt.Errorf("leecarter: in %v, rising and falling ages cancel, so b cannot sum to 1; fit other ages or years",
			data.Identity)
	}
	switch method {
	case SVDDeaths, SVDExpectancy:
		err = matchIndex(data, method, p)
	case SVDPoisson:
		refitIndex(data, p)
	}
	p.term().Centre(p.a)
	return p, err
}

// Fitted is the surface of fitted rates.
func (m *Model) Fitted() *surface.Surface { return m.fit().Fitted() }
