package predictor

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/bspline"
	"github.com/lexis/lexis/internal/cholesky"
	"github.com/lexis/lexis/internal/poisson"
)

// RisingFrom is the age from which smoothed rates may not fall.
const RisingFrom = 65

// SmoothLogs is each year's log rates smoothed over age, from deaths and exposures. A curve is a Poisson
// P-spline in √age, which gives childhood the knots that it needs, and does not fall from [RisingFrom].
// One penalty serves all years: that with the least BIC over a few of them.
func (c *Cells) SmoothLogs() (Curves, error) {
	if len(c.Ages) < 4 {
		return nil, fmt.Errorf("%v has %d ages, too few to smooth", c.Identity, len(c.Ages))
	}
	years, s := c.Observed(), newSmoother(c)
	for _, j := range years {
		if floats.Count(func(d float64) bool { return d > 0 }, c.Year(c.Deaths, j)) < 2 {
			return nil, fmt.Errorf("%v has deaths at fewer than 2 ages in %d, too few to smooth", c.Identity, c.FirstYear+j)
		}
	}
	penalty, least := 1.0, math.Inf(1)
	for trial := 0.01; trial < 2e6; trial *= math.Sqrt(10) {
		bic := 0.0
		for at := len(years) - 1; at >= 0; at -= max(len(years)/5, 1) {
			_, score := s.fit(years[at], trial, true)
			bic += score
		}
		if bic < least {
			penalty, least = trial, bic
		}
	}
	curves := make(Curves, c.Years())
	for _, j := range years {
		if curves[j], _ = s.fit(j, penalty, false); curves[j] == nil {
			return nil, fmt.Errorf("the smooth curve of %v in %d did not converge", c.Identity, c.FirstYear+j)
		}
	}
	return curves, nil
}

type smoother struct {
	data   *Cells
	rows   []bspline.Row // by age
	size   int
	rising int // the first coefficient that the next may not be below
}

func newSmoother(c *Cells) *smoother {
	n := len(c.Ages)
	places := make([]float64, n)
	for i, age := range c.Ages {
		width := max(c.LastWidth, 1)
		if i+1 < n {
			width = float64(c.Ages[i+1] - age)
		} else if c.Open() { // its rate is about that of two years on
			width = max(5, float64(age-c.Ages[i-1]))
		}
		places[i] = math.Sqrt(float64(age) + (width-1)/2)
	}
	basis := bspline.Over(places[0], places[n-1], min(30, max(n/3, min(n, 10))))
	s := &smoother{data: c, size: basis.Size(), rising: basis.Size()}
	for i, place := range places {
		if s.rows = append(s.rows, basis.At(place)); c.Ages[i] >= RisingFrom && i+1 < n {
			s.rising = min(s.rising, s.rows[i].First)
		}
	}
	return s
}

// fit smooths the j-th year by reweighted least squares, and returns the BIC if it is to score. A fall
// between two coefficients is met with a heavy penalty from then on (Bollaerts, Eilers and van Mechelen 2006).
func (s *smoother) fit(j int, penalty float64, score bool) (curve []float64, bic float64) {
	deaths, exposure := s.data.Year(s.data.Deaths, j), s.data.Year(s.data.Exposure, j)
	curve, weights := make([]float64, len(deaths)), make([]float64, len(deaths))
	for i, e := range exposure {
		if e > 0 {
			curve[i] = math.Log((deaths[i] + 0.5) / e)
		}
	}
	matrix, coefficients, held := cholesky.New(s.size), make([]float64, s.size), make([]bool, s.size)
	heavy := 1e3 * (floats.Sum(deaths) + penalty)
	for range 100 {
		clear(matrix.Data)
		clear(coefficients)
		for i, row := range s.rows {
			weights[i] = exposure[i] * Exp(curve[i])
			bspline.AddSquare(matrix, row.First, weights[i], row.Values[:]...)
			floats.AddScaled(coefficients[row.First:][:4], weights[i]*curve[i]+deaths[i]-weights[i], row.Values[:])
		}
		for at := range s.size - 1 {
			if at+2 < s.size {
				bspline.AddSquare(matrix, at, penalty, 1, -2, 1)
			}
			if held[at] {
				bspline.AddSquare(matrix, at, heavy, -1, 1)
			}
		}
		if !matrix.Factor() {
			break
		}
		matrix.Solve(coefficients)
		change := 0.0
		for i, row := range s.rows {
			next := row.Dot(coefficients)
			change, curve[i] = max(change, math.Abs(next-curve[i])), next
		}
		if change > 1e-4 || s.hold(coefficients, held) {
			continue
		}
		if score {
			bic = s.bic(j, curve, weights, matrix)
		}
		return curve, bic
	}
	return nil, math.Inf(1)
}

// hold marks the steepest fall that is not yet held, and reports whether there was one.
func (s *smoother) hold(coefficients []float64, held []bool) bool {
	steepest, fall := -1, 1e-6
	for at := s.rising; at+1 < s.size; at++ {
		if step := coefficients[at] - coefficients[at+1]; !held[at] && step > fall {
			steepest, fall = at, step
		}
	}
	if steepest >= 0 {
		held[steepest] = true
	}
	return steepest >= 0
}

// bic is the deviance plus the effective dimension times ln(ages).
func (s *smoother) bic(j int, curve, weights []float64, root cholesky.Matrix) (bic float64) {
	deaths, exposure := s.data.Year(s.data.Deaths, j), s.data.Year(s.data.Exposure, j)
	for i, row := range s.rows {
		x := slices.Concat(make([]float64, row.First), row.Values[:], make([]float64, s.size-row.First-4))
		root.Forward(x)
		bic += poisson.Deviance(deaths[i], exposure[i]*Exp(curve[i])) + weights[i]*floats.Dot(x, x)*math.Log(float64(len(curve)))
	}
	return bic
}
