package ensemble

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/mix"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Mixture is a weighted average of forecast distributions, and itself a [surface.Ensemble].
type Mixture struct {
	surface.Identity
	Notes   meta.Notes
	Weights []float64 // summing to 1

	members []surface.Ensemble
	owners  []int // the member of each path
	grid    surface.Grid
}

// Average pools several forecasts of one population: each path comes whole from one of them, and each
// gives a share of the paths in proportion to its weight. So the intervals include the disagreement
// between models. Nil weights are equal. The mixture has the ages and years that all share, and as
// many paths as the largest.
func Average[E surface.Ensemble](weights []float64, members ...E) (*Mixture, error) {
	if len(members) == 0 {
		return nil, errors.New("ensemble: there is nothing to average")
	}
	m, paths := &Mixture{}, 0
	var err error
	if m.Weights, err = mix.Shares(weights, len(members)); err != nil {
		return nil, fmt.Errorf("ensemble: %w", err)
	}
	var shares []string
	for i, member := range members {
		if f, ok := any(member).(*Forecast); ok && f == nil || any(member) == nil || member.Len() < 1 {
			return nil, fmt.Errorf("ensemble: member %d of the average has no paths", i+1)
		}
		if err := m.admit(member.Path(0), m.Weights[i] > 0); err != nil {
			return nil, fmt.Errorf("ensemble: member %d of the average: %w", i+1, err)
		}
		m.members, paths, shares = append(m.members, member), max(paths, member.Len()), append(shares, fmt.Sprintf("%.3g", m.Weights[i]))
	}
	if m.owners = mix.Deal(m.Weights, paths); paths < 10*len(members) {
		m.Notes = m.Notes.Warn("%d paths are too few to give %d forecasts their weights; give them more", paths, len(members))
	}
	m.Notes = m.Notes.State("a mixture of %d forecasts, with weights %s", len(members), strings.Join(shares, ", "))
	return m, nil
}

// admit narrows the grid to what a member has too.
func (m *Mixture) admit(s *surface.Surface, counts bool) error {
	if err := s.Check(); err != nil {
		return err
	}
	if counts {
		m.Notes = m.Notes.With(s.Notes)
	}
	g := s.Grid()
	if m.members == nil {
		m.Identity, m.grid = s.Identity, g
		return nil
	}
	if s.Identity != m.Identity || g.Axis != m.grid.Axis {
		return fmt.Errorf("it is for %v by %v, and the first for %v by %v; average forecasts of one population",
			s.Identity, g.Axis, m.Identity, m.grid.Axis)
	}
	common := m.grid
	common.FirstYear, common.LastYear, common.Ages = max(g.FirstYear, common.FirstYear), min(g.LastYear, common.LastYear), nil
	for i, age := range m.grid.Ages { // an open group is not the single age at which it starts
		if j := slices.Index(g.Ages, age); j >= 0 && groupWidth(g, j) == groupWidth(m.grid, i) &&
			(common.Ages == nil || m.grid.Ages[i-1] == slices.Max(common.Ages)) {
			common.Ages, common.LastWidth = append(common.Ages, age), groupWidth(g, j)
		}
	}
	if common.Ages == nil || common.FirstYear > common.LastYear {
		return fmt.Errorf("%v shares no age group or no year with those before it; fit the same ages, and forecast to the same year", s)
	}
	m.grid = common
	return nil
}

func groupWidth(g surface.Grid, i int) float64 {
	if i+1 < len(g.Ages) {
		return float64(g.Ages[i+1] - g.Ages[i])
	}
	return max(g.LastWidth, 1)
}

// Len is the number of paths.
func (m *Mixture) Len() int { return len(m.owners) }

// Path is the rates of the i-th path, from 0. For a path that m lacks, the surface holds an error.
func (m *Mixture) Path(i int) *surface.Surface {
	if i < 0 || i >= m.Len() {
		return predictor.NoPath("ensemble", i, m.Len())
	}
	return predictor.Surface(m.Identity, m.Notes, m.grid, m.rates(i, 0, len(m.grid.Ages)))
}

func (m *Mixture) rates(path, first, end int) []float64 {
	member := m.members[m.owners[path]]
	s := member.Path(path % member.Len())
	rates := make([]float64, 0, (end-first)*(m.grid.LastYear-m.grid.FirstYear+1))
	for year := m.grid.FirstYear; year <= m.grid.LastYear; year++ {
		for _, age := range m.grid.Ages[first:end] {
			rates = append(rates, s.Rate(age, year))
		}
	}
	return rates
}

// Rate is the death rate at one age on every path.
func (m *Mixture) Rate(age int) (*infer.Paths, error) {
	i, err := predictor.FindAge("ensemble", m.grid, age)
	if err != nil {
		return nil, err
	}
	p := infer.NewPaths(predictor.RateLabel(age), surface.Span(m.grid.FirstYear, m.grid.LastYear), m.Len())
	p.Identity, p.Notes, p.Axis = m.Identity, m.Notes, m.grid.Axis
	for path := range m.Len() {
		for j, rate := range m.rates(path, i, i+1) {
			p.Values[j][path] = rate
		}
	}
	return p, nil
}

// Central is the median of each rate over the paths.
func (m *Mixture) Central() *surface.Surface {
	return predictor.Surface(m.Identity, m.Notes, m.grid, predictor.Quantiles(m.grid, m.Len(), []float64{0.5}, m.rates)[0])
}

// Frame has the columns of a forecast's, with the median as mx.
func (m *Mixture) Frame() frame.Frame {
	bounds := predictor.Quantiles(m.grid, m.Len(), append(predictor.Levels(), 0.5), m.rates)
	return predictor.WithBands(predictor.Surface(m.Identity, m.Notes, m.grid, bounds[len(bounds)-1]).Frame(), bounds)
}
