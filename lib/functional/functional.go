// Package functional fits the functional model of Hyndman and Ullah (2007). Each year's log rates are
// smoothed over age, and the curves are then decomposed as
//
//	ln m(x,t) = a(x) + b₁(x)·k₁(t) + … + b₆(x)·k₆(t) + e(x,t),
//
// where a is their mean and the b are their orthonormal principal components. Each score k is forecast
// on its own. Package coherent has the product-ratio form, for several populations.
//
// Reference: Hyndman and Ullah (2007), Computational Statistics and Data Analysis 51, 4942-4956.
package functional

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Options choose how to fit.
type Options struct {
	Terms      int  // 6 by default; fewer are fitted if the ages or years allow no more
	Unsmoothed bool // take the rates as they are, as is always done without deaths and exposures
}

// A Model is a fitted functional model.
type Model struct {
	surface.Identity
	Notes meta.Notes

	Ages, Years []int
	A           []float64   // by age
	B, K        [][]float64 // for each term, by age and by year; k is NaN in a year without data
	Shares      []float64   // of the variance of the curves about their mean, for each term

	parts predictor.Fit
}

// Fit estimates the model on every age and year of s. Smoothing allows zero and missing cells.
func Fit(s *surface.Surface, opts *Options) (*Model, error) {
	return memo.Do("functional.Fit", func() (*Model, error) { return fitCurves(s, opts) }, s, opts)
}

func fitCurves(s *surface.Surface, opts *Options) (*Model, error) {
	o := *cmp.Or(opts, &Options{})
	if o.Terms < 0 {
		return nil, fmt.Errorf("functional: Terms is %d; choose at least 1", o.Terms)
	}
	data, err := predictor.Read(s)
	if err != nil {
		return nil, fmt.Errorf("functional: %w", err)
	}
	curves, notes, err := data.Curves(!o.Unsmoothed)
	if err != nil {
		return nil, fmt.Errorf("functional: %w", err)
	}
	centred := curves.Clone()
	m := &Model{Identity: s.Identity, Ages: slices.Clone(data.Ages), Years: surface.Span(data.FirstYear, data.LastYear), A: centred.Centre()}
	terms, err := centred.Components(min(cmp.Or(o.Terms, 6), len(curves.Present())-1))
	if err != nil {
		return nil, fmt.Errorf("functional: for %v, %w; choose other ages and years", s.Identity, err)
	}
	for _, t := range terms {
		known := slices.DeleteFunc(slices.Clone(t.K), func(k float64) bool { return !predictor.Known(k) })
		m.B, m.K, m.Shares = append(m.B, t.B), append(m.K, t.K), append(m.Shares, floats.Dot(known, known)/centred.Squares())
	}
	m.Notes = s.Notes.State("Hyndman-Ullah with %d terms, %d-%d", len(terms), data.FirstYear, data.LastYear).With(notes)
	m.parts = predictor.Fit{Data: data, Estimate: predictor.Estimate{A: m.A, Period: predictor.Numbered(terms, "b", "k", predictor.Chosen)}}
	m.parts.CountErrors(curves)
	return m, nil
}

func (m *Model) fit() *predictor.Fit { return m.parts.With("functional", m.Identity, m.Notes) }

// Fitted is the surface of fitted rates.
func (m *Model) Fitted() *surface.Surface { return m.fit().Fitted() }

// Frame has a row for each cell: country, sex, year, age, age_width, the observed mx and the fitted.
func (m *Model) Frame() frame.Frame { return m.fit().Frame() }

// Parameters has the columns of Lee-Carter's, for a, b1, k1 and so on, without standard errors.
func (m *Model) Parameters() frame.Frame { return m.fit().Parameters(nil) }

// Residuals has the columns country, sex, year, age, age_width, cohort and residual, which is
// ln(observed/fitted), and missing where there are no deaths.
func (m *Model) Residuals() frame.Frame { return m.fit().LogResidualFrame() }

// Forecast simulates the rates up to lastYear. By default each score is an ARIMA model of chosen order.
// A path also has the error of a, and in each year the curve e of a fitted year picked at random. The
// paper's intervals are for observed rates, and so also count what ForecastOptions.Noise adds.
func (m *Model) Forecast(lastYear int, opts *ensemble.ForecastOptions) (*ensemble.Forecast, error) {
	return leecarter.NewForecast(m.fit(), lastYear, opts)
}
