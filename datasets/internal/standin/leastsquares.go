package standin

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// leastSquares accumulates weighted normal equations.
type leastSquares struct {
	gram   *mat.SymDense
	moment []float64
}

func newLeastSquares(n int) leastSquares {
	return leastSquares{mat.NewSymDense(n, nil), make([]float64, n)}
}

func (ls leastSquares) add(row []float64, response, weight float64) {
	ls.gram.SymRankOne(ls.gram, weight, mat.NewVecDense(len(row), row))
	floats.AddScaled(ls.moment, weight*response, row)
}

// addTensor adds the observations of part, each row replaced by its Kronecker product with by.
func (ls leastSquares) addTensor(part leastSquares, by []float64) {
	n := len(by)
	for i := range ls.moment {
		ls.moment[i] += part.moment[i/n] * by[i%n]
		for j := i; j < len(ls.moment); j++ {
			ls.gram.SetSym(i, j, ls.gram.At(i, j)+part.gram.At(i/n, j/n)*by[i%n]*by[j%n])
		}
	}
}

// penalise pulls together the neighbouring knots of splines whose values start at offset, and
// adds a slight ridge.
func (ls leastSquares) penalise(offset, splines, knots int, weight float64) {
	row := make([]float64, len(ls.moment))
	for i := offset; i < offset+splines*knots; i++ {
		ls.gram.SetSym(i, i, ls.gram.At(i, i)+weight*1e-3)
		if (i-offset)%knots > 0 {
			row[i-1], row[i] = -1, 1
			ls.add(row, 0, weight)
			clear(row)
		}
	}
}

func (ls leastSquares) solve() ([]float64, error) {
	var factor mat.Cholesky
	if !factor.Factorize(ls.gram) {
		return nil, errors.New("the data do not determine the model")
	}
	var solution mat.VecDense
	err := factor.SolveVecTo(&solution, mat.NewVecDense(len(ls.moment), ls.moment))
	return solution.RawVector().Data, err
}
