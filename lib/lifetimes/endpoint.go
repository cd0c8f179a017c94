package lifetimes

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// A Limit is what a generalised Pareto tail says of the age that nobody can pass.
type Limit struct {
	// Estimate has the profile-likelihood interval. Its Value and Upper are +Inf where the data see no
	// limit; ages below Lower are excluded. It has no SE.
	infer.Estimate
	Notes     meta.Notes
	Threshold float64
	Unlimited Test // of the exponential law against a finite limit; the null is on a boundary

	fit   *infer.Fit
	least float64 // the lowest limit considered, in years from the threshold
}

// nearness is 1/(limit − threshold), which is 0 for no limit and keeps the likelihood smooth there.
const nearness = "1/(limit − threshold)"

// Endpoint estimates the limit of life, threshold − σ/ξ, under a generalised Pareto law with ξ ≤ 0.
func Endpoint(records Records, opts *Options) (*Limit, error) {
	plateau, err := Fit(records, law.ExponentialFamily(), opts)
	if err != nil {
		return nil, err
	}
	s := plateau.sample
	least := s.oldest() + 1/DaysPerYear // the likelihood is singular at the oldest age itself
	bounded := law.Family{
		Name: "generalised Pareto with a limit",
		Parameters: func(law.Guess) []infer.Parameter {
			return []infer.Parameter{infer.Positive("scale", 1/plateau.Values[0]),
				infer.Between(nearness, 0.2/least, 0, 1/least)}
		},
		New: func(origin float64, p []float64) law.Law {
			return law.GeneralisedPareto{Scale: p[0], Shape: -p[0] * p[1], Origin: origin}
		},
	}
	m, err := s.fit(bounded, plateau.level, nil)
	if err != nil {
		return nil, fmt.Errorf("%w; too few deaths may lie above the threshold", err)
	}
	e, err := m.ProfileInterval(nearness)
	if err != nil {
		return nil, fmt.Errorf("lifetimes: profiling the limit: %w", err)
	}
	age := func(near float64) float64 { return s.threshold + 1/near }
	l := &Limit{Threshold: s.threshold, fit: m.Fit, least: least,
		Estimate: infer.Estimate{Value: age(e.Value), SE: math.NaN(), Lower: age(e.Upper), Upper: age(e.Lower), Level: e.Level},
		Notes:    plateau.Notes.State("the limit is the endpoint of a generalised Pareto law")}
	if math.IsInf(l.Upper, 1) {
		l.Notes = l.Notes.Warn("The interval has no upper end: these %d lives do not show that there is a limit.", m.N)
	}
	l.Unlimited, err = plateau.Against(m, &infer.TestOptions{Boundary: true})
	return l, err
}

// Profile has the columns limit, loglik and deviance, which is twice the fall from the maximum, at the
// given limits. Without any, it takes 60 from just past the oldest age to 100 years past the threshold.
func (l *Limit) Profile(limits ...float64) frame.Frame {
	if len(limits) == 0 {
		limits = floats.LogSpan(make([]float64, 60), 1.02*l.least, max(100, 3*l.least))
		floats.AddConst(l.Threshold, limits)
	}
	near := make([]float64, len(limits))
	for i, limit := range limits {
		if !(limit >= l.Threshold+l.least) {
			return frame.Failed(fmt.Errorf("lifetimes: a limit of %g is impossible, since someone reached %.2f; "+
				"profile higher ages", limit, l.Threshold+l.least))
		}
		near[i] = min(1/(limit-l.Threshold), 1/l.least)
	}
	f := l.fit.Profile(nearness, near...).With(frame.Column("limit", limits)).Select("limit", "loglik", "deviance")
	f.Notes = l.Notes
	return f.Labelled("limit", "Limit of life (years)")
}

// Frame has one row: threshold, n, limit, lower, upper, and p, from the test of no limit.
func (l *Limit) Frame() frame.Frame {
	b := frame.NewBuilder("threshold", "n", "limit", "lower", "upper", "p")
	b.Add(l.Threshold, l.Unlimited.N, l.Value, l.Lower, l.Upper, l.Unlimited.P)
	return b.Frame().Noted(l.Notes)
}
