package fiveyear

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// smooth is the cubic smoothing spline through equally spaced values that has df degrees of freedom.
// The smoother is (I + λ·Q·R⁻¹·Qᵀ)⁻¹, where Q takes second differences (Green and Silverman 1994,
// chapter 2), and λ sets its trace to df.
func smooth(values curve, df float64) (smoothed curve) {
	const n = rateGroups
	q, r := mat.NewDense(n, n-2, nil), mat.NewSymDense(n-2, nil)
	for j := range n - 2 {
		q.Set(j, j, 1)
		q.Set(j+1, j, -2)
		q.Set(j+2, j, 1)
		r.SetSym(j, j, 2.0/3)
		if j > 0 {
			r.SetSym(j-1, j, 1.0/6)
		}
	}
	// Neither step can fail: R is a fixed, diagonally dominant matrix, and the penalty symmetric.
	var solved, penalty, basis mat.Dense
	_ = solved.Solve(r, q.T())
	penalty.Mul(q, &solved)
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(n, penalty.RawMatrix().Data), true)
	eigen.VectorsTo(&basis)
	roughness := eigen.Values(nil)

	low, high := 1e-8, 1e8
	for range 60 {
		lambda, trace := math.Sqrt(low*high), 0.0
		for _, d := range roughness {
			trace += 1 / (1 + lambda*d)
		}
		if trace > df {
			low = lambda
		} else {
			high = lambda
		}
	}
	var weights mat.VecDense
	weights.MulVec(basis.T(), mat.NewVecDense(n, values[:]))
	for i, d := range roughness {
		weights.SetVec(i, weights.AtVec(i)/(1+low*d))
	}
	mat.NewVecDense(n, smoothed[:]).MulVec(&basis, &weights)
	return smoothed
}
