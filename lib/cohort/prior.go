package cohort

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Prior says how the change in (λ, δ) from one cohort to the next, Δ, follows the change before it:
//
//	Δ(c) = Drift + AR·Δ(c−1) + e,   e ~ N(0, Covariance).
//
// Index 0 is λ and index 1 is δ. With AR zero the lines follow a random walk with drift.
type Prior struct {
	Drift      [2]float64
	AR         [2][2]float64
	Covariance [2][2]float64
	Notes      meta.Notes

	firstAge int           // the age that λ refers to; 0 in a prior made by hand
	se       [2][3]float64 // standard errors of each equation's drift and coefficients; 0 if not estimated
}

// PooledPrior estimates one prior from the nearly extinct cohorts of several populations. With
// PriorFrom set to [PriorBFrom] and one sex of 19 countries, it is the paper's prior C.
func PooledPrior(populations []*surface.Surface, opts *Options) (*Prior, error) {
	o, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	if len(populations) == 0 {
		return nil, errors.New("cohort: a pooled prior needs at least one population")
	}
	histories, err := parallel.Map("", populations, func(s *surface.Surface) (*history, error) {
		d, err := collect(s, o)
		if err != nil {
			return nil, err
		}
		return newHistory(d, o)
	})
	if err != nil {
		return nil, err
	}
	p, err := estimatePrior(o, histories...)
	if err != nil {
		return nil, fmt.Errorf("cohort: pooled prior: %w", err)
	}
	for _, s := range populations {
		p.Notes = p.Notes.With(meta.From(s.Notes.Sources...))
	}
	p.Notes = p.Notes.State("prior pooled over %d populations", len(populations))
	return p, nil
}

// estimatePrior regresses each change on the one before, over all runs of three cohorts. The
// covariance has the number of runs as its divisor.
func estimatePrior(o Options, histories ...*history) (*Prior, error) {
	terms := 3
	if o.RandomWalk {
		terms = 1
	}
	var before, after []float64
	for _, f := range histories {
		for j := 2; j < len(f.lines); j++ {
			if a, b, c := f.lines[j-2], f.lines[j-1], f.lines[j]; f.born[j]-f.born[j-2] == 2 {
				before = append(before, []float64{1, b.level - a.level, b.slope - a.slope}[:terms]...)
				after = append(after, c.level-b.level, c.slope-b.slope)
			}
		}
	}
	rows := len(after) / 2
	if rows < minPriorCohorts-2 {
		return nil, fmt.Errorf("only %d runs of three nearly extinct cohorts are free of gaps, and a prior takes %d; "+
			"pass one in Options.Prior", rows, minPriorCohorts-2)
	}
	x, y := mat.NewDense(rows, terms, before), mat.NewDense(rows, 2, after)
	var gram, coefficients, residuals, squares mat.Dense
	gram.Mul(x.T(), x)
	tooSmooth := errors.New("the cohorts' lines change too regularly to estimate a prior, as modelled rates do; " +
		"use observed deaths, or pass a prior in Options.Prior")
	if coefficients.Solve(x, y) != nil || gram.Inverse(&gram) != nil {
		return nil, tooSmooth
	}
	residuals.Mul(x, &coefficients)
	residuals.Sub(y, &residuals)
	squares.Mul(residuals.T(), &residuals)
	p := &Prior{firstAge: o.FirstAge}
	for i := range 2 {
		for k := range 2 {
			p.Covariance[i][k] = squares.At(min(i, k), max(i, k)) / float64(rows)
		}
		p.Drift[i] = coefficients.At(0, i)
		for k := range terms {
			p.se[i][k] = math.Sqrt(squares.At(i, i) / float64(rows-terms) * gram.At(k, k))
			if k > 0 {
				p.AR[i][k-1] = coefficients.At(k, i)
			}
		}
	}
	if p.check(o.FirstAge) != nil || min(p.Covariance[0][0], p.Covariance[1][1]) < 1e-16 {
		return nil, tooSmooth
	}
	return p, nil
}

func (p *Prior) check(firstAge int) error {
	s := p.Covariance
	all := p.Drift[0] + p.Drift[1] + p.AR[0][0] + p.AR[0][1] + p.AR[1][0] + p.AR[1][1] + s[0][0] + s[1][1]
	switch {
	case math.IsNaN(all) || math.IsInf(all, 0):
		return errors.New("the prior holds a number that is missing or infinite")
	case s[0][1] != s[1][0] || !(s[0][0] > 0 && s[0][0]*s[1][1] > s[0][1]*s[0][1]):
		return errors.New("the prior's Covariance must be symmetric and positive definite")
	case p.firstAge != 0 && p.firstAge != firstAge:
		return fmt.Errorf("the prior is for lines that start at age %d, not %d; estimate it with the same FirstAge",
			p.firstAge, firstAge)
	}
	return nil
}

// root is the lower Cholesky factor of the covariance.
func (p *Prior) root() (l00, l10, l11 float64) {
	l00 = math.Sqrt(p.Covariance[0][0])
	l10 = p.Covariance[1][0] / l00
	return l00, l10, math.Sqrt(p.Covariance[1][1] - l10*l10)
}

// equations are [AR, −I−AR, I]·θ = Drift + e for the parameters θ of three cohorts in a row, scaled so
// that their errors are independent standard normals. Each ends with its right-hand side.
func (p *Prior) equations() [2][band + 1]float64 {
	ar := p.AR
	rows := [2][band + 1]float64{
		{ar[0][0], ar[0][1], -1 - ar[0][0], -ar[0][1], 1, 0, p.Drift[0]},
		{ar[1][0], ar[1][1], -ar[1][0], -1 - ar[1][1], 0, 1, p.Drift[1]},
	}
	l00, l10, l11 := p.root()
	for k := range rows[0] {
		rows[0][k] /= l00
		rows[1][k] = (rows[1][k] - l10*rows[0][k]) / l11
	}
	return rows
}

// next is the line that follows a and b, given two standard normal shocks.
func (p *Prior) next(a, b line, z0, z1 float64) line {
	l00, l10, l11 := p.root()
	d0, d1 := b.level-a.level, b.slope-a.slope
	return line{
		b.level + p.Drift[0] + p.AR[0][0]*d0 + p.AR[0][1]*d1 + l00*z0,
		b.slope + p.Drift[1] + p.AR[1][0]*d0 + p.AR[1][1]*d1 + l10*z0 + l11*z1,
	}
}

// explosive reports whether AR has an eigenvalue on or outside the unit circle.
func (p *Prior) explosive() bool {
	half := (p.AR[0][0] + p.AR[1][1]) / 2
	gap := cmplx.Sqrt(complex(half*half-p.AR[0][0]*p.AR[1][1]+p.AR[0][1]*p.AR[1][0], 0))
	return cmplx.Abs(complex(math.Abs(half), 0)+gap) >= 1
}
