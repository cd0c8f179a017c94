package standard

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// leastDraws of Poisson deaths are shared among a baseline's paths.
const leastDraws = 10_000

// ExcessOptions steer [Excess].
type ExcessOptions struct {
	Ages  []int   // the first ages of the groups of [ExcessDeaths.ByAge]; nil means the data's own
	Level float64 // 0 means 0.95
	Seed  uint64
}

// ExcessDeaths compares the deaths observed with those expected. Its frames have the columns observed,
// expected, excess, lower and upper, and then ratio, ratio_lower and ratio_upper for observed over
// expected: the standardised mortality ratio, or one plus the P-score.
type ExcessDeaths struct {
	surface.Identity
	Notes meta.Notes

	grid         surface.Grid
	years, cells []tally // the cells are by age group, year by year
	total        tally
}

// A tally is the deaths of some cells: those observed and expected, and the prediction interval.
type tally struct{ observed, expected, least, most float64 }

// Excess compares deaths with those that a baseline's rates give on the observed exposures, in the
// years and at the ages that both have. The baseline is a forecast, another population's surface, or
// constant rates from [surface.Schedule.Held].
//
// Expected deaths are the mean over the baseline's paths. The intervals set the observed deaths against
// the quantiles of Poisson deaths drawn on those paths, so they cover chance and the spread of the
// paths, but not the choice of baseline. A baseline of one path is taken as exact.
func Excess(observed *surface.Surface, baseline surface.Ensemble, opts *ExcessOptions) (*ExcessDeaths, error) {
	o := *cmp.Or(opts, &ExcessOptions{})
	if err := cmp.Or(observed.Check(surface.Counts, surface.Plausible), checkLevel(o.Level)); err != nil {
		return nil, err
	}
	if baseline == nil || baseline.Len() == 0 {
		return nil, errors.New("standard: there is no baseline; give a forecast or a surface")
	}
	pair, err := surface.Align(observed, baseline.Path(0))
	if err != nil {
		return nil, err
	}
	observed = pair[0]
	if o.Ages == nil {
		o.Ages = observed.Grid().Ages
	}
	grouped := observed.GroupAges(o.Ages...)
	if err := grouped.Check(); err != nil {
		return nil, err
	}
	g := grouped.Grid()
	actual, err := sums(observed, g, "observed deaths", observed.Deaths)
	if err != nil {
		return nil, err
	}
	paths := make([][]float64, baseline.Len())
	err = parallel.For("Expected deaths", len(paths), func(i int) error {
		pair, err := surface.Align(observed, baseline.Path(i))
		if err == nil {
			paths[i], err = sums(observed, g, "exposure or baseline rate", func(age, year int) float64 {
				if observed.Exposure(age, year) == 0 {
					return 0
				}
				return observed.Exposure(age, year) * pair[1].Rate(age, year)
			})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	tallies := make([]tally, len(actual))
	_ = parallel.For("Intervals", len(tallies), func(j int) error { // which cannot fail
		tallies[j] = predict(paths, j, o)
		tallies[j].observed = actual[j]
		return nil
	})
	notes := observed.Notes.With(pair[1].Notes).State("deaths at ages %d to %s in %d-%d, against a baseline's rates on the observed exposures; "+
		"%.4g%% prediction intervals", g.Ages[0], lastGroup(observed.Grid()), g.FirstYear, g.LastYear, 100*cmp.Or(o.Level, 0.95))
	if len(paths) == 1 {
		notes = notes.State("the baseline is taken as exact")
	}
	last := len(tallies) - 1
	return &ExcessDeaths{observed.Identity, notes, g, tallies[g.Size():last], tallies[:g.Size()], tallies[last]}, nil
}

// sums adds up a value of the cells of s: for each cell of the coarser grid g, then for each year,
// and last for all.
func sums(s *surface.Surface, g surface.Grid, name string, value func(age, year int) float64) ([]float64, error) {
	years, ages := g.LastYear-g.FirstYear+1, s.Grid().Ages
	out := make([]float64, g.Size()+years+1)
	for j := range years {
		year, cell := g.FirstYear+j, 0
		for _, age := range ages {
			v := value(age, year)
			if math.IsNaN(v) {
				return nil, fmt.Errorf("standard: %v has no %s at age %d in %d; leave that year out, or pool the oldest ages with OpenAt",
					s.Identity, name, age, year)
			}
			cell = max(cell, g.Index(age, year))
			out[cell] += v
			out[g.Size()+j] += v
			out[len(out)-1] += v
		}
	}
	return out, nil
}

// predict is the mean and prediction interval of the j-th sum of the paths.
func predict(paths [][]float64, j int, o ExcessOptions) (t tally) {
	source, each := infer.Rand(o.Seed, j), (leastDraws+len(paths)-1)/len(paths)
	draws := make([]float64, 0, each*len(paths))
	for _, path := range paths {
		t.expected += path[j] / float64(len(paths))
		for range each {
			draws = append(draws, distuv.Poisson{Lambda: path[j], Src: source}.Rand())
		}
	}
	e := infer.FromDraws(draws, o.Level)
	t.least, t.most = e.Lower, e.Upper
	return t
}

// Frame has a row for each year, after the columns country, sex and year (or cohort).
func (e *ExcessDeaths) Frame() frame.Frame {
	return e.table(e.years, []string{e.grid.Axis.String()}, func(i int) []any { return []any{e.grid.FirstYear + i} })
}

// ByAge has a row for each year and age group, with the further columns age and age_width.
func (e *ExcessDeaths) ByAge() frame.Frame {
	groups, n := surface.Schedule{Age: e.grid.Ages, LastWidth: e.grid.LastWidth}, len(e.grid.Ages)
	return e.table(e.cells, []string{e.grid.Axis.String(), "age", "age_width"}, func(i int) []any {
		return []any{e.grid.FirstYear + i/n, groups.Age[i%n], groups.Width(i % n)}
	})
}

// Total has one row for all the years together. Its bounds are not the sums of theirs.
func (e *ExcessDeaths) Total() frame.Frame {
	return e.table([]tally{e.total}, nil, func(int) []any { return nil })
}

func (e *ExcessDeaths) table(tallies []tally, keys []string, key func(i int) []any) frame.Frame {
	b := frame.NewBuilder(append(keys, "observed", "expected", "excess", "lower", "upper", "ratio", "ratio_lower", "ratio_upper")...)
	for i, t := range tallies {
		b.Add(append(key(i), t.observed, t.expected, t.observed-t.expected, t.observed-t.most, t.observed-t.least,
			t.observed/t.expected, t.observed/t.most, t.observed/t.least)...)
	}
	return e.Tag(b.Frame()).Noted(e.Notes).Labelled("excess", "Excess deaths").Labelled("ratio", "Observed over expected deaths").
		Labelled("observed", "Observed deaths").Labelled("expected", "Expected deaths")
}
