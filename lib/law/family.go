package law

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// A Family is a law whose parameters are to be estimated. Its origin is the youngest age of the data,
// unless [Family.At] has set another.
type Family struct {
	Name string
	// Parameters names the parameters, with their ranges and with starting values that suit a guess.
	Parameters func(Guess) []infer.Parameter
	// New makes the law from values in the order of Parameters. It is given a slice of its own.
	New func(origin float64, theta []float64) Law

	origin *float64
	fixed  []infer.Parameter
	starts int // how many sets of starting values Parameters has, if more than one
}

// A Guess is a rough description of the data, from which a family takes its starting values.
type Guess struct {
	Origin float64 // the youngest age of the data; a family sees its own origin here
	Age    float64 // a typical age at death
	Hazard float64 // the hazard at that age
	Slope  float64 // the slope of the log hazard there, per year; 0 will do

	data  *surface.Schedule // the counts, if the data are such
	start int               // which of a family's sets of starting values is wanted
}

func (g Guess) level() infer.Parameter {
	return infer.Positive("a", g.Hazard*math.Exp(-g.Slope*(g.Age-g.Origin)))
}
func (g Guess) ageing() infer.Parameter     { return infer.Positive("b", max(g.Slope, 0.01)) }
func (g Guess) frailty() infer.Parameter    { return infer.NonNegative("gamma", g.ageing().Start/2) }
func (g Guess) background() infer.Parameter { return infer.NonNegative("c", g.level().Start/10) }

// Families are the eight families that [Compare] fits by default. [LogQuadraticFamily] is not among them, nor
// those for the whole of life: [SilerFamily], [ThieleFamily] and [HeligmanPollardFamily].
func Families() []Family {
	return []Family{
		GompertzFamily(), MakehamFamily(), KannistoFamily(), GammaGompertzFamily(), GammaGompertzMakehamFamily(),
		WeibullFamily(), ExponentialFamily(), GeneralisedParetoFamily(),
	}
}

// Define makes a family from a hazard, a function of the years x since the origin and of the
// parameters' values in the order given.
func Define(name string, hazard func(x float64, theta []float64) float64, parameters ...infer.Parameter) Family {
	f := Family{Name: name, Parameters: func(Guess) []infer.Parameter { return slices.Clone(parameters) }}
	if hazard != nil {
		f.New = func(origin float64, theta []float64) Law {
			return integrated{origin, func(x float64) float64 { return hazard(x, theta) }}
		}
	}
	return f
}

// At returns f with its origin at an age, whatever the data: At(0) refers the parameters to birth.
func (f Family) At(origin float64) Family {
	f.origin = &origin
	return f
}

// Fix returns f with a parameter held at a value, which its name then shows.
func (f Family) Fix(name string, value float64) Family {
	f.Name = fmt.Sprintf("%s, %s = %g", f.Name, name, value)
	f.fixed = append(slices.Clip(f.fixed), infer.Real(name, value))
	return f
}

// Origin is the family's origin for data that start at the youngest age.
func (f Family) Origin(youngest float64) float64 {
	if f.origin != nil {
		return *f.origin
	}
	return youngest
}

// Law is the member of the family with the parameters theta, for data that start at the youngest age.
// It is the value that New made if that is a [Distribution], as all of this package's are.
func (f Family) Law(youngest float64, theta []float64) Distribution {
	origin := f.Origin(youngest)
	l := f.New(origin, slices.Clone(theta))
	if d, ok := l.(Distribution); ok {
		return d
	}
	return from(l, origin)
}

// Problem is the task of estimating the family from any kind of data, given their log-likelihood under
// a law. The caller adds the number of observations and the notes.
func (f Family) Problem(g Guess, logLik func(Law) float64) (p infer.Problem, err error) {
	if f.Parameters == nil || f.New == nil || logLik == nil {
		return p, errors.New("law: the family is incomplete; use one such as law.GompertzFamily(), or law.Define")
	}
	g.Origin = f.Origin(g.Origin)
	p.Parameters = f.Parameters(g)
	p.LogLik = func(theta []float64) float64 { return logLik(f.New(g.Origin, slices.Clone(theta))) }
	var start []float64
	for _, q := range p.Parameters {
		start = append(start, q.Start)
	}
	for _, q := range f.fixed {
		p = p.Fix(q.Name, q.Start)
	}
	defer func() { // the usual slip in a family of one's own is to index a parameter that was not declared
		if r := recover(); r != nil {
			err = fmt.Errorf("law: %s fails with its %d parameters (%v); declare each one that it uses", f.Name,
				len(start), r)
		}
	}()
	f.New(g.Origin, start).Hazard(g.Age)
	return p, nil
}
