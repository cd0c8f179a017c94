// Package coherent forecasts several populations together, so that their rates do not drift apart:
// both sexes of a country, or a group of countries. Each population's log rates are
//
//	ln m(x,t) = a(x) + Σ B(x)·K(t) + Σ b(x)·k(t),
//
// where the terms B·K are the group's and carry the trend, and its own k revert to a mean.
// [LiLee] and [ProductRatio] take a keyed set of populations and return one of models. Forecast them
// with one seed, and the i-th paths of all share their K, so that gaps and joint lives come out right.
package coherent

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Model is one population's part in a coherent fit.
type Model struct {
	surface.Identity
	Notes meta.Notes

	Ages, Years []int
	A           []float64   // by age
	B, K        [][]float64 // for each term, by age and by year; the group's come first
	Common      int         // the number of the group's terms

	// The shares of the variance of the population's log rates about their mean that the group's terms
	// account for, and that all terms do. If the first is low, it does not belong in the group.
	ExplainedCommon, Explained float64

	parts predictor.Fit
}

// A member is a population's data on the years that its group shares.
type member struct {
	data   *predictor.Cells
	curves predictor.Curves
	notes  meta.Notes
	model  *Model
}

// gather cuts the populations to the years that all have, and takes their log rates.
func gather(group many.Set[*surface.Surface], smooth bool) (set many.Set[*member], err error) {
	if group, err = many.Map(group, func(s *surface.Surface) (*surface.Surface, error) { return s, s.Check(surface.Periods) }); err != nil {
		return set, err
	}
	all := group.Values()
	g := all[0].Grid()
	first, last := g.FirstYear, g.LastYear
	for _, s := range all {
		if own := s.Grid(); !slices.Equal(own.Ages, g.Ages) || max(own.LastWidth, 1) != max(g.LastWidth, 1) {
			return set, fmt.Errorf("the ages differ between %v and %v; give all the same, with Ages or OpenAt", all[0], s)
		}
		first, last = max(first, s.FirstYear()), min(last, s.LastYear())
	}
	if last-first < 2 {
		return set, fmt.Errorf("the populations share fewer than 3 years: one starts in %d and one ends in %d; leave some out", first, last)
	}
	set, err = many.Map(group, func(s *surface.Surface) (m *member, err error) {
		m = &member{}
		if m.data, err = predictor.Read(s.Years(first, last)); err != nil {
			return nil, err
		}
		m.curves, m.notes, err = m.data.Curves(smooth)
		if m.notes = s.Notes.With(m.notes); s.LastYear() > last {
			m.notes = m.notes.Warn("%v: the years after %d are left out, as not all of the group have them", s.Identity, last)
		}
		return m, err
	})
	if err != nil {
		return set, err
	}
	members := set.Values()
	if len(members) < 2 {
		return set, fmt.Errorf("a coherent fit needs at least 2 populations, and there is only %v; give both sexes, or more countries", members[0].data.Identity)
	}
	for j := range last - first + 1 {
		if slices.ContainsFunc(members, func(m *member) bool { return m.curves[j] == nil }) {
			for _, m := range members {
				if m.curves[j] != nil {
					m.notes = m.notes.State("years that any of the group lacks are left out")
				}
				m.curves[j] = nil
			}
		}
	}
	if n := len(members[0].curves.Present()); n < 3 {
		return set, fmt.Errorf("the populations all have data in only %d years; give at least 3", n)
	}
	return set, nil
}

// meanCurves is the mean of the members' log rates.
func meanCurves(members []*member) predictor.Curves {
	mean := members[0].curves.Clone()
	for j, curve := range mean {
		for i := range curve {
			for _, m := range members[1:] {
				curve[i] += m.curves[j][i]
			}
			curve[i] /= float64(len(members))
		}
	}
	return mean
}

// finish makes each member's model of its terms, the common ones first.
func (m *member) finish(method string, group []*member, common, own []predictor.Term) {
	rest, data := m.curves.Clone(), m.data
	model := &Model{Identity: data.Identity, Ages: slices.Clone(data.Ages), Years: surface.Span(data.FirstYear, data.LastYear),
		A: rest.Centre(), Common: len(common)}
	total := rest.Squares()
	rest.Remove(common...)
	model.ExplainedCommon = 1 - rest.Squares()/total
	rest.Remove(own...)
	model.Explained = 1 - rest.Squares()/total
	terms := slices.Concat(common, own)
	for t := range terms {
		terms[t].B, terms[t].K = slices.Clone(terms[t].B), slices.Clone(terms[t].K)
		model.B, model.K = append(model.B, terms[t].B), append(model.K, terms[t].K)
	}
	model.parts = predictor.Fit{Data: data, Estimate: predictor.Estimate{A: model.A, Period: terms}}
	model.Notes = m.notes.State("%s for %d populations, %d-%d", method, len(group), data.FirstYear, data.LastYear)
	for _, other := range group { // the common terms rest on the data of all
		model.Notes = model.Notes.With(meta.Notes{Sources: other.notes.Sources})
	}
	m.model = model
}

// models is the set of the members' models, or of an error.
func models(set many.Set[*member], err error) (many.Set[*Model], error) {
	if err != nil {
		err = fmt.Errorf("coherent: %w", err)
		return many.New[*Model](frame.Failed(err), nil), err
	}
	return many.Each(set, func(m *member) *Model { return m.model }), nil
}

func (m *Model) fit() *predictor.Fit { return m.parts.With("coherent", m.Identity, m.Notes) }

// Fitted is the surface of fitted rates.
func (m *Model) Fitted() *surface.Surface { return m.fit().Fitted() }

// Frame has a row for each cell: country, sex, year, age, age_width, the observed mx and the fitted.
func (m *Model) Frame() frame.Frame { return m.fit().Frame() }

// Parameters has the columns of Lee-Carter's, without standard errors. B and K are the group's, and a,
// b and k the population's own; they are numbered in a product-ratio fit.
func (m *Model) Parameters() frame.Frame { return m.fit().Parameters(nil) }

// Residuals has the columns country, sex, year, age, age_width, cohort and residual, which is
// ln(observed/fitted), and missing where there are no deaths.
func (m *Model) Residuals() frame.Frame { return m.fit().LogResidualFrame() }

// Forecast simulates this population's rates up to lastYear. It starts from the fitted rates, as every
// model does by default; Li and Lee start from the observed ones, with ensemble.FromObserved. An own index
// that does not revert goes on as a random walk without drift, with a warning.
func (m *Model) Forecast(lastYear int, opts *ensemble.ForecastOptions) (*ensemble.Forecast, error) {
	return leecarter.NewForecast(m.fit(), lastYear, opts)
}

// Forecast is [Model.Forecast] for every population, with the same options and so the same common shocks.
func Forecast(models many.Set[*Model], lastYear int, opts *ensemble.ForecastOptions) (many.Set[*ensemble.Forecast], error) {
	return many.Map(models, func(m *Model) (*ensemble.Forecast, error) { return m.Forecast(lastYear, opts) })
}
