package cohort

import (
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// band is the number of diagonals kept: the prior ties together the six parameters of three cohorts.
const band = 6

// A posterior is the Gaussian with log density bᵀθ − θᵀQθ/2, where θ interleaves every cohort's λ and δ.
// Matrices are stored by rows from the diagonal: entry (r, r+k) is at band·r + k.
type posterior struct {
	q, b     []float64
	u        []float64 // the upper triangle with UᵀU = Q
	whitened []float64 // U·mode
	mode     []line
}

func newPosterior(d *data, f *firstStage, prior *Prior) (*posterior, error) {
	n := 2 * len(d.cells)
	p := &posterior{q: make([]float64, band*n), b: make([]float64, n)}
	for j, cells := range d.cells {
		m, r := f.weigh(cells), 2*j
		p.q[band*r], p.q[band*r+1], p.q[band*(r+1)] = m.w, m.wt, m.wtt
		p.b[r], p.b[r+1] = m.wy, m.wty
	}
	p.addPrior(prior)
	p.u = slices.Clone(p.q)
	u, ok := lapack64.Pbtrf(blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: band - 1, Stride: band, Data: p.u})
	if !ok {
		return nil, errors.New("the data and the prior do not determine every cohort's line; use a wider prior")
	}
	theta := blas64.Vector{N: n, Inc: 1, Data: slices.Clone(p.b)}
	blas64.Tbsv(blas.Trans, u, theta)
	p.whitened = slices.Clone(theta.Data)
	blas64.Tbsv(blas.NoTrans, u, theta)
	for r := 0; r < n; r += 2 {
		p.mode = append(p.mode, line{theta.Data[r], theta.Data[r+1]})
	}
	return p, nil
}

// addPrior adds, for each three cohorts in a row, the prior's equations [AR, −I−AR, I]·θ = Drift + e,
// scaled so that their errors are independent standard normals.
func (p *posterior) addPrior(prior *Prior) {
	ar := prior.AR
	rows := [2][band + 1]float64{
		{ar[0][0], ar[0][1], -1 - ar[0][0], -ar[0][1], 1, 0, prior.Drift[0]},
		{ar[1][0], ar[1][1], -ar[1][0], -1 - ar[1][1], 0, 1, prior.Drift[1]},
	}
	l00, l10, l11 := prior.root()
	for k := range rows[0] {
		rows[0][k] /= l00
		rows[1][k] = (rows[1][k] - l10*rows[0][k]) / l11
	}
	for start := 0; start+band <= len(p.b); start += 2 {
		for _, row := range rows {
			for i := range band {
				p.b[start+i] += row[i] * row[band]
				for k := i; k < band; k++ {
					p.q[band*(start+i)+k-i] += row[i] * row[k]
				}
			}
		}
	}
}

// draw solves Uθ = U·mode + z once for each stream and returns the rows of θ from the j-th cohort on.
// Back-substitution starts at the youngest cohort, so leaving out the older ones changes nothing.
func (p *posterior) draw(j int, streams []*rand.Rand) [][]float64 {
	n, kept := len(streams), len(p.b)-2*j
	store := make([]float64, (kept+1)*n)
	rows := make([][]float64, kept+band-1)
	for r := range rows {
		at := min(r, kept) * n // rows beyond the last share one row of zeros
		rows[r] = store[at : at+n : at+n]
	}
	for r := kept - 1; r >= 0; r-- {
		u, centre := [band]float64(p.u[band*(2*j+r):]), p.whitened[2*j+r]
		x, x1, x2, x3, x4, x5 := rows[r][:n], rows[r+1][:n], rows[r+2][:n], rows[r+3][:n], rows[r+4][:n], rows[r+5][:n]
		for i, stream := range streams {
			x[i] = stream.NormFloat64()
		}
		scale := 1 / u[0]
		for i, z := range x {
			x[i] = scale * (centre + z - u[1]*x1[i] - u[2]*x2[i] - u[3]*x3[i] - u[4]*x4[i] - u[5]*x5[i])
		}
	}
	return rows[:kept]
}
