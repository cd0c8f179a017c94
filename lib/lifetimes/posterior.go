package lifetimes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// VaguePrior is the log of the prior 1/θ on the first parameter, which is a rate or a scale in the
// families of package law, and is flat in the others.
func VaguePrior(theta []float64) float64 { return -math.Log(theta[0]) }

// Metropolis samples the posterior of the parameters; see [infer.Metropolis].
func (m *Model) Metropolis(opts *infer.MetropolisOptions) (*infer.Posterior, error) {
	if opts != nil && float64(cmp.Or(opts.Chains, 4))*float64(cmp.Or(opts.Draws, 2500)) > mostDraws {
		return nil, fmt.Errorf("lifetimes: Chains is %d and Draws %d; choose at most %d draws in all", opts.Chains, opts.Draws, mostDraws)
	}
	return infer.Metropolis(m.Problem(), opts)
}

// GridOptions steer [Model.Grid].
type GridOptions struct {
	// LogPrior is the log density of the prior, up to a constant, such as [VaguePrior]. Nil is flat.
	LogPrior func(theta []float64) float64
	Within   map[string][2]float64 // confines the prior of the named parameters to a range
	Points   int                   // along each parameter; 0 means 101 for one parameter and 41 for two
}

// A Grid is a posterior evaluated at the middles of equal cells. It has no Monte Carlo error.
type Grid struct {
	Notes   meta.Notes
	Names   []string
	Values  [][]float64 // the parameters in each cell
	Weights []float64   // the probability of each cell

	model *Model
	steps []float64 // the size of a cell in each parameter; 0 for a fixed one
}

// Grid evaluates the posterior of a model with one or two free parameters. The grid starts six
// standard errors each way and grows until its edges are negligible.
func (m *Model) Grid(opts *GridOptions) (*Grid, error) {
	return memo.Do("lifetimes.Model.Grid", func() (*Grid, error) { return m.onGrid(opts) }, m, opts)
}

func (m *Model) onGrid(opts *GridOptions) (*Grid, error) {
	var o GridOptions
	if opts != nil {
		o = *opts
	}
	if m.Free < 1 || m.Free > 2 {
		return nil, fmt.Errorf("lifetimes: a grid takes one or two free parameters, and %s has %d; use Metropolis",
			m.Family.Name, m.Free)
	}
	if o.Points = cmp.Or(o.Points, []int{101, 41}[m.Free-1]); o.Points < 5 || o.Points > 2000 {
		return nil, fmt.Errorf("lifetimes: a grid of %d points a side is not useful; give 5 to 2,000", o.Points)
	}
	axes, err := m.axes(o)
	if err != nil {
		return nil, err
	}
	for range 12 {
		g := m.evaluate(axes, o)
		if floats.HasNaN(g.Weights) {
			return nil, fmt.Errorf("lifetimes: the posterior of %s is zero or undefined on the whole grid; "+
				"check the prior and its ranges", m.Family.Name)
		}
		if !g.widen(axes) {
			return g, nil
		}
	}
	return nil, fmt.Errorf("lifetimes: the posterior of %s has no edge, so it may be improper; "+
		"confine the parameters with Within, or use a firmer prior", m.Family.Name)
}

// An axis is the part of a parameter's range that a grid covers.
type axis struct {
	from, to     float64
	lower, upper float64
	points       int
}

func (m *Model) axes(o GridOptions) ([]axis, error) {
	for name, bounds := range o.Within {
		if !slices.Contains(m.Names, name) || !(bounds[0] < bounds[1]) {
			return nil, fmt.Errorf("lifetimes: cannot confine %q to %v; give a rising range for one of %v",
				name, bounds, m.Names)
		}
	}
	var axes []axis
	for i, p := range m.Problem().Parameters {
		a := axis{from: m.Values[i], to: m.Values[i], points: 1}
		if !p.Fixed {
			a.lower, a.upper = p.Bounds()
			if bounds, ok := o.Within[p.Name]; ok {
				a.lower, a.upper = max(a.lower, bounds[0]), min(a.upper, bounds[1])
			}
			reach := 6 * m.Estimate(p.Name).SE
			if !(reach > 0) {
				reach = max(math.Abs(m.Values[i])/2, 0.01)
			}
			centre := min(max(m.Values[i], a.lower), a.upper)
			a.from, a.to, a.points = max(centre-reach, a.lower), min(centre+reach, a.upper), o.Points
		}
		axes = append(axes, a)
	}
	return axes, nil
}

func (m *Model) evaluate(axes []axis, o GridOptions) *Grid {
	g := &Grid{Notes: m.Notes, Names: m.Names, Values: [][]float64{nil}, model: m}
	for _, a := range axes {
		step := (a.to - a.from) / float64(a.points)
		var values [][]float64
		for _, theta := range g.Values {
			for k := range a.points {
				values = append(values, append(slices.Clip(theta), a.from+(float64(k)+0.5)*step))
			}
		}
		g.Values, g.steps = values, append(g.steps, step)
	}
	logLik := m.Problem().LogLik
	for _, theta := range g.Values {
		height := logLik(theta)
		if o.LogPrior != nil {
			height += o.LogPrior(theta)
		}
		g.Weights = append(g.Weights, height)
	}
	total := floats.LogSumExp(g.Weights)
	for i, height := range g.Weights {
		g.Weights[i] = math.Exp(height - total)
	}
	return g
}

// widen moves outwards each edge that still has weight, and reports whether any moved.
func (g *Grid) widen(axes []axis) (moved bool) {
	const negligible = 1e-6 // of the marginal density's peak
	for i, a := range axes {
		if a.points == 1 {
			continue
		}
		_, weights := g.marginal(i)
		floor, more := negligible*floats.Max(weights), (a.to-a.from)/4
		if weights[0] > floor && a.from > a.lower {
			axes[i].from, moved = max(a.from-more, a.lower), true
		}
		if weights[len(weights)-1] > floor && a.to < a.upper {
			axes[i].to, moved = min(a.to+more, a.upper), true
		}
	}
	return moved
}

// marginal is the distinct values of the i-th parameter, rising, with their probabilities.
func (g *Grid) marginal(i int) (values, weights []float64) {
	for cell, theta := range g.Values {
		k, seen := slices.BinarySearch(values, theta[i])
		if !seen {
			values, weights = slices.Insert(values, k, theta[i]), slices.Insert(weights, k, 0)
		}
		weights[k] += g.Weights[cell]
	}
	return values, weights
}

// Estimate is a parameter's posterior mean, standard deviation and central interval, all NaN if there
// is no such parameter.
func (g *Grid) Estimate(name string) infer.Estimate {
	i, level := slices.Index(g.Names, name), g.model.level
	if i < 0 {
		return infer.Wald(math.NaN(), math.NaN(), level)
	}
	values, weights := g.marginal(i)
	below := floats.CumSum(make([]float64, len(weights)), weights)
	quantile := func(p float64) float64 {
		k, _ := slices.BinarySearch(below[:len(below)-1], p)
		return values[k] + g.steps[i]*(0.5-(below[k]-p)/weights[k])
	}
	mean, sd := stat.PopMeanStdDev(values, weights)
	return infer.Estimate{Value: mean, SE: sd, Lower: quantile((1 - level) / 2), Upper: quantile((1 + level) / 2), Level: level}
}

// Parameters has the columns parameter, estimate, se, lower and upper, as [Grid.Estimate] gives them.
func (g *Grid) Parameters() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	for _, name := range g.Names {
		e := g.Estimate(name)
		b.Add(name, e.Value, e.SE, e.Lower, e.Upper)
	}
	return b.Frame().Noted(g.Notes)
}

// Frame has the marginal posterior of each free parameter: parameter, value and density.
func (g *Grid) Frame() frame.Frame {
	b := frame.NewBuilder("parameter", "value", "density")
	for i, name := range g.Names {
		values, weights := g.marginal(i)
		for k := 0; k < len(values) && g.steps[i] > 0; k++ {
			b.Add(name, values[k], weights[k]/g.steps[i])
		}
	}
	return b.Frame().Noted(g.Notes).Labelled("density", "Posterior density")
}

// Laws is the posterior as a mixture, less the cells of probability under 10⁻⁹.
func (g *Grid) Laws() Mixture {
	mix := Mixture{Notes: g.Notes, Threshold: g.model.Threshold}
	for i, theta := range g.Values {
		if g.Weights[i] >= 1e-9 {
			mix.Laws = append(mix.Laws, g.model.Family.Law(mix.Threshold, theta))
			mix.Weights = append(mix.Weights, g.Weights[i])
		}
	}
	return mix
}

// Laws turns draws of the model's parameters, from [Model.Metropolis] or [Model.Bootstrap], into a mixture.
// Nil gives the fitted law alone.
func (m *Model) Laws(draws *infer.Sample) Mixture {
	if draws == nil {
		return Mixture{Notes: m.Notes, Threshold: m.Threshold, Laws: []law.Law{m.Law}}
	}
	mix := Mixture{Notes: m.Notes.With(draws.Notes), Threshold: m.Threshold}
	for i := 0; i < len(draws.Values) && slices.Equal(draws.Names, m.Names); i++ {
		mix.Laws = append(mix.Laws, m.Family.Law(m.Threshold, draws.Values[i]))
	}
	return mix
}
