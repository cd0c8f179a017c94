package cholesky

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Band is a symmetric N by N matrix that is zero more than Width places from its diagonal.
type Band struct {
	N, Width int
	Data     []float64
}

// NewBand makes a band of zeros.
func NewBand(n, width int) Band { return Band{n, width, make([]float64, n*(width+1))} }

// Row is the i-th row, indexed by column. Only the columns from i − Width to i are its own.
func (b Band) Row(i int) []float64 { return b.Data[(i+1)*b.Width:][:i+1] }

func (b Band) first(i int) int { return max(i-b.Width, 0) }

// At is an element within the band, on either side of the diagonal.
func (b Band) At(i, j int) float64 { return b.Row(max(i, j))[min(i, j)] }

// Trace is that of the product of two bands of one shape.
func (b Band) Trace(other Band) float64 {
	sum := 2 * floats.Dot(b.Data, other.Data)
	for i := range b.N {
		sum -= b.At(i, i) * other.At(i, i)
	}
	return sum
}

// Factor replaces b with the lower triangular L for which b = L·Lᵀ. It gives up, and reports false, if b is
// not positive definite.
func (b Band) Factor() (definite bool) {
	for j := range b.N { // by columns, so that no product waits for the one before it
		above := b.Row(j)
		pivot := above[j] - floats.Dot(above[b.first(j):j], above[b.first(j):j])
		if !(pivot > 1e-14*above[j] && pivot > 0) {
			return false
		}
		above[j] = math.Sqrt(pivot)
		b.eliminate(j, 1/above[j])
	}
	return true
}

// eliminate fills in column j of the factor below the diagonal, four rows at a time.
func (b Band) eliminate(j int, scale float64) {
	above, i, end := b.Row(j)[:j], j+1, min(j+b.Width+1, b.N)
	for ; i+4 <= end; i += 4 {
		p, q, r, s := b.Row(i)[:j+1], b.Row(i + 1)[:j+1], b.Row(i + 2)[:j+1], b.Row(i + 3)[:j+1]
		sp, sq, sr, ss, shared := p[j], q[j], r[j], s[j], b.first(i+3)
		for k := b.first(i); k < shared; k++ { // where only the upper rows have begun
			if sp -= above[k] * p[k]; k >= i+1-b.Width {
				sq -= above[k] * q[k]
			}
			if k >= i+2-b.Width {
				sr -= above[k] * r[k]
			}
		}
		for k := shared; k < j; k++ {
			v := above[k]
			sp, sq, sr, ss = sp-v*p[k], sq-v*q[k], sr-v*r[k], ss-v*s[k]
		}
		p[j], q[j], r[j], s[j] = sp*scale, sq*scale, sr*scale, ss*scale
	}
	for ; i < end; i++ {
		row, first := b.Row(i), b.first(i)
		row[j] = (row[j] - floats.Dot(row[first:j], above[first:])) * scale
	}
}

// Solve replaces x with (L·Lᵀ)⁻¹x, where b is the factor L.
func (b Band) Solve(x []float64) {
	for i := range b.N {
		row, first := b.Row(i), b.first(i)
		x[i] = (x[i] - floats.Dot(row[first:i], x[first:i])) / row[i]
	}
	for i := b.N - 1; i >= 0; i-- {
		row, first := b.Row(i), b.first(i)
		x[i] /= row[i]
		floats.AddScaled(x[first:i], -x[i], row[first:i])
	}
}

// LogDet is the logarithm of the determinant of L·Lᵀ.
func (b Band) LogDet() (sum float64) {
	for i := range b.N {
		sum += 2 * math.Log(b.At(i, i))
	}
	return sum
}

// Invert replaces the factor L with the part of (L·Lᵀ)⁻¹ that lies within the band, which needs no other
// part (Takahashi, Fagan and Chen 1973).
func (b Band) Invert() {
	column, product := make([]float64, b.Width), make([]float64, b.Width)
	for i := b.N - 1; i >= 0; i-- {
		n, scale := min(b.Width, b.N-1-i), 1/b.At(i, i)
		for k := range n {
			row := b.Row(i + 1 + k)[i:]
			column[k] = row[0] * scale
			c, sum, into, from := column[k], row[k+1]*column[k], product[:k], column[:k]
			for m, v := range row[1 : k+1] { // the row and its mirror image in one pass
				sum, into[m] = sum+v*from[m], into[m]+v*c
			}
			product[k] = sum
		}
		for k := range n {
			b.Row(i + 1 + k)[i] = -product[k]
		}
		b.Row(i)[i] = scale*scale + floats.Dot(column[:n], product[:n])
	}
}
