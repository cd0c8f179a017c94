package cohort

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// band is the number of diagonals kept: the prior ties together the six parameters of three cohorts.
const band = 6

// A posterior is the Gaussian of the lines and the age effects, given the variances. θ interleaves
// every cohort's λ and δ. The shared parameters are g/σ, so that σ may be zero.
type posterior struct {
	*bordered
	estimate
}

func newPosterior(d *data, prior *Prior, o Options) (*posterior, error) {
	ages := d.ages()
	s, equations := newBordered(2*len(d.cells), band, ages), prior.equations()
	e, err := alternate(d, o, func(v variances) ([]line, error) {
		s.reset()
		sigma := math.Sqrt(v.sigma2)
		for j, cells := range d.cells {
			var m moments
			r := 2 * j
			for _, c := range cells {
				w := v.weight(c)
				m.add(c.t, c.y, w)
				s.x[r*ages+c.t], s.x[(r+1)*ages+c.t] = sigma*w, sigma*w*float64(c.t)
				s.d[c.t*ages+c.t] += v.sigma2 * w
				s.c[c.t] += sigma * w * c.y
			}
			s.q[band*r], s.q[band*r+1], s.q[band*(r+1)] = m.w, m.wt, m.wtt
			s.b[r], s.b[r+1] = m.wy, m.wty
		}
		for t := range ages {
			s.d[t*ages+t]++
		}
		for start := 0; start+band <= len(s.b); start += 2 {
			for _, row := range equations {
				s.addEquation(start, row[:band], row[band])
			}
		}
		if err := s.solve(); err != nil {
			return nil, err
		}
		return paired(s.theta), nil
	})
	return &posterior{s, e}, err
}

// shift draws the distance of the shared parameters from their mode, with the lines integrated out.
func (p *posterior) shift(stream *rand.Rand) []float64 {
	h := make([]float64, len(p.shared))
	for t := range h {
		h[t] = stream.NormFloat64()
	}
	blas64.Trsv(blas.NoTrans, p.cornerRoot(), vector(h))
	return h
}

// effects is g after a shift, or at the mode if that is nil.
func (p *posterior) effects(shift []float64) []float64 {
	g := floats.ScaleTo(make([]float64, len(p.shared)), math.Sqrt(p.sigma2), p.shared)
	if shift != nil {
		floats.AddScaled(g, math.Sqrt(p.sigma2), shift)
	}
	return g
}

// draw returns the rows of θ from the j-th cohort on, with a column for each stream.
func (p *posterior) draw(j int, streams []*rand.Rand) [][]float64 {
	rows := make([][]float64, len(p.b)-2*j)
	store, n := make([]float64, len(rows)*len(streams)), len(streams)
	for r := range rows {
		rows[r] = store[r*n : (r+1)*n : (r+1)*n]
	}
	const batch = 32 // draws whose shifts stay in the processor's nearest cache
	shifts := make([][]float64, 0, batch)
	for first := 0; first < n; first += batch {
		some := streams[first:min(first+batch, n)]
		shifts = shifts[:0]
		for _, stream := range some {
			shifts = append(shifts, p.shift(stream))
		}
		p.fill(rows, first, some, shifts)
	}
	return rows
}

// fill solves Uθ = U·mode − V·shift + z for each stream, into the columns from first on of θ's last rows.
// Back-substitution starts at the youngest cohort, so leaving out the older ones changes nothing.
func (p *posterior) fill(rows [][]float64, first int, streams []*rand.Rand, shifts [][]float64) {
	n, ages, skipped := len(streams), len(p.shared), len(p.b)-len(rows)
	zeros := make([]float64, n)
	x1, x2, x3, x4, x5 := zeros, zeros, zeros, zeros, zeros
	for r := len(p.b) - 1; r >= skipped; r-- {
		u, v, x := [band]float64(p.u[band*r:]), p.v[r*ages:(r+1)*ages], rows[r-skipped][first:first+n]
		centre, scale := p.whitened[r], 1/u[0]
		for i, stream := range streams {
			x[i] = stream.NormFloat64() - floats.Dot(v, shifts[i])
		}
		for i, z := range x {
			x[i] = scale * (centre + z - u[1]*x1[i] - u[2]*x2[i] - u[3]*x3[i] - u[4]*x4[i] - u[5]*x5[i])
		}
		x1, x2, x3, x4, x5 = x, x1, x2, x3, x4
	}
}
