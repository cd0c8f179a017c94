package lifetimes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// A Mixture is an uncertain law of life beyond a threshold: one of its laws holds for everyone.
type Mixture struct {
	Notes     meta.Notes
	Threshold float64
	Laws      []law.Law
	Weights   []float64 // in proportion to each law's probability; nil means all equal
}

// Known is the mixture of one law.
func Known(l law.Law, threshold float64) Mixture {
	return Mixture{Threshold: threshold, Laws: []law.Law{l}}
}

// Probabilities are the weights scaled to add up to 1. It is an error if a law has no positive hazard
// at the threshold, or the weights do not match the laws.
func (m Mixture) Probabilities() ([]float64, error) {
	if len(m.Laws) == 0 {
		return nil, errors.New("lifetimes: the mixture has no laws; make it with Known, Grid.Laws, or Model.Laws " +
			"from that model's own draws")
	}
	for i, l := range m.Laws {
		if l == nil || !(l.Hazard(m.Threshold+slack) > 0) || !(l.LogSurvival(m.Threshold) > math.Inf(-1)) {
			return nil, fmt.Errorf("lifetimes: law %d of the mixture, %+v, needs survivors and a positive hazard at "+
				"age %g; check its parameters", i+1, l, m.Threshold)
		}
	}
	weights := slices.Clone(m.Weights)
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(m.Laws))
	}
	total := floats.Sum(weights)
	if len(weights) != len(m.Laws) || floats.Min(weights) < 0 || !(total > 0) || math.IsInf(total, 1) {
		return nil, fmt.Errorf("lifetimes: give each of the mixture's %d laws a weight of 0 or more, not all 0", len(m.Laws))
	}
	floats.Scale(1/total, weights)
	return weights, nil
}

// MaximumOptions steer [NewMaximum].
type MaximumOptions struct {
	// Multiplier turns a count into the number who reach the threshold, where that depends on the law,
	// as it does if the count is of survivors. Nil means 1.
	Multiplier func(law.Law) float64
}

// A Maximum is the distribution of the highest age at death among N people who reach a threshold:
//
//	P(maximum > x) = E[1 − (1 − S(x))^N],
//
// averaged over the laws of a mixture and, independently, over the values of N.
type Maximum struct {
	Notes     meta.Notes
	Threshold float64

	tails                        []tail
	weights, multipliers, counts []float64
}

// NewMaximum takes an uncertain law and equally likely counts of people, which need not be whole.
func NewMaximum(laws Mixture, counts []float64, opts *MaximumOptions) (*Maximum, error) {
	weights, err := laws.Probabilities()
	if err != nil {
		return nil, err
	}
	if len(counts) == 0 || slices.ContainsFunc(counts, func(n float64) bool { return !(n > 0) || math.IsInf(n, 1) }) {
		return nil, errors.New("lifetimes: a maximum needs one count of people or more, each finite and above 0")
	}
	m := &Maximum{Notes: laws.Notes, Threshold: laws.Threshold, weights: weights, counts: slices.Clone(counts)}
	for _, l := range laws.Laws {
		multiplier := 1.0
		if opts != nil && opts.Multiplier != nil {
			if multiplier = opts.Multiplier(l); !(multiplier > 0) || math.IsInf(multiplier, 1) {
				return nil, fmt.Errorf("lifetimes: the multiplier is %v for the law %+v; it must be above 0", multiplier, l)
			}
		}
		m.tails, m.multipliers = append(m.tails, newTail(l, m.Threshold)), append(m.multipliers, multiplier)
	}
	return m, nil
}

// at is the probability that the maximum exceeds an age, and its density there.
func (m *Maximum) at(age float64) (exceeds, density float64) {
	if age <= m.Threshold {
		return 1, 0
	}
	for i, t := range m.tails {
		survival := math.Exp(t.logSurvival(age - m.Threshold))
		if survival == 0 {
			continue
		}
		logDead := m.multipliers[i] * math.Log1p(-survival)
		some, none := 0.0, 0.0 // Σ P(someone is left), and Σ N·P(nobody is)
		for _, n := range m.counts {
			p := -math.Expm1(n * logDead)
			some, none = some+p, none+n*(1-p)
		}
		weight := m.weights[i] / float64(len(m.counts))
		exceeds += weight * some
		if none > 0 {
			density += weight * none * m.multipliers[i] * t.law.Hazard(age) * survival / (1 - survival)
		}
	}
	return min(exceeds, 1), density
}

// Exceeds is the probability that someone outlives an age.
func (m *Maximum) Exceeds(age float64) float64 {
	p, _ := m.at(age)
	return p
}

// Density is the probability density of the maximum.
func (m *Maximum) Density(age float64) float64 {
	_, density := m.at(age)
	return density
}

// Quantile is the age that the maximum falls short of with probability p. It is NaN unless 0 < p < 1,
// and +Inf if it lies more than a million years past the threshold.
func (m *Maximum) Quantile(p float64) float64 {
	if !(p > 0 && p < 1) {
		return math.NaN()
	}
	gap := func(age float64) float64 { return 1 - m.Exceeds(age) - p }
	near, below := m.Threshold, -p
	for years := 8.0; years < 2e6; years *= 2 {
		far := m.Threshold + years
		above := gap(far)
		if above >= 0 {
			return numeric.Root(gap, near, far, below, above, 1e-7)
		}
		near, below = far, above
	}
	return math.Inf(1)
}

// Estimate is the median with a central 95% interval.
func (m *Maximum) Estimate() infer.Estimate {
	return infer.Estimate{Value: m.Quantile(0.5), SE: math.NaN(), Lower: m.Quantile(0.025), Upper: m.Quantile(0.975), Level: 0.95}
}

// SimulateOptions change [Maximum.Simulate].
type SimulateOptions struct {
	Draws int // 0 means 10,000; more than 10 million are refused, with a notice and no draws
	Seed  uint64
}

// Simulate draws maxima: for each a law, a count, and then the maximum by inverting its distribution.
func (m *Maximum) Simulate(opts *SimulateOptions) []float64 {
	opts = cmp.Or(opts, &SimulateOptions{})
	if opts.Draws > mostDraws {
		progress.Notice(fmt.Sprintf("lifetimes: Draws is %d, so nothing is drawn; choose at most %d", opts.Draws, mostDraws))
		return nil
	}
	below := floats.CumSum(make([]float64, len(m.weights)), m.weights)
	ages := make([]float64, max(cmp.Or(opts.Draws, 10_000), 0))
	for k := range ages {
		rng := infer.Rand(opts.Seed, k)
		i, _ := slices.BinarySearch(below[:len(below)-1], rng.Float64())
		n := m.multipliers[i] * m.counts[rng.IntN(len(m.counts))]
		ages[k] = law.From(m.tails[i].law, m.Threshold).Quantile(math.Exp(-rng.ExpFloat64() / n))
	}
	return ages
}

// At has a row for each of the ages: age, probability (that someone outlives it) and density.
func (m *Maximum) At(ages ...float64) frame.Frame {
	b := frame.NewBuilder("age", "probability", "density")
	for _, age := range ages {
		p, density := m.at(age)
		b.Add(age, p, density)
	}
	return b.Frame().Noted(m.Notes).Labelled("age", "Highest age at death (years)").
		Labelled("probability", "Probability that someone outlives the age").Labelled("density", "Density (per year)")
}

// Frame is [Maximum.At] at 101 ages that span all but a thousandth of the distribution at each end,
// as far as 100 years past the threshold.
func (m *Maximum) Frame() frame.Frame {
	last := m.Threshold + 100
	return m.At(floats.Span(make([]float64, 101), min(m.Quantile(0.001), last-1), min(m.Quantile(0.999), last))...)
}
