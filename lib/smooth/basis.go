package smooth

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/internal/bspline"
	"github.com/lexis/lexis/internal/cholesky"
)

// A row is the basis functions that are not zero at a point, from the first on.
type row struct {
	first  int
	values []float64
}

func unit(i int) row { return row{i, []float64{1}} }

// An axis is a basis across ages or years, with the differences of its coefficients that are penalised.
type axis struct {
	rows       []row // for each age or year
	size       int
	spline     bspline.Basis // over the places of the rows; where each has a coefficient, it joins them up
	apart      int           // 1 if the first row, which is infancy, has a coefficient outside the penalty
	difference []float64
	reach      int // how far apart two coefficients can be and yet share a row or a difference

	cellStride, stride int // from one row to the next among the cells, and the same among the coefficients
}

func newAxis(n, intervals int, o Options, infants bool) *axis {
	a := &axis{size: n, difference: []float64{1}}
	if infants {
		a.apart = 1
	}
	if n > 1 {
		for range o.order() {
			a.difference = floats.SubTo(make([]float64, len(a.difference)+1), append([]float64{0}, a.difference...), append(a.difference, 0))
		}
		a.reach = max(o.order(), 3)
		a.spline = bspline.Basis{Low: float64(a.apart + 1), High: float64(n - 2), Intervals: n - a.apart - 3}
	}
	splines := n > 1 && o.Method == PSpline
	if splines {
		a.spline = bspline.Over(float64(a.apart), float64(n-1), cmp.Or(intervals, max((n-a.apart)/5, 4)))
		a.size = a.apart + a.spline.Size()
	}
	for i := range n {
		if a.rows = append(a.rows, unit(i)); splines && i >= a.apart {
			a.rows[i] = a.at(float64(i))
		}
	}
	return a
}

// at evaluates the spline anywhere among the rows, which are at 0, 1, 2 and so on.
func (a *axis) at(place float64) row {
	r := a.spline.At(place)
	return row{a.apart + r.First, r.Values[:]}
}

// differences visits the rows of the matrix Δ.
func (a *axis) differences(visit func(row)) {
	for first := a.apart; a.size > 1 && first+len(a.difference) <= a.size; first++ {
		visit(row{first, a.difference})
	}
}

// eigenvalues are those of ΔᵀΔ, with exact zeros for the polynomials that it leaves free.
func (a *axis) eigenvalues() []float64 {
	square, rank := mat.NewSymDense(a.size, nil), 0
	a.differences(func(r row) {
		rank++
		for p, u := range r.values {
			for q, v := range r.values[:p+1] {
				square.SetSym(r.first+p, r.first+q, square.At(r.first+p, r.first+q)+u*v)
			}
		}
	})
	var eigen mat.EigenSym
	eigen.Factorize(square, false) // a symmetric matrix of small whole numbers always has them
	values := eigen.Values(nil)
	clear(values[:a.size-rank])
	return values
}

// A tensor is the basis Bₓ·α·Bₜᵀ over ages and years; one year makes it a basis over ages. It works an axis
// at a time, and never forms their Kronecker product (Currie, Durbán and Eilers 2006).
type tensor struct {
	age, year    *axis
	inner, outer *axis // the same two: neighbours on the smaller are neighbours in α, for a narrow band
}

func newTensor(age, year *axis) tensor {
	t := tensor{age, year, age, year}
	if year.size > 1 && year.size < age.size {
		t.inner, t.outer = year, age
	}
	age.cellStride, year.cellStride, t.inner.stride, t.outer.stride = 1, len(age.rows), 1, t.inner.size
	return t
}

func (t tensor) size() int { return t.age.size * t.year.size }

// width is that of the band which holds the information and the penalty.
func (t tensor) width() int { return t.outer.reach*t.inner.size + t.inner.reach }

// evaluate writes each cell's value.
func (t tensor) evaluate(cells, alpha []float64) {
	n := t.inner.size
	curve := make([]float64, n)
	for j, outer := range t.outer.rows {
		clear(curve)
		for p, u := range outer.values {
			floats.AddScaled(curve, u, alpha[(outer.first+p)*n:][:n])
		}
		for i, r := range t.inner.rows {
			sum := 0.0
			for p, u := range r.values {
				sum += u * curve[r.first+p]
			}
			cells[i*t.inner.cellStride+j*t.outer.cellStride] = sum
		}
	}
}

// accumulate adds Bᵀ·diag(weights)·B to the information, and Bᵀ·residuals to the score.
func (t tensor) accumulate(information cholesky.Band, score, weights, residuals []float64) {
	n, span := t.inner.size, t.outer.span()
	square, sums := make([]float64, 4*n), make([]float64, n) // of the inner axis; element (i, i − k) is at 4i + k
	blocks := make([]float64, t.outer.size*span*len(square)) // the same for each outer pair (j, j − k)
	block := func(j, k int) []float64 { return blocks[(j*span+k)*len(square):][:len(square)] }
	for j, outer := range t.outer.rows {
		first := j * t.outer.cellStride
		t.inner.sum(square, sums, weights[first:], residuals[first:])
		for p, u := range outer.values {
			floats.AddScaled(score[(outer.first+p)*n:][:n], u, sums)
			for q, v := range outer.values[:p+1] {
				floats.AddScaled(block(outer.first+p, p-q), u*v, square)
			}
		}
	}
	for j := range t.outer.size {
		for k := range min(span, j+1) {
			for at, v := range block(j, k) {
				if i, other := at/4, at/4-at%4; v != 0 {
					information.Row(j*n + i)[(j-k)*n+other] += v
					if k > 0 && other != i {
						information.Row(j*n + other)[(j-k)*n+i] += v
					}
				}
			}
		}
	}
}

// span is the most coefficients in a row.
func (a *axis) span() int { return len(a.rows[len(a.rows)-1].values) }

// sum writes the lower band of Bᵀ·diag(weights)·B, and Bᵀ·residuals, for the cells along a.
func (a *axis) sum(square, sums, weights, residuals []float64) {
	clear(square)
	clear(sums)
	for i, r := range a.rows {
		w, e := weights[i*a.cellStride], residuals[i*a.cellStride]
		if len(r.values) == 1 {
			square[4*r.first], sums[r.first] = w, e
			continue
		}
		b, q, s := (*[4]float64)(r.values), (*[16]float64)(square[4*r.first:]), (*[4]float64)(sums[r.first:])
		w0, w1, w2, w3 := w*b[0], w*b[1], w*b[2], w*b[3]
		q[0], q[4], q[5] = q[0]+w0*b[0], q[4]+w1*b[1], q[5]+w1*b[0]
		q[8], q[9], q[10] = q[8]+w2*b[2], q[9]+w2*b[1], q[10]+w2*b[0]
		q[12], q[13], q[14], q[15] = q[12]+w3*b[3], q[13]+w3*b[2], q[14]+w3*b[1], q[15]+w3*b[0]
		s[0], s[1], s[2], s[3] = s[0]+e*b[0], s[1]+e*b[1], s[2]+e*b[2], s[3]+e*b[3]
	}
}

// terms visits the coefficients that an age's row and a year's row weigh together.
func (t tensor) terms(age, year row, visit func(i int, weight float64)) {
	for p, u := range age.values {
		for q, v := range year.values {
			visit((age.first+p)*t.age.stride+(year.first+q)*t.year.stride, u*v)
		}
	}
}

// value is that of the coefficients at an age's row and a year's.
func (t tensor) value(age, year row, alpha []float64) (sum float64) {
	t.terms(age, year, func(i int, u float64) { sum += u * alpha[i] })
	return sum
}

// deviation is the standard error of that value.
func (t tensor) deviation(age, year row, covariance cholesky.Band) float64 {
	outer, inner, n, sum := year, age, t.inner.size, 0.0
	if t.outer == t.age {
		outer, inner = age, year
	}
	for p, u := range outer.values {
		for i, v := range inner.values { // each pair of terms once, the later one giving the row
			lower, part := covariance.Row((outer.first+p)*n+inner.first+i), 0.0
			for q, w := range outer.values[:p+1] {
				from := lower[(outer.first+q)*n+inner.first:]
				for k, x := range inner.values[:min(len(inner.values), len(from))] {
					part += w * x * from[k]
				}
			}
			sum += u * v * (2*part - u*v*lower[len(lower)-1])
		}
	}
	return math.Sqrt(sum)
}

// differences visits each difference that is penalised, across ages (0) or across years (1).
func (t tensor) differences(visit func(across int, age, year row)) {
	one := []float64{1}
	for j := range t.year.size {
		t.age.differences(func(r row) { visit(0, r, row{j, one}) })
	}
	for i := range t.age.size {
		t.year.differences(func(r row) { visit(1, row{i, one}, r) })
	}
}
