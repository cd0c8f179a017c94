package mccarthy

import (
	"fmt"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// Zuo et al. (2018) follow deaths past 65 from 1960 on.
const frontBase, frontStart = 65, 1960

// A FrontPair is one population's period percentiles of deaths past 65: as observed, and as its
// modal cohort model implies them.
type FrontPair struct {
	Observed, Implied *front.Front
	LastFitted        int // the last year that the model saw
}

// Fronts compares each model, up to a last year, with its population's data, given in the same order,
// which may run past the fit. It starts in 1960, or when the model first has a cohort at every age if that is later.
func Fronts(fs Fits, d Data, last int) ([]FrontPair, error) {
	if len(fs) != len(d) {
		return nil, fmt.Errorf("mccarthy: %d models do not match %d populations", len(fs), len(d))
	}
	pairs := make([]FrontPair, len(fs))
	return pairs, parallel.For("", len(fs), func(i int) error {
		m := fs[i]
		first := min(max(frontStart, m.FirstCohort+110), m.LastYear)
		rates, err := m.Rates(first, last, nil)
		if err != nil {
			return err
		}
		if pairs[i].Observed, err = periodFront(d[i].Since(first)); err != nil {
			return err
		}
		pairs[i].LastFitted = m.LastYear
		pairs[i].Implied, err = periodFront(rates.Mode())
		return err
	})
}

func periodFront(s *surface.Surface) (*front.Front, error) {
	tables, err := lifetable.Period(s.Ages(frontBase, 110), nil)
	if err != nil {
		return nil, err
	}
	return front.New(tables, frontBase, nil)
}

// FrontChart draws the percentiles, and the front's width, for one country's [Fronts].
func FrontChart(pairs []FrontPair) *chart.Chart {
	draw := func(table func(*front.Front) frame.Frame, y string) *chart.Chart {
		observed := stack(pairs, func(p FrontPair) frame.Frame { return table(p.Observed) })
		implied := stack(pairs, func(p FrontPair) frame.Frame { return table(p.Implied) })
		lines := chart.Lines(implied, "year", y).Named("implied by the cohort model")
		if implied.Has("percentile") {
			lines = lines.Each("percentile")
		}
		return chart.Points(observed, "year", y).Grey().Faint().Named("observed").Add(lines).Facet("sex")
	}
	return chart.Grid(1, draw((*front.Front).Frame, "age").YLabel("A25, A50, A75 and A90 (years)"),
		draw(func(f *front.Front) frame.Frame { return f.Distance(25, 90).Frame() }, "value").YLabel("A90 − A25 (years)"))
}

// FrontTrends has least-squares trends, in years a year, of A25, A90 and the width between them: observed,
// implied by the model over the same fitted years (first to last), and implied for the years after them.
// A population with under twenty years to compare is left out.
func FrontTrends(pairs []FrontPair) frame.Frame {
	b := frame.NewBuilder("country", "sex", "measure", "first", "last", "observed", "implied", "future")
	for _, p := range pairs {
		for _, track := range []func(*front.Front) front.Track{
			func(f *front.Front) front.Track { return f.Age(25) },
			func(f *front.Front) front.Track { return f.Age(90) },
			func(f *front.Front) front.Track { return f.Distance(25, 90) },
		} {
			if seen, implied := track(p.Observed).Between(frontStart, p.LastFitted), track(p.Implied); len(seen.Years) >= 20 {
				first, last := seen.Years[0], seen.Years[len(seen.Years)-1]
				b.Add(seen.Country, seen.Sex, seen.Name, first, last, seen.Trend().Value,
					implied.Between(first, last).Trend().Value,
					implied.Between(last, implied.Years[len(implied.Years)-1]).Trend().Value)
			}
		}
	}
	trends := b.Frame()
	for _, p := range pairs {
		trends = trends.Noted(p.Implied.Notes)
	}
	return trends.Labelled("observed", "Observed trend (years a year)").Labelled("implied", "Implied trend (years a year)")
}

// FrontTrendChart draws the implied trends of [FrontTrends] against the observed.
func FrontTrendChart(trends frame.Frame) *chart.Chart {
	return chart.Diagonal().Add(chart.Points(trends, "observed", "implied").By("sex")).Facet("measure").FreeX().FreeY().
		Title("Period percentiles: what the cohort model implies against what happened")
}
