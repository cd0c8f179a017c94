package gapc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/cholesky"
	"github.com/lexis/lexis/lib/internal/predictor"
)

// A system is the equations of a Newton step. The period indices of different years share no cell, so
// each year's are eliminated on their own. That leaves a dense system in the shared parameters alone:
// a, the estimated loadings, and γ, in that order.
type system struct {
	ages, byAge int // the numbers of ages, and of parameters in a and the loadings
	terms       int

	matrix   cholesky.Matrix
	diagonal []float64 // of the Hessian of the shared parameters, before the elimination
	shared   []float64 // their score, and then their step
	years    []yearBlock
}

// A yearBlock is one year's period indices, in the coordinates in which their Hessian is the identity.
type yearBlock struct {
	root     cholesky.Matrix // of their Hessian
	step     []float64       // their score, and then their step
	coupling [][]float64     // of each with the parameters by age, followed by the year's cohorts
}

func newSystem(p *problem, terms int) *system {
	n := len(p.data.Ages)
	s := &system{ages: n, byAge: p.estimated * n, terms: terms}
	if p.static {
		s.byAge += n
	}
	size, touched := s.byAge+len(p.cohorts), s.byAge
	if p.cohorts != nil {
		touched += n
	}
	s.matrix, s.diagonal, s.shared = cholesky.New(size), make([]float64, size), make([]float64, size)
	for range p.years {
		y := yearBlock{root: cholesky.New(terms), step: make([]float64, terms)}
		for range terms {
			y.coupling = append(y.coupling, make([]float64, touched))
		}
		s.years = append(s.years, y)
	}
	return s
}

// step returns the estimate after a Newton step from e, at which p was last evaluated, with the gain in
// deviance that the step should bring. It keeps γ's part in each of trends as it is. The diagonal of the
// Hessian is multiplied by 1 + damping, and ok is false if that leaves it indefinite.
func (p *problem) step(e *predictor.Estimate, trends [][]float64, damping float64) (next predictor.Estimate, gain float64, ok bool) {
	if p.system == nil {
		p.system = newSystem(p, len(e.Period))
	}
	s := p.system
	clear(s.matrix.Data)
	clear(s.shared)
	for y, j := range p.years {
		p.accumulate(e, &s.years[y], j)
	}
	for at := range s.diagonal {
		diagonal := &s.matrix.Row(at)[at]
		if *diagonal == 0 { // a cohort that is not fitted
			*diagonal = 1
		}
		s.diagonal[at] = *diagonal
		*diagonal *= 1 + damping
	}
	for y, j := range p.years {
		if !s.eliminate(&s.years[y], j, damping) {
			return next, 0, false
		}
		gain += floats.Dot(s.years[y].step, s.years[y].step)
	}
	score := slices.Clone(s.shared)
	if !s.solve(p.constraints(e, trends)) {
		return next, 0, false
	}
	return p.advance(e), gain + floats.Dot(score, s.shared), true
}

// accumulate adds the j-th year's cells to the score and the exact Hessian.
func (p *problem) accumulate(e *predictor.Estimate, y *yearBlock, j int) {
	s := p.system
	n, weight, excess := s.ages, p.data.Year(p.weight, j), p.data.Year(p.excess, j)
	// Each block of parameters by age enters η with one factor: 1 for a, and k for its loading.
	factors := make([]float64, 0, mostTerms+1)
	if p.static {
		factors = append(factors, 1)
	}
	for _, t := range e.Period[len(p.known):] {
		factors = append(factors, t.K[j])
	}
	for u, f := range factors {
		floats.AddScaled(s.shared[u*n:][:n], f, excess)
		for v, g := range factors[:u+1] {
			for i, w := range weight {
				s.matrix.Data[(u*n+i)*s.matrix.N+v*n+i] += w * f * g
			}
		}
	}
	for i, b := range p.cohort {
		at := s.byAge + j + n - 1 - i
		row := s.matrix.Row(at)
		row[at] += weight[i] * b * b
		s.shared[at] += excess[i] * b
		for u, f := range factors {
			row[u*n+i] += weight[i] * b * f
		}
	}
	weighted := make([]float64, n)
	for t, term := range e.Period {
		floats.MulTo(weighted, weight, term.B)
		y.step[t] = floats.Dot(excess, term.B)
		for u := range t + 1 {
			y.root.Row(t)[u] = floats.Dot(weighted, e.Period[u].B)
		}
		coupling := y.coupling[t]
		for u, f := range factors {
			floats.ScaleTo(coupling[u*n:][:n], f, weighted)
		}
		if t >= len(p.known) { // b·k has a second derivative of its own
			floats.Sub(coupling[s.byAge-(s.terms-t)*n:][:n], excess)
		}
		for i, b := range p.cohort {
			coupling[s.byAge+n-1-i] = weighted[i] * b
		}
	}
}

// eliminate takes the j-th year's indices out of the system.
func (s *system) eliminate(y *yearBlock, j int, damping float64) bool {
	for t := range s.terms {
		y.root.Row(t)[t] *= 1 + damping
	}
	if !y.root.Factor() {
		return false
	}
	y.root.Forward(y.step)
	for t, coupling := range y.coupling {
		root := y.root.Row(t)
		for u, earlier := range y.coupling[:t] {
			floats.AddScaled(coupling, -root[u], earlier)
		}
		floats.Scale(1/root[t], coupling)
		byAge, byCohort := coupling[:s.byAge], coupling[s.byAge:]
		for at, v := range byAge {
			floats.AddScaled(s.matrix.Row(at), -v, byAge[:at+1])
			s.shared[at] -= v * y.step[t]
		}
		for c, v := range byCohort {
			at := s.byAge + j + c
			row := s.matrix.Row(at)
			floats.AddScaled(row[:s.byAge], -v, byAge)
			floats.AddScaled(row[s.byAge+j:], -v, byCohort[:c+1])
			s.shared[at] -= v * y.step[t]
		}
	}
	return true
}

// A constraint keeps a step orthogonal to some values, which start at a place among the shared parameters.
type constraint struct {
	at     int
	values []float64
}

// constraints stop a step from changing a, or a loading, in ways that a period index could undo.
func (p *problem) constraints(e *predictor.Estimate, trends [][]float64) (all []constraint) {
	s := p.system
	for at := 0; at < s.byAge; at += s.ages {
		for _, t := range e.Period {
			all = append(all, constraint{at, t.B})
		}
	}
	for _, trend := range trends {
		all = append(all, constraint{s.byAge, trend})
	}
	return all
}

// solve turns the score of the shared parameters into their step. Adding RᵀR for the constraints R
// makes the matrix definite, and Lagrange multipliers then make R·step exactly 0.
func (s *system) solve(constraints []constraint) bool {
	for _, c := range constraints {
		length := 0.0
		for i, v := range c.values {
			length += v * v / s.diagonal[c.at+i]
		}
		for i, v := range c.values {
			floats.AddScaled(s.matrix.Row(c.at + i)[c.at:], v/length, c.values[:i+1])
		}
	}
	if !s.matrix.Factor() {
		return false
	}
	s.matrix.Forward(s.shared)
	rows := make([][]float64, len(constraints))
	for r, c := range constraints {
		rows[r] = make([]float64, s.matrix.N)
		copy(rows[r][c.at:], c.values)
		s.matrix.Forward(rows[r])
	}
	s.shared = without(s.shared, orthonormal(rows))
	s.matrix.Backward(s.shared)
	return true
}

// singular reports whether the last step rested on a pivot that only rounding kept from zero.
func (s *system) singular() bool {
	for at, diagonal := range s.diagonal {
		if pivot := s.matrix.Row(at)[at]; pivot*pivot < 1e-10*diagonal {
			return true
		}
	}
	return false
}

// advance adds the step to a copy of e, working out that of each year's indices.
func (p *problem) advance(e *predictor.Estimate) predictor.Estimate {
	s, next := p.system, clone(e)
	floats.Add(next.A, s.shared[:len(next.A)])
	for u, t := range next.Period[len(p.known):] {
		floats.Add(t.B, s.shared[len(next.A)+u*s.ages:][:s.ages])
	}
	if next.Cohort != nil {
		floats.Add(next.Cohort.K, s.shared[s.byAge:])
	}
	for at, j := range p.years {
		y := &s.years[at]
		for t, coupling := range y.coupling {
			if y.step[t] -= floats.Dot(coupling[:s.byAge], s.shared[:s.byAge]); next.Cohort != nil {
				y.step[t] -= floats.Dot(coupling[s.byAge:], s.shared[s.byAge+j:][:s.ages])
			}
		}
		y.root.Backward(y.step)
		for t, change := range y.step {
			next.Period[t].K[j] += change
		}
	}
	return next
}

func clone(e *predictor.Estimate) predictor.Estimate {
	copied := *e
	copied.A, copied.Period = slices.Clone(e.A), slices.Clone(e.Period)
	for t, term := range e.Period {
		copied.Period[t].B, copied.Period[t].K = slices.Clone(term.B), slices.Clone(term.K)
	}
	if e.Cohort != nil {
		cohort := *e.Cohort
		cohort.K, copied.Cohort = slices.Clone(cohort.K), &cohort
	}
	return copied
}

// moved is the largest change of a parameter, as a share of 1 plus its size.
func moved(from, to *predictor.Estimate) (most float64) {
	before := from.Flat()
	for at, after := range to.Flat() {
		if change := math.Abs(after-before[at]) / (1 + math.Abs(after)); change > most {
			most = change
		}
	}
	return most
}
