package cohort

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

var errUndetermined = errors.New("the data and the prior do not determine every cohort's line; use a wider prior")

// A bordered system is a Gaussian in the cohorts' own parameters θ and a few shared ones h, with log density
//
//	bᵀθ + cᵀh − θᵀQθ/2 − θᵀXh − hᵀDh/2.
//
// Q is a band, stored by rows from the diagonal: entry (r, r+k) is at width·r + k. X and the upper
// triangle of D are stored by rows.
type bordered struct {
	width         int
	q, b, x, d, c []float64

	u, v, r       []float64 // UᵀU = Q, UᵀV = X and RᵀR = D − VᵀV, with U and R upper triangles
	columns, gram []float64 // Vᵀ and VᵀV
	whitened      []float64 // U·θ at the mode
	theta, shared []float64 // the mode
}

func newBordered(own, width, shared int) *bordered {
	zeros := func(n int) []float64 { return make([]float64, n) }
	return &bordered{
		width: width, q: zeros(own * width), b: zeros(own), x: zeros(own * shared), d: zeros(shared * shared), c: zeros(shared),
		columns: zeros(own * shared), gram: zeros(shared * shared),
	}
}

func (s *bordered) reset() {
	for _, part := range [][]float64{s.q, s.b, s.x, s.d, s.c} {
		clear(part)
	}
}

// addEquation adds row·θ = target + e, with e standard normal, for the θ from start on.
func (s *bordered) addEquation(start int, row []float64, target float64) {
	for i, a := range row {
		s.b[start+i] += a * target
		for k, b := range row[i:] {
			s.q[s.width*(start+i)+k] += a * b
		}
	}
}

// solve finds the mode through the Schur complement of Q, in time linear in the length of θ. It
// turns X into V, and D into R, in place.
func (s *bordered) solve() error {
	n, m := len(s.b), len(s.c)
	s.u, s.v, s.r = append(s.u[:0], s.q...), s.x, s.d
	u, ok := lapack64.Pbtrf(blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: s.width - 1, Stride: s.width, Data: s.u})
	if !ok {
		return errUndetermined
	}
	for i := range n {
		row := s.v[i*m : (i+1)*m]
		for k := 1; k < s.width && k <= i; k++ {
			floats.AddScaled(row, -s.u[s.width*(i-k)+k], s.v[(i-k)*m:(i-k+1)*m])
		}
		floats.Scale(1/s.u[s.width*i], row)
		for k, a := range row {
			s.columns[k*n+i] = a
		}
	}
	for j := range m {
		for k := j; k < m; k++ {
			s.gram[j*m+k] = floats.Dot(s.columns[j*n:(j+1)*n], s.columns[k*n:(k+1)*n])
			s.gram[k*m+j] = s.gram[j*m+k]
			s.r[j*m+k] -= s.gram[j*m+k]
		}
	}
	r, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: m, Stride: m, Data: s.r})
	if !ok {
		return errUndetermined
	}
	s.whitened, s.shared = slices.Clone(s.b), slices.Clone(s.c)
	blas64.Tbsv(blas.Trans, u, vector(s.whitened))
	blas64.Gemv(blas.Trans, -1, s.border(), vector(s.whitened), 1, vector(s.shared))
	blas64.Trsv(blas.Trans, r, vector(s.shared))
	blas64.Trsv(blas.NoTrans, r, vector(s.shared))
	blas64.Gemv(blas.NoTrans, -1, s.border(), vector(s.shared), 1, vector(s.whitened))
	s.theta = slices.Clone(s.whitened)
	blas64.Tbsv(blas.NoTrans, u, vector(s.theta))
	return nil
}

// components writes the doubt about h in independent standard normals z: h less its mode is mix·z, and
// that takes loadings·z from the mean of Uθ. The z are ordered by how much they move θ, and only about a dozen
// matter. The loadings leave out the rest, which together add under 0.1% to the variance of any sum of θ.
func (s *bordered) components() (mix, loadings *mat.Dense, err error) {
	const negligible = 1e-3
	n, m := len(s.b), len(s.c)
	r := blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: m, Stride: m, Data: s.r}
	gram := mat.NewDense(m, m, s.gram).RawMatrix()
	blas64.Trsm(blas.Left, blas.Trans, 1, r, gram)
	blas64.Trsm(blas.Right, blas.NoTrans, -1, r, gram) // negated, to put the largest first
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(m, s.gram), true) {
		return nil, nil, errUndetermined
	}
	kept, _ := slices.BinarySearch(eigen.RawValues(), -negligible)
	mix, loadings = new(mat.Dense), new(mat.Dense)
	eigen.VectorsTo(mix)
	blas64.Trsm(blas.Left, blas.NoTrans, 1, r, mix.RawMatrix())
	loadings.Mul(mat.NewDense(n, m, s.v), mix.Slice(0, m, 0, max(kept, 1)))
	return mix, loadings, nil
}

// border is V.
func (s *bordered) border() blas64.General {
	return blas64.General{Rows: len(s.b), Cols: len(s.c), Stride: len(s.c), Data: s.v}
}

func vector(values []float64) blas64.Vector {
	return blas64.Vector{N: len(values), Inc: 1, Data: values}
}
