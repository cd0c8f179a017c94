package pearce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Plateau is a constant hazard beyond 110, per year, taken as known.
func Plateau(rate float64) lifetimes.Mixture {
	laws := lifetimes.Known(law.Exponential{Rate: rate, Origin: Threshold}, Threshold)
	laws.Notes = laws.Notes.State("the hazard beyond 110 is fixed at %g a year", rate)
	return laws
}

// publishedRate is the normal distribution that the paper gives as all but identical to its posterior.
var publishedRate = distuv.Normal{Mu: 0.733, Sigma: math.Sqrt(0.0006)}

// PublishedPosterior is the paper's posterior of the constant hazard, from all 13 countries: normal, with
// mean 0.733 and variance 0.0006. It needs no records.
func PublishedPosterior() lifetimes.Mixture {
	laws := normalPosterior(publishedRate.Mu)
	laws.Notes = meta.Notes{}.State("the hazard beyond 110 has the posterior published by Pearce and Raftery")
	return laws
}

// normalPosterior is the published posterior moved to another centre.
func normalPosterior(centre float64) lifetimes.Mixture {
	laws := lifetimes.Mixture{Threshold: Threshold}
	for _, z := range floats.Span(make([]float64, 25), -6, 6) {
		laws.Laws = append(laws.Laws, law.Exponential{Rate: centre + z*publishedRate.Sigma, Origin: Threshold})
		laws.Weights = append(laws.Weights, distuv.UnitNormal.Prob(z))
	}
	return laws
}

// Posterior is the posterior of the constant hazard λ beyond 110, under the prior 1/λ (equation 7).
func Posterior(records lifetimes.Records) (lifetimes.Mixture, error) {
	return Tail(records, law.ExponentialFamily(), Threshold)
}

// Tail is the posterior law of life beyond 110, for a family of one or two parameters that is fitted
// from a threshold of at most 110. The prior is [lifetimes.VaguePrior]. A slope named b, as Gompertz's
// is, may not be negative, since some people would then never die.
func Tail(records lifetimes.Records, family law.Family, threshold float64) (lifetimes.Mixture, error) {
	m, err := lifetimes.Fit(records, family, &lifetimes.Options{Threshold: threshold})
	if err != nil {
		return lifetimes.Mixture{}, err
	}
	if m.Threshold > Threshold {
		return lifetimes.Mixture{}, fmt.Errorf("pearce: a law fitted from %g says nothing of life at 110; "+
			"give a threshold of at most 110", m.Threshold)
	}
	opts := &lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior, Points: 25}
	if m.N > 5000 { // the posterior is so narrow and so nearly normal that fewer points will do
		opts.Points = 17
	}
	if slices.Contains(m.Names, "b") {
		opts.Within = map[string][2]float64{"b": {0, math.Inf(1)}}
	}
	grid, err := m.Grid(opts)
	if err != nil {
		return lifetimes.Mixture{}, err
	}
	laws := grid.Laws()
	laws.Threshold = Threshold
	return laws, nil
}

// Multiplier is the number who reached 110 in five years for each one who is aged 110-114 at their end,
// if they arrived evenly. For a constant hazard it is equation 5, M = 5λ/(1 − exp(−5λ)).
func Multiplier(l law.Law) float64 {
	return 5 / numeric.Gauss(law.From(l, Threshold).Survival, Threshold, Threshold+5)
}

// ForecastOptions steer [Forecast] and [Outlived].
type ForecastOptions struct {
	Countries []string // some of those projected; by default all

	// ByLifeTable takes the number who reach 110 from the projection's own life tables, so that it does
	// not change with the law, and leaves out those who were 110 by 2020. The paper instead multiplies
	// those aged 110-114 by [Multiplier].
	ByLifeTable bool
}

// arrivals are counts for the five years up to each of their Years, with the options that turn them
// into the people who reach 110.
func (o *ForecastOptions) arrivals(p *Population) (*infer.Paths, *lifetimes.MaximumOptions, error) {
	o = cmp.Or(o, &ForecastOptions{})
	if o.ByLifeTable {
		counts, err := p.Reaching110(surface.Total, o.Countries...)
		return counts, nil, err
	}
	counts, err := p.Aged110(surface.Total, o.Countries...)
	return counts, &lifetimes.MaximumOptions{Multiplier: Multiplier}, err
}

// arrivedBy adds up each path's counts to a time, in years, taking each as spread evenly over the five
// years before it.
func arrivedBy(counts *infer.Paths, time float64) []float64 {
	totals := make([]float64, len(counts.Values[0]))
	for j, year := range counts.Years {
		floats.AddScaled(totals, min(max((time-float64(year-5))/5, 0), 1), counts.Values[j])
	}
	return totals
}

// condensed replaces many equally likely totals by the means of 100 equal shares of them. That changes
// a probability in its fifth decimal, far less than another set of paths would.
func condensed(totals []float64) []float64 {
	const shares = 100
	if len(totals) <= shares {
		return totals
	}
	sorted, means := slices.Sorted(slices.Values(totals)), make([]float64, shares)
	n := len(sorted)
	for i, total := range sorted { // total i covers i·shares to (i + 1)·shares, and share k covers k·n to (k + 1)·n
		k := i * shares / n
		inside := min((k+1)*n-i*shares, shares)
		if means[k] += total * float64(inside) / float64(n); inside < shares {
			means[k+1] += total * float64(shares-inside) / float64(n)
		}
	}
	return means
}

func checkThreshold(laws lifetimes.Mixture) error {
	if _, err := laws.Probabilities(); err != nil || laws.Threshold == Threshold {
		return err
	}
	return fmt.Errorf("pearce: the laws start at age %g, not 110; use Plateau, Posterior or Tail", laws.Threshold)
}

// Forecast is the distribution of the highest age at death among those who reach 110 by 2080 (equation 6),
// or by the projection's last year if that is earlier. As in the paper, deaths after 2100 count too.
// [lifetimes.Maximum.Simulate] is the paper's Algorithm 1, and the other methods integrate exactly.
func Forecast(p *Population, laws lifetimes.Mixture, opts *ForecastOptions) (*lifetimes.Maximum, error) {
	counts, multiplier, err := opts.arrivals(p)
	if err = cmp.Or(err, checkThreshold(laws)); err != nil {
		return nil, err
	}
	laws.Notes = laws.Notes.With(counts.Notes)
	return lifetimes.NewMaximum(laws, condensed(arrivedBy(counts, LastArrival)), multiplier)
}

// Outlived is the probability that someone has outlived an age, such as [RecordAge], by each year from
// 2020 to 2100. The laws are [Plateau], [PublishedPosterior], [Posterior] or [Tail]. The columns are year,
// age and probability, and a call takes a few hundredths of a second.
//
// Project the population with LastYear 2100, or the years end once its last arrivals have had time to
// reach the age, and with SplitCentenarians, or nobody reaches 110 before 2025. The result knows nothing
// of who is in fact alive today.
func Outlived(p *Population, laws lifetimes.Mixture, age float64, opts *ForecastOptions) frame.Frame {
	counts, multiplier, err := opts.arrivals(p)
	if err = cmp.Or(err, checkThreshold(laws)); err != nil {
		return frame.Failed(err)
	}
	if !(age > Threshold) || math.IsInf(age, 1) {
		return frame.Failed(fmt.Errorf("pearce: the age to outlive is %v; give one above 110", age))
	}
	b, notes := frame.NewBuilder("year", "age", "probability"), laws.Notes.With(counts.Notes)
	end := float64(slices.Max(counts.Years)) + age - Threshold
	for year := FirstYear; year <= LastYear && float64(year) <= end; year++ {
		probability := 0.0
		if totals := arrivedBy(counts, float64(year)-(age-Threshold)); floats.Max(totals) > 0 {
			maximum, err := lifetimes.NewMaximum(laws, condensed(totals), multiplier)
			if err != nil {
				return frame.Failed(err)
			}
			probability = maximum.Exceeds(age)
		}
		b.Add(year, age, probability)
	}
	if end < LastYear {
		notes = notes.Warn("The years stop at %.0f; project the population to 2100 for the rest.", math.Floor(end))
	}
	return b.Frame().Noted(notes).Labelled("probability", "Probability that someone has outlived the age")
}

// pathError is the Monte Carlo standard error, from the finite number of paths, of the probability that
// someone outlives an age under a constant hazard.
func pathError(totals []float64, rate, age float64) float64 {
	l := law.Exponential{Rate: rate, Origin: Threshold}
	each, chances := Multiplier(l)*math.Log1p(-l.Survival(age)), make([]float64, len(totals))
	for i, total := range totals {
		chances[i] = -math.Expm1(total * each)
	}
	return stat.PopStdDev(chances, nil) / math.Sqrt(float64(len(totals)))
}
