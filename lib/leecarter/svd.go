package leecarter

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/lib/lifetable"
)

func fitSVD(data *cells) (parameters, error) {
	if bad := data.where(func(m float64) bool { return !(m > 0) }); bad != nil {
		return parameters{}, fmt.Errorf("leecarter: an SVD fit takes logarithms, and %v has a zero or missing rate at %s; "+
			"use the Poisson fit, which is the default, or choose ages and years without them", data.Identity, list(bad))
	}
	n, years := len(data.Ages), data.years()
	logs, a := make([]float64, len(data.rates)), make([]float64, n)
	for cell, m := range data.rates {
		logs[cell] = math.Log(m)
		a[cell%n] += logs[cell] / float64(years)
	}
	for j := range years {
		floats.Sub(data.year(logs, j), a)
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(years, n, logs), mat.SVDThin) {
		return parameters{}, fmt.Errorf("leecarter: the SVD of %v failed; use the Poisson fit", data.Identity)
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	p := parameters{a: a, b: mat.Col(nil, 0, &v), k: mat.Col(nil, 0, &u), converged: true}
	floats.Scale(svd.Values(nil)[0], p.k)
	return p, nil
}

// matchIndex moves each year's k until the fitted rates give the observed deaths or life expectancy.
func matchIndex(data *cells, method Method, p parameters) error {
	fitted := make([]float64, len(p.a))
	for j := range p.k {
		measure := func(rates []float64) (float64, error) {
			if method == SVDDeaths {
				return floats.Dot(rates, data.year(data.exposure, j)), nil
			}
			return expectancy(data, rates)
		}
		target, err := measure(data.year(data.rates, j))
		if err == nil {
			p.k[j], err = secant(p.k[j], func(k float64) (float64, error) {
				for i := range fitted {
					fitted[i] = rate(p.a[i] + p.b[i]*k)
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
func expectancy(data *cells, rates []float64) (float64, error) {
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
