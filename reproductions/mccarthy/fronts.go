package mccarthy

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/internal/keyed"
)

// Zuo et al. (2018) follow deaths past 65 from 1960 on.
const frontBase, frontStart = 65, 1960

// A FrontPair is one population's period percentiles of deaths past 65: as observed, and as its
// modal cohort model implies them.
type FrontPair struct {
	Observed, Implied *front.Front
	LastFitted        int // the last year that the model saw
}

// Fronts compares each model, up to a last year, with its population's data,
// which may run past the fit. It starts in 1960, or when the model first has a cohort at every age if that is later.
func Fronts(fs Fits, d Data, last int) ([]FrontPair, error) {
	if len(fs) != len(d) {
		return nil, fmt.Errorf("mccarthy: %d models do not match %d populations", len(fs), len(d))
	}
	pairs, err := many.Combine(fs.set(), d.set(), func(m *cohort.Model, s *surface.Surface) (FrontPair, error) {
		first := min(max(frontStart, m.FirstCohort+110), m.LastYear)
		rates, err := m.Rates(first, last, nil)
		if err != nil {
			return FrontPair{}, err
		}
		observed, errObserved := periodFront(s.Since(first))
		implied, errImplied := periodFront(rates.Mode())
		return FrontPair{observed, implied, m.LastYear}, cmp.Or(errObserved, errImplied)
	})
	return pairs.Values(), err
}

// sides are the observed and the implied fronts of some pairs.
func sides(pairs []FrontPair) (observed, implied many.Set[*front.Front]) {
	seen, modelled := make([]*front.Front, len(pairs)), make([]*front.Front, len(pairs))
	for i, p := range pairs {
		seen[i], modelled[i] = p.Observed, p.Implied
	}
	identity := func(f *front.Front) surface.Identity { return f.Identity }
	return keyed.Of(seen, identity), keyed.Of(modelled, identity)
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
	observed, implied := sides(pairs)
	last, _ := implied.Frame().By().Highest("year").Value("year") // the layers hold any error
	draw := func(table func(*front.Front) frame.Frame, y string) *chart.Chart {
		modelled := many.Frame(implied, table)
		c := chart.Points(many.Frame(observed, table), "year", y).Grey().Faint().Named("observed").Facet("sex").
			XRange(math.NaN(), last+10) // with room for the labels
		lines := chart.Lines(modelled, "year", y).Named("implied by the cohort model")
		if !modelled.Has("percentile") {
			return c.Add(lines)
		}
		ends := modelled.By("sex", "percentile").Highest("year").
			DeriveText("name", func(r frame.Row) string { return "A" + r.Text("percentile") })
		return c.Add(lines.Each("percentile"), chart.Labels(ends, "year", y, "name").Grey())
	}
	return chart.Grid(1, draw((*front.Front).Frame, "age").YLabel("Percentile of age at death (years)"),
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
	_, implied := sides(pairs)
	return b.Frame().Noted(implied.Notes()).
		Labelled("observed", "Observed trend (years a year)").Labelled("implied", "Implied trend (years a year)")
}

// FrontTrendChart draws the implied trends of [FrontTrends] against the observed.
func FrontTrendChart(trends frame.Frame) *chart.Chart {
	return chart.Diagonal().Named("equal trends").Add(chart.Points(trends, "observed", "implied").By("sex")).
		Facet("measure").FreeX().FreeY().
		Title("Period percentiles: what the cohort model implies against what happened")
}
