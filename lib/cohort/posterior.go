package cohort

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// band is the number of diagonals kept: the prior ties together the six parameters of three cohorts.
const band = 6

// A posterior is the Gaussian of the lines and the age effects, given the variances. θ interleaves
// every cohort's λ and δ.
type posterior struct {
	estimate
	q, u            []float64 // the lines' precision given g, and its root, as in [bordered]
	whitened, theta []float64
	effects         []float64 // g at the mode

	// With z and y standard normal, g = effects + mix·z and Uθ = whitened − loadings·z + y. The loadings
	// have a column for only the first few z.
	mix, loadings *mat.Dense
}

// newPosterior takes g/σ as the shared parameters, so that σ may be zero.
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
	if err != nil {
		return nil, err
	}
	p := &posterior{estimate: e, q: s.q, u: s.u, whitened: s.whitened, theta: s.theta, effects: s.shared}
	if p.mix, p.loadings, err = s.components(); err != nil {
		return nil, err
	}
	p.mix.Scale(math.Sqrt(e.sigma2), p.mix)
	floats.Scale(math.Sqrt(e.sigma2), p.effects)
	return p, nil
}

// leading draws the z that move the lines.
func (p *posterior) leading(stream *rand.Rand) []float64 {
	z := make([]float64, p.loadings.RawMatrix().Cols)
	for k := range z {
		z[k] = stream.NormFloat64()
	}
	return z
}

// drawEffects is g for some leading z, with the rest from a stream.
func (p *posterior) drawEffects(z []float64, stream *rand.Rand) []float64 {
	for len(z) < len(p.effects) {
		z = append(z, stream.NormFloat64())
	}
	g := slices.Clone(p.effects)
	blas64.Gemv(blas.NoTrans, 1, p.mix.RawMatrix(), vector(z), 1, vector(g))
	return g
}

// draw returns the rows of θ from the j-th cohort on, with a column for each stream.
func (p *posterior) draw(j int, streams []*rand.Rand) [][]float64 {
	n := len(streams)
	store := make([]float64, (len(p.theta)-2*j)*n)
	const batch = 128 // draws whose streams and z stay in the processor's nearest cache
	zs := make([][]float64, 0, batch)
	for first := 0; first < n; first += batch {
		some := streams[first:min(first+batch, n)]
		zs = zs[:0]
		for _, stream := range some {
			zs = append(zs, p.leading(stream))
		}
		p.fill(store[first:], n, j, some, zs)
	}
	return slices.Collect(slices.Chunk(store, n))
}

// fill solves for θ from the j-th cohort on, once for each stream and its z, into rows that lie a stride
// apart. Back-substitution starts at the youngest cohort, so leaving out the older ones changes nothing.
func (p *posterior) fill(out []float64, stride, j int, streams []*rand.Rand, zs [][]float64) {
	zeros := make([]float64, len(streams))
	x1, x2, x3, x4, x5 := zeros, zeros, zeros, zeros, zeros
	for r := len(p.theta) - 1; r >= 2*j; r-- {
		u, loadings, x := [band]float64(p.u[band*r:]), p.loadings.RawRowView(r), out[(r-2*j)*stride:][:len(streams)]
		centre, scale := p.whitened[r], 1/u[0]
		for i, stream := range streams {
			x[i] = stream.NormFloat64() - floats.Dot(loadings, zs[i])
		}
		for i, y := range x {
			x[i] = scale * (centre + y - u[1]*x1[i] - u[2]*x2[i] - u[3]*x3[i] - u[4]*x4[i] - u[5]*x5[i])
		}
		x1, x2, x3, x4, x5 = x, x1, x2, x3, x4
	}
}
