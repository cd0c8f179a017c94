package cohort

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// MetropolisOptions are the settings of [Model.Metropolis]. The seed is the model's.
type MetropolisOptions struct {
	Chains int // 0 means 4
	Draws  int // kept from each chain; 0 means 500
	Thin   int // sweeps over the cohorts for each draw kept; 0 means 25
	Warmup int // sweeps of each chain that are discarded; 0 means 2,500
}

// Chains are the draws of several Markov chains, one chain after another.
type Chains struct {
	*Sample
	Acceptance float64 // the share of proposals accepted after the warm-up

	count int
}

// Metropolis samples the posterior by Metropolis-Hastings, as a check on [Model.Sample], which gives the
// same distribution directly and far sooner. Each sweep proposes a normal step for one cohort's (λ, δ) at a
// time, with the age effects at their mode; a draw that is kept is then moved with a direct draw of those.
// The young cohorts move together and so mix slowly. That says nothing of the paper's sampler, which steps
// in all parameters at once.
func (m *Model) Metropolis(opts *MetropolisOptions) (*Chains, error) {
	return memo.Do("cohort.Model.Metropolis", func() (*Chains, error) { return m.runChains(opts) }, m, opts)
}

func (m *Model) runChains(opts *MetropolisOptions) (*Chains, error) {
	var o MetropolisOptions
	if opts != nil {
		o = *opts
	}
	o.Chains, o.Draws, o.Thin, o.Warmup = cmp.Or(o.Chains, 4), cmp.Or(o.Draws, 500), cmp.Or(o.Thin, 25),
		cmp.Or(o.Warmup, 2500)
	if min(o.Chains, o.Thin, o.Warmup) < 1 || o.Draws < 4 || o.Draws > maxDraws/o.Chains {
		return nil, fmt.Errorf("cohort: Chains, Thin and Warmup must be positive, and Draws at least 4 and at most %d in "+
			"all; "+
			"they are %d, %d, %d and %d", maxDraws, o.Chains, o.Thin, o.Warmup, o.Draws)
	}
	rows := make([][]float64, len(m.posterior.theta))
	for r := range rows {
		rows[r] = make([]float64, o.Chains*o.Draws)
	}
	accepted := make([]float64, o.Chains)
	task := progress.Start("Metropolis-Hastings", o.Chains*o.Draws)
	defer task.Done()
	err := parallel.For("", o.Chains, func(k int) error {
		c := newChain(m.posterior, infer.Rand(m.options.Seed^chainStreams, k))
		c.sweep(o.Warmup)
		for i := range o.Draws {
			accepted[k] += c.sweep(o.Thin) / float64(o.Draws)
			for r, value := range c.keep() {
				rows[r][k*o.Draws+i] = value
			}
			task.Add(1)
		}
		return nil
	})
	c := &Chains{m.sample(m.data.first, rows), frame.Mean(accepted), o.Chains}
	c.Notes = c.Notes.State("sampled by Metropolis-Hastings")
	if rhat, ess := c.mixing(c.last()); !(rhat <= 1.01 && ess >= 400) {
		c.Notes = c.Notes.Warn("%v: the chains have not mixed for cohort %d (R-hat %.2f, %.0f effective draws); raise Thin",
			m.Identity, c.last(), rhat, ess)
	}
	return c, err
}

// Diagnostics has country, sex, cohort, and the rhat and ess of its δ: see [infer.RHat] and [infer.ESS].
func (c *Chains) Diagnostics() frame.Frame {
	b := frame.NewBuilder("cohort", "rhat", "ess")
	for born := c.first; born <= c.last(); born++ {
		rhat, ess := c.mixing(born)
		b.Add(born, rhat, ess)
	}
	return c.Tag(b.Frame()).Noted(c.Notes).Labelled("ess", "Effective draws of δ")
}

func (c *Chains) mixing(born int) (rhat, ess float64) {
	_, slopes := c.of(born)
	chains := slices.Collect(slices.Chunk(slopes, len(slopes)/c.count))
	return infer.RHat(chains), infer.ESS(chains)
}

// A chain steps by the density's Q alone, so it checks the factorisation behind the exact draws.
type chain struct {
	*posterior
	rng   *rand.Rand
	away  []float64    // θ less its mode
	steps [][3]float64 // for each cohort, an upper triangle that shapes the proposal
}

func newChain(p *posterior, rng *rand.Rand) *chain {
	const scale = 1.7 // 2.4/√2, the efficient step in two dimensions
	c := &chain{posterior: p, rng: rng, away: make([]float64, len(p.theta))}
	for j := range p.mode {
		q00, q01, q11 := p.q[band*2*j], p.q[band*2*j+1], p.q[band*(2*j+1)]
		slope := scale / math.Sqrt(q11-q01*q01/q00)
		c.steps = append(c.steps, [3]float64{scale / math.Sqrt(q00), -slope * q01 / q00, slope})
	}
	return c
}

// sweep visits every cohort a number of times and returns the share of proposals accepted.
func (c *chain) sweep(times int) float64 {
	accepted := 0
	for range times {
		for j, s := range c.steps {
			r, z := 2*j, c.rng.NormFloat64()
			d0, d1 := s[0]*c.rng.NormFloat64()+s[1]*z, s[2]*z
			rise := d0*c.gradient(r) + d1*c.gradient(r+1) -
				(c.q[band*r]*d0*d0+2*c.q[band*r+1]*d0*d1+c.q[band*(r+1)]*d1*d1)/2
			if rise > -c.rng.ExpFloat64() {
				c.away[r] += d0
				c.away[r+1] += d1
				accepted++
			}
		}
	}
	return float64(accepted) / float64(times*len(c.steps))
}

// keep is the chain's θ, plus the change in its mean that a draw of the age effects brings.
func (c *chain) keep() []float64 {
	theta := make([]float64, len(c.away))
	blas64.Gemv(blas.NoTrans, -1, c.loadings.RawMatrix(), vector(c.leading(c.rng)), 0, vector(theta))
	u := blas64.TriangularBand{Uplo: blas.Upper, Diag: blas.NonUnit, N: len(theta), K: band - 1, Stride: band, Data: c.u}
	blas64.Tbsv(blas.NoTrans, u, vector(theta))
	floats.Add(theta, c.theta)
	floats.Add(theta, c.away)
	return theta
}

// gradient is the r-th entry of −Q·away.
func (c *chain) gradient(r int) float64 {
	var g float64
	for k := range min(band, len(c.away)-r) {
		g -= c.q[band*r+k] * c.away[r+k]
	}
	for k := 1; k < band && k <= r; k++ {
		g -= c.q[band*(r-k)+k] * c.away[r-k]
	}
	return g
}
