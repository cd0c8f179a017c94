package leecarter

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/lifetable"
)

func fitSVD(data *predictor.Cells) (parameters, error) {
	logs, err := data.Logs()
	if err != nil {
		other := "use the Poisson fit, which is the default, or "
		if data.Deaths == nil {
			other = ""
		}
		return parameters{}, fmt.Errorf("leecarter: an SVD fit takes logarithms, and %w; %schoose ages and years without them", err, other)
	}
	a := logs.Centre()
	terms, err := logs.Components(1)
	if err != nil {
		return parameters{}, fmt.Errorf("leecarter: for %v, %w; use the Poisson fit", data.Identity, err)
	}
	return parameters{a: a, b: terms[0].B, k: terms[0].K, converged: true}, nil
}

// refitIndex moves each year's k to the maximum of the Poisson likelihood, given a and b.
func refitIndex(data *predictor.Cells, p parameters) {
	s := newSearch(data, p)
	for range mostSweeps {
		if s.stepYears() < s.tolerance() {
			return
		}
	}
}

// matchIndex moves each year's k until the fitted rates give the observed deaths or life expectancy.
func matchIndex(data *predictor.Cells, method Method, p parameters) error {
	fitted := make([]float64, len(p.a))
	for _, j := range data.Observed() {
		measure := func(rates []float64) (float64, error) {
			if method == SVDDeaths {
				return floats.Dot(rates, data.Year(data.Exposure, j)), nil
			}
			return expectancy(data, rates)
		}
		target, err := measure(data.Year(data.Rates, j))
		if err == nil {
			p.k[j], err = secant(p.k[j], func(k float64) (float64, error) {
				for i := range fitted {
					fitted[i] = predictor.Exp(p.a[i] + p.b[i]*k)
				}
				value, err := measure(fitted)
				return math.Log(value / target), err
			})
		}
		if err != nil {
			return fmt.Errorf("leecarter: %v in %d cannot be fitted by %v: %w; use SVD, which leaves k unadjusted",
				data.Identity, data.FirstYear+j, method, err)
		}
	}
	return nil
}

// expectancy is life expectancy at the first age with the last group taken as open, so that it
// rests on the fitted ages alone.
func expectancy(data *predictor.Cells, rates []float64) (float64, error) {
	table, err := lifetable.FromRates(data.Sex, data.Ages, rates, &lifetable.Options{Closing: lifetable.Observed})
	if err != nil {
		return 0, err
	}
	return table.Ex[0], nil
}

// secant finds a root of f, which is nearly linear, near k.
func secant(k float64, f func(float64) (float64, error)) (float64, error) {
	previous := k + 0.01
	before, err := f(previous)
	for step := 0; step < 50 && err == nil; step++ {
		var now float64
		if now, err = f(k); err == nil && math.Abs(now) < 1e-12 {
			return k, nil
		}
		if now == before {
			break
		}
		previous, before, k = k, now, k-now*(k-previous)/(now-before)
	}
	if err == nil {
		err = fmt.Errorf("no k gives the observed value (the search ended at %.3g)", k)
	}
	return k, err
}
