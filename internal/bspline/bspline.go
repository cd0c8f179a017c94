// Package bspline has the cubic B-splines on equal intervals of which P-splines are made (Eilers and
// Marx 1996), and their difference penalty.
package bspline

import "github.com/lexis/lexis/internal/cholesky"

// A Basis is Intervals + 3 cubic B-splines from Low to High.
type Basis struct {
	Low, High float64
	Intervals int
}

// Over spans first to last, widened by 1% at each end (Camarda 2012).
func Over(first, last float64, intervals int) Basis {
	margin := (last - first) / 100
	return Basis{first - margin, last + margin, intervals}
}

// Size is the number of splines.
func (b Basis) Size() int { return b.Intervals + 3 }

// A Row is the four splines that are not zero at a point.
type Row struct {
	First  int
	Values [4]float64
}

// At evaluates the basis. Outside its span the nearest cubic goes on.
func (b Basis) At(x float64) Row {
	u := (x - b.Low) / (b.High - b.Low) * float64(b.Intervals)
	first := min(max(int(u), 0), b.Intervals-1)
	u -= float64(first)
	v := 1 - u
	return Row{first, [4]float64{v * v * v / 6, (4 - 3*u*u*(1+v)) / 6, (4 - 3*v*v*(1+u)) / 6, u * u * u / 6}}
}

// Dot is the value of the curve with these coefficients.
func (r Row) Dot(coefficients []float64) float64 {
	c := coefficients[r.First:][:4]
	return r.Values[0]*c[0] + r.Values[1]*c[1] + r.Values[2]*c[2] + r.Values[3]*c[3]
}

// AddSquare adds weight·vvᵀ to m, where v is zero but for these values from first on. With a [Row] it
// adds an observation, and with 1, −2, 1 the penalty on a second difference.
func AddSquare(m cholesky.Matrix, first int, weight float64, values ...float64) {
	for i, u := range values {
		row := m.Row(first + i)[first:]
		for j, v := range values[:i+1] {
			row[j] += weight * u * v
		}
	}
}
