package cohort

import (
	"cmp"
	"fmt"
	"math"
)

// A Tail is the course of the hazard at the highest ages.
type Tail int

const (
	// Abrupt follows the Gompertz line up to the plateau and stays there, as the paper does.
	Abrupt Tail = iota
	// GammaGompertz leaves the line at the last fitted age, where the hazard is μ, and nears the
	// plateau h gradually: u years later the hazard is μ·e^(δu) / (1 + μ/h·(e^(δu) − 1)). Gamma frailty
	// of variance δ/h among the survivors has this effect. A line that reaches h sooner stays at h.
	GammaGompertz
)

// String is "abrupt" or "gamma-Gompertz".
func (t Tail) String() string {
	if t == GammaGompertz {
		return "gamma-Gompertz"
	}
	return "abrupt"
}

// PriorBFrom is the first cohort behind the paper's priors B and C: it reached 50 in 1919.
const PriorBFrom = 1869

// Options are the settings of [Fit]. The zero value gives the paper's base case, prior A.
// For prior B set PriorFrom to [PriorBFrom]; for prior C also set Prior from [PooledPrior].
type Options struct {
	FirstAge, LastAge int  // the ages fitted; 0 means 50 and 100. An open age group is left out.
	NoAgeEffects      bool // fix g, and so σ, at zero

	PriorAge   int    // cohorts observed to this age give the prior; 0 means 90, or LastAge if lower
	PriorFrom  int    // the first cohort that may do so; 0 means the earliest
	RandomWalk bool   // make the prior a random walk with drift, not an autoregression of changes
	Prior      *Prior // a prior to use in place of the population's own

	Plateau float64 // the highest hazard, per year; 0 means 2/3
	Tail    Tail    // how the hazard gets there
	// Unconditional lets the last survivor die before the tail begins. The paper, and the default,
	// suppose that someone gets that far, which raises the lower bound in a small cohort.
	Unconditional bool

	Draws int // the number of posterior draws; 0 means 4,000
	Seed  uint64
}

const maxDraws = 1_000_000

// resolve fills in the defaults and checks the result.
func (o *Options) resolve() (Options, error) {
	var r Options
	if o != nil {
		r = *o
	}
	r.FirstAge, r.LastAge = cmp.Or(r.FirstAge, 50), cmp.Or(r.LastAge, 100)
	r.PriorAge = cmp.Or(r.PriorAge, min(90, r.LastAge))
	r.Plateau, r.Draws = cmp.Or(r.Plateau, 2.0/3), cmp.Or(r.Draws, 4000)
	switch {
	case r.FirstAge < 0 || r.LastAge < r.FirstAge+minSpan:
		return r, fmt.Errorf("cohort: cannot fit ages %d-%d; LastAge must be at least %d years above a positive FirstAge",
			r.FirstAge, r.LastAge, minSpan)
	case r.PriorAge < r.FirstAge+minSpan || r.PriorAge > r.LastAge:
		return r, fmt.Errorf("cohort: PriorAge is %d; with ages %d-%d choose it from %d-%d",
			r.PriorAge, r.FirstAge, r.LastAge, r.FirstAge+minSpan, r.LastAge)
	case r.Draws < 0 || r.Draws > maxDraws:
		return r, fmt.Errorf("cohort: Draws is %d; choose from 1 to %d", r.Draws, maxDraws)
	}
	return r, checkTail(r.Plateau, r.Tail)
}

func checkTail(plateau float64, tail Tail) error {
	if !(plateau > 0) || math.IsInf(plateau, 1) {
		return fmt.Errorf("cohort: Plateau is %v; give a positive hazard per year, such as 2.0/3", plateau)
	}
	if tail != Abrupt && tail != GammaGompertz {
		return fmt.Errorf("cohort: Tail is %d; choose Abrupt or GammaGompertz", int(tail))
	}
	return nil
}
