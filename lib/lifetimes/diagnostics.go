package lifetimes

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// Stability refits a family above each of several thresholds. Where the exponential law holds, its rate
// stays level, as does the shape of a generalised Pareto law. The frame has the columns threshold, n,
// parameter, estimate, se, lower and upper. A threshold at which the fit fails is left out with a warning.
func Stability(records Records, family law.Family, thresholds ...float64) frame.Frame {
	var frames []frame.Frame
	notes, failure := records.Notes, errors.New("lifetimes: give some thresholds, such as 105, 106 and 107")
	for _, threshold := range thresholds {
		m, err := Fit(records, family, &Options{Threshold: threshold})
		if err != nil {
			failure, notes = err, notes.Warn("Left out: %v", err)
			continue
		}
		key := meta.Key{Columns: []string{"threshold"}, Values: []string{fmt.Sprint(m.Threshold)}}
		notes = notes.With(m.Notes.Beyond(records.Notes).About(key))
		frames = append(frames, m.Parameters().Tag("n", m.N).Tag("threshold", m.Threshold))
	}
	if frames == nil {
		return frame.Failed(failure)
	}
	f := frame.Bind(frames...)
	f.Notes = notes
	return f.Labelled("threshold", "Threshold (years of age)")
}

// Counts sets the deaths in bands of age beside those that the fitted law expects of the same people,
// given their windows. The columns are age, age_width, deaths and expected; the last band is open. A
// censored death is shared among the bands as the law expects.
func (m *Model) Counts(width float64) frame.Frame {
	bands := math.Floor(m.sample.oldest()/width) + 1
	if !(width > 0 && bands <= 1000) {
		return frame.Failed(fmt.Errorf("lifetimes: bands of %v years will not do; give a width such as 1", width))
	}
	t, b := newTail(m.Law, m.Threshold), frame.NewBuilder("age", "age_width", "deaths", "expected")
	for k := range int(bands) {
		from, to := float64(k)*width, float64(k+1)*width
		if k == int(bands)-1 {
			to = math.Inf(1)
		}
		deaths, expected := 0.0, 0.0
		for _, e := range m.sample.people {
			expected += t.rank(to, e.windows) - t.rank(from, e.windows)
			if e.death != nil {
				deaths += t.rank(to, e.death) - t.rank(from, e.death)
			} else if from <= e.age && e.age < to {
				deaths++
			}
		}
		b.Add(m.Threshold+from, to-from, deaths, expected)
	}
	return b.Frame().Noted(m.Notes).Labelled("expected", "Expected deaths")
}

// QQ is a quantile plot that allows for truncation. Each death is ranked within its own windows under
// the fitted law, and moved to the age that has the same rank without them; if the law is right, these
// ages are a plain sample from it.
//
// The frame has the columns expected and observed, and a pointwise band from lower to upper that takes
// the parameters as known. With censoring, the expected ages come from Turnbull's estimate of the
// ranks and there is no band. A large sample is thinned to about 300 points, the oldest all kept.
func (m *Model) QQ() frame.Frame {
	t, fitted := newTail(m.Law, m.Threshold), law.From(m.Law, m.Threshold)
	ranked := make([]excess, m.N)
	for i, e := range m.sample.people {
		// A window lasts to the end of its last day, or a death on that day would have rank 1 and no finite age.
		e.windows = slices.Clone(e.windows)
		end := &e.windows[len(e.windows)-1].To
		*end = max(*end, e.age+0.5/DaysPerYear)
		ranked[i] = excess{age: t.rank(e.age, e.windows), windows: anyAge}
		if e.death != nil {
			last := t.rank(e.death[len(e.death)-1].To, e.windows)
			ranked[i].death = []Window{{min(ranked[i].age, math.Nextafter(last, -1)), last}}
		}
	}
	n, censored := float64(m.N), m.sample.censored() > 0
	var ranks, positions []float64
	if censored {
		curve, below := m.sample.with(ranked).turnbull(), 0.0
		for j, w := range curve.Support {
			if below += curve.Mass[j]; w.To < 1 && curve.Mass[j] > 1e-6/n {
				ranks, positions = append(ranks, w.To), append(positions, below*n/(n+1))
			}
		}
	} else {
		for i, e := range ranked {
			ranks, positions = append(ranks, e.age), append(positions, float64(i+1)/(n+1))
		}
		slices.Sort(ranks)
	}
	b := frame.NewBuilder("expected", "observed", "lower", "upper")
	spacing, drawn := 0.0, math.Inf(-1)
	if len(ranks) > 300 {
		spacing = (fitted.Quantile(n/(n+1)) - m.Threshold) / 400
	}
	for i, rank := range ranks {
		expected, lower, upper := fitted.Quantile(positions[i]), math.NaN(), math.NaN()
		if expected-drawn < spacing && i < len(ranks)-50 {
			continue
		}
		if drawn = expected; !censored {
			order := distuv.Beta{Alpha: float64(i + 1), Beta: n - float64(i)}
			lower, upper = fitted.Quantile(order.Quantile((1-m.level)/2)), fitted.Quantile(order.Quantile((1+m.level)/2))
		}
		b.Add(expected, fitted.Quantile(min(rank, 1-1e-15)), lower, upper)
	}
	return b.Frame().Noted(m.Notes).Labelled("expected", "Quantile of the fitted law (years of age)").
		Labelled("observed", "Age at death, freed of truncation (years)")
}
