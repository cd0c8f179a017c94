package predictor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Curves are values by age for each year, nil for a year without data.
type Curves [][]float64

// Logs is the log rates. Within a year that has data, every rate must be positive.
func (c *Cells) Logs() (Curves, error) {
	years := c.Observed()
	if bad := c.Where(years, func(m float64) bool { return !(m > 0) }); bad != nil {
		return nil, fmt.Errorf("%v has a zero or missing rate at %s", c.Identity, List(bad))
	}
	logs := make(Curves, c.Years())
	for _, j := range years {
		for _, m := range c.Year(c.Rates, j) {
			logs[j] = append(logs[j], math.Log(m))
		}
	}
	return logs, nil
}

// Present is the curves of the years with data, not copied.
func (c Curves) Present() Curves {
	return slices.DeleteFunc(slices.Clone(c), func(curve []float64) bool { return curve == nil })
}

// Clone copies the curves.
func (c Curves) Clone() Curves {
	c = slices.Clone(c)
	for j := range c {
		c[j] = slices.Clone(c[j])
	}
	return c
}

// Centre takes the mean curve from each, and returns it.
func (c Curves) Centre() []float64 {
	present := c.Present()
	mean := make([]float64, len(present[0]))
	for _, curve := range present {
		for i, v := range curve {
			mean[i] += v / float64(len(present))
		}
	}
	for _, curve := range present {
		floats.Sub(curve, mean)
	}
	return mean
}

// Remove takes terms from the curves.
func (c Curves) Remove(terms ...Term) {
	for j, curve := range c {
		for _, t := range terms {
			if curve != nil {
				floats.AddScaled(curve, -t.K[j], t.B)
			}
		}
	}
}

// Squares is the sum of squares.
func (c Curves) Squares() (sum float64) {
	for _, curve := range c {
		sum += floats.Dot(curve, curve)
	}
	return sum
}

// Components is the first terms of the singular value decomposition, unnamed, or as many as there
// are. Each loading has length 1 and a sum that is not negative.
func (c Curves) Components(n int) ([]Term, error) {
	present := c.Present()
	values := slices.Concat(present...)
	var svd mat.SVD
	if sum := floats.Sum(values); !Known(sum-sum) || !svd.Factorize(mat.NewDense(len(present), len(present[0]), values), mat.SVDThinV) {
		return nil, errors.New("the singular value decomposition failed")
	}
	var v mat.Dense
	svd.VTo(&v)
	terms := make([]Term, min(n, len(present), len(present[0])))
	for t := range terms {
		b, k := mat.Col(nil, t, &v), make([]float64, len(c))
		if floats.Sum(b) < 0 {
			floats.Scale(-1, b)
		}
		for j, curve := range c {
			if k[j] = math.NaN(); curve != nil {
				k[j] = floats.Dot(curve, b)
			}
		}
		terms[t] = Term{B: b, K: k}
	}
	return terms, nil
}

// SumToOne rescales a term so that its loading sums to 1, and reports whether it can.
func (t Term) SumToOne() bool {
	total := floats.Sum(t.B)
	if !Summable(t.B) {
		return false
	}
	floats.Scale(1/total, t.B)
	floats.Scale(total, t.K)
	return true
}

// Centre moves the mean of a term's index into a.
func (t Term) Centre(a []float64) {
	known := slices.DeleteFunc(slices.Clone(t.K), math.IsNaN)
	centre := floats.Sum(known) / float64(len(known))
	floats.AddConst(-centre, t.K)
	floats.AddScaled(a, centre, t.B)
}
