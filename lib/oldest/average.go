package oldest

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
)

// An Average is several models of one succession, each with the probability that it is the right one. Its
// forecasts carry the doubt about the model as well as that about the parameters.
type Average struct {
	Models  []*Model
	Weights []float64  // they need not add up to 1
	Bend    infer.Test // from [FitShapes]: the likelihood-ratio test of the straight trend
}

// FitShapes fits the trend in every [Shape], so that Models[Bent] is the bent one. Beforehand a straight trend
// is taken to be as likely as not, and the other two share the rest. The weights are those probabilities
// times exp(−BIC/2). The options' Shape is ignored.
func FitShapes(s Succession, opts *Options) (*Average, error) {
	o := *cmp.Or(opts, &Options{})
	if o.Family != nil {
		return nil, errors.New("oldest: only the trend has shapes; leave Family out, or use Fit")
	}
	a := &Average{}
	for shape, prior := range []float64{Straight: 0.5, Bent: 0.25, Quadratic: 0.25} {
		o.Shape = Shape(shape)
		m, err := Fit(s, &o)
		if err != nil {
			return nil, err
		}
		a.Models = append(a.Models, m)
		a.Weights = append(a.Weights, prior*math.Exp((a.Models[Straight].BIC-m.BIC)/2))
	}
	floats.Scale(1/floats.Sum(a.Weights), a.Weights)
	a.Models[Quadratic].chains = a.Models[Bent].chains // they have one likelihood
	var err error
	a.Bend, err = infer.LikelihoodRatio(a.Models[Straight].Fit, a.Models[Bent].Fit, nil)
	return a, err
}

// Frame has a row for each model: shape, loglik, bic and weight.
func (a *Average) Frame() frame.Frame {
	if err := a.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("shape", "loglik", "bic", "weight")
	for i, m := range a.Models {
		b.Add(m.options.Shape.String(), m.LogLik, m.BIC, a.Weights[i]/floats.Sum(a.Weights))
	}
	return b.Frame().Noted(a.Models[0].Notes)
}

func (a *Average) check() error {
	if len(a.Models) == 0 || len(a.Weights) != len(a.Models) || floats.Min(a.Weights) < 0 || !(floats.Sum(a.Weights) > 0) {
		return errors.New("oldest: an average needs models, each with a weight of 0 or more; make one with FitShapes")
	}
	return nil
}

// processes draws the processes of a forecast to a year, and gives its options in full and its notes.
func (a *Average) processes(last int, opts *ForecastOptions) (all []*Process, o ForecastOptions, notes meta.Notes, err error) {
	if err = a.check(); err != nil {
		return nil, o, notes, err
	}
	if o, err = opts.check(a.Models[0].Succession, last); err != nil {
		return nil, o, notes, err
	}
	cumulative := frame.CumSum(a.Weights)
	for i, m := range a.Models {
		n := int(math.Round(float64(o.Draws)*cumulative[i]/cumulative[len(cumulative)-1])) - len(all)
		processes, own, err := m.processes(n, o)
		if err != nil {
			return nil, o, notes, err
		}
		all, notes = append(all, processes...), notes.With(own)
	}
	if len(a.Models) > 1 {
		notes = notes.State("averaged over %d models", len(a.Models))
	}
	return all, o, notes, nil
}
