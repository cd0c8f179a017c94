package infer

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/lib/frame"
)

// MetropolisOptions steer [Metropolis].
type MetropolisOptions struct {
	// LogPrior is the log density of the prior, up to a constant, in the parameters as they are named.
	// Nil is flat within their bounds.
	LogPrior func(theta []float64) float64

	Chains int // 0 means 4
	Draws  int // kept from each chain; 0 means 2,500
	Warmup int // steps of each chain that tune the proposal and are discarded; 0 means 1,000
	Thin   int // steps for each draw kept; 0 means 1
	Seed   uint64
	Level  float64 // 0 means 0.95
}

// A Posterior is the draws of several Markov chains, one chain after another.
type Posterior struct {
	Sample
	Chains     int
	Acceptance float64   // the share of proposals accepted after the warm-up
	RHat, ESS  []float64 // for each parameter, NaN if it is fixed; see [RHat] and [ESS]
}

// Metropolis samples the posterior by random-walk chains, run in parallel. They start scattered round
// the mode and learn their normal proposal during the warm-up. The result warns of an R-hat above
// 1.01 and of fewer than 400 effective draws.
func Metropolis(p Problem, opts *MetropolisOptions) (*Posterior, error) {
	var o MetropolisOptions
	if opts != nil {
		o = *opts
	}
	o.Chains, o.Draws, o.Warmup = cmp.Or(o.Chains, 4), cmp.Or(o.Draws, 2500), cmp.Or(o.Warmup, 1000)
	o.Thin, o.Level = cmp.Or(o.Thin, 1), cmp.Or(o.Level, 0.95)
	if err := cmp.Or(p.check(), checkLevel(o.Level)); err != nil {
		return nil, err
	}
	if min(o.Chains, o.Warmup, o.Thin, len(p.free())) < 1 || o.Draws < 4 {
		return nil, fmt.Errorf("infer: sampling needs a free parameter, positive Chains, Warmup and Thin, and at least "+
			"4 Draws; they are %d, %d, %d and %d", o.Chains, o.Warmup, o.Thin, o.Draws)
	}
	if logLik := p.LogLik; o.LogPrior != nil {
		p.LogLik, p.Gradient = func(theta []float64) float64 { return logLik(theta) + o.LogPrior(theta) }, nil
	}
	if !finite(p.LogLik(p.starts())) {
		return nil, fmt.Errorf("infer: the posterior density is zero or undefined at the start, %s; start elsewhere",
			p.describe(p.starts()))
	}
	centre, axes := firstProposal(p)
	post := &Posterior{Sample: Sample{p.Notes, p.names(), make([][]float64, o.Chains*o.Draws), o.Level}, Chains: o.Chains}
	accepted := make([]float64, o.Chains)
	task := progress.Start("Sampling", o.Chains*o.Draws)
	defer task.Done()
	err := parallel.For("", o.Chains, func(i int) error {
		c := newChain(p, centre, axes, Rand(o.Seed, i))
		c.warmUp(o.Warmup)
		for j := range o.Draws {
			for range o.Thin {
				accepted[i] += c.step()
			}
			post.Values[i*o.Draws+j] = slices.Clone(c.parameters(c.position))
			task.Add(1)
		}
		return nil
	})
	post.Acceptance = floats.Sum(accepted) / float64(o.Chains*o.Draws*o.Thin)
	post.diagnose(p)
	return post, err
}

func (p *Posterior) diagnose(problem Problem) {
	for _, q := range problem.Parameters {
		rhat, ess := math.NaN(), math.NaN()
		if !q.Fixed {
			chains := slices.Collect(slices.Chunk(p.Column(q.Name), len(p.Values)/p.Chains))
			if rhat, ess = RHat(chains), ESS(chains); !(rhat <= 1.01 && ess >= 400) {
				p.Notes = p.Notes.Warn("the chains have not mixed in %s: R-hat %.3f, %.0f effective draws; raise "+
					"Draws or Thin",
					q.Name, rhat, ess)
			}
		}
		p.RHat, p.ESS = append(p.RHat, rhat), append(p.ESS, ess)
	}
}

// Parameters adds the columns rhat and ess to [Sample.Parameters].
func (p *Posterior) Parameters() frame.Frame {
	return p.Sample.Parameters().With(frame.Column("rhat", p.RHat), frame.Column("ess", p.ESS))
}

// Frame has a row for each draw: chain and draw, both from 1, and a column for each parameter.
func (p *Posterior) Frame() frame.Frame {
	chain, draw, length := make([]int, len(p.Values)), make([]int, len(p.Values)), len(p.Values)/p.Chains
	for i := range chain {
		chain[i], draw[i] = i/length+1, i%length+1
	}
	return p.Sample.Frame().With(frame.Column("chain", chain), frame.Column("draw", draw)).
		Select(append([]string{"chain", "draw"}, p.Names...)...)
}

// firstProposal is the mode and a square root of the covariance there, in a chain's coordinates. Without
// a regular mode it is the starting values and a guess.
func firstProposal(p Problem) (centre []float64, axes [][]float64) {
	free, theta := p.free(), p.starts()
	mode, err := Maximise(p, nil)
	regular := err == nil && mode.Boundary == nil && mode.Unidentified == nil
	if regular {
		theta = mode.Values
	}
	axes = square(len(free))
	for k, i := range free {
		x, unit := theta[i], 1.0
		axes[k][k] = cmp.Or(math.Abs(x)/10, 0.1)
		if p.Parameters[i].domain == positive {
			x, unit, axes[k][k] = math.Log(x), x, 0.1
		}
		centre = append(centre, x)
		for j := 0; regular && j < len(free); j++ {
			axes[j][k] = mode.axes[j][i] / unit
		}
	}
	return centre, axes
}

// A chain walks over the free parameters, the positive ones on the log scale.
type chain struct {
	Problem
	rng             *rand.Rand
	free            []int
	axes            [][]float64 // a square root of the proposal's covariance, but for scale
	scale           float64
	position, trial []float64
	height          float64
	theta           []float64
}

func newChain(p Problem, centre []float64, axes [][]float64, rng *rand.Rand) *chain {
	c := &chain{Problem: p, rng: rng, free: p.free(), axes: axes, theta: p.starts(),
		position: slices.Clone(centre), trial: slices.Clone(centre), scale: 2}
	c.height = math.Inf(-1) // so the first possible proposal is accepted, which scatters the chains
	for c.step() == 0 && c.scale > 1e-9 {
		c.scale *= 0.8
	}
	c.height = c.density(c.position)
	return c
}

func (c *chain) parameters(position []float64) []float64 {
	for k, i := range c.free {
		if c.theta[i] = position[k]; c.Parameters[i].domain == positive {
			c.theta[i] = math.Exp(position[k])
		}
	}
	return c.theta
}

// density is the log posterior at a position, with the Jacobian of the log scale.
func (c *chain) density(position []float64) float64 {
	theta, jacobian := c.parameters(position), 0.0
	for k, i := range c.free {
		if !c.Parameters[i].allows(theta[i]) {
			return math.Inf(-1)
		}
		if c.Parameters[i].domain == positive {
			jacobian += position[k]
		}
	}
	return c.LogLik(theta) + jacobian
}

// step makes one proposal, and is 1 if it is accepted and 0 if not.
func (c *chain) step() float64 {
	copy(c.trial, c.position)
	for _, axis := range c.axes {
		floats.AddScaled(c.trial, c.scale*c.rng.NormFloat64(), axis)
	}
	height := c.density(c.trial)
	if !finite(height) || height-c.height < -c.rng.ExpFloat64() {
		return 0
	}
	c.position, c.trial, c.height = c.trial, c.position, height
	return 1
}

// warmUp tunes the scale towards the efficient rate of acceptance (0.44 for one parameter, 0.23 for
// many) in three rounds. After each of the first two, the proposal takes the shape of the round's draws.
func (c *chain) warmUp(steps int) {
	n := len(c.free)
	target := 0.234 + 0.206/float64(n)
	for round, length := range []int{steps / 4, steps / 2, steps - steps/4 - steps/2} {
		c.scale = 2.38 / math.Sqrt(float64(n))
		visited := make([]float64, 0, length*n)
		for i := range length {
			c.scale *= math.Exp((c.step() - target) / math.Pow(float64(i+1), 0.6))
			visited = append(visited, c.position...)
		}
		if round < 2 && length >= 20*n {
			c.reshape(mat.NewDense(length, n, visited))
		}
	}
}

func (c *chain) reshape(visited *mat.Dense) {
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, visited, nil)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&covariance) {
		return
	}
	c.axes = square(len(c.free))
	for k, axis := range c.axes {
		mat.Row(axis, k, cholesky.RawU())
	}
}
