package leecarter

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

// startPoisson gives every age its pooled rate and the same b.
func startPoisson(data *predictor.Cells) (parameters, error) {
	n := len(data.Ages)
	p := parameters{a: make([]float64, n), b: slices.Repeat([]float64{1 / float64(n)}, n), k: make([]float64, data.Years())}
	pooled, exposure := make([]float64, n), make([]float64, n)
	for j := range p.k {
		floats.Add(pooled, data.Year(data.Deaths, j))
		floats.Add(exposure, data.Year(data.Exposure, j))
	}
	var empty []int
	for i, age := range data.Ages {
		if pooled[i] == 0 {
			empty = append(empty, age)
		}
		pooled[i] /= exposure[i]
		p.a[i] = math.Log(pooled[i])
	}
	if empty != nil {
		return p, fmt.Errorf("leecarter: %v has no deaths in any year at age %s; "+
			"leave such ages out with Ages, or pool the oldest with OpenAt", data.Identity, predictor.List(empty))
	}
	for j := range p.k { // 0/0 makes k NaN in a year without data
		deaths, expected := floats.Sum(data.Year(data.Deaths, j)), floats.Dot(pooled, data.Year(data.Exposure, j))
		if deaths == 0 && expected > 0 {
			return p, fmt.Errorf("leecarter: %v has no deaths at any age in %d; fit more ages, or mark the year missing",
				data.Identity, data.FirstYear+j)
		}
		p.k[j] = float64(n) * math.Log(deaths/expected)
	}
	return p, nil
}

// approach moves p towards the fit of the log rates by least squares, weighted by deaths. That is near
// the Poisson maximum and needs no exponentials. It leaves p alone if an age often has no deaths.
func approach(data *predictor.Cells, p parameters) {
	n, years := len(p.a), data.Observed()
	weighted, zeros := p.expected, make([]int, n) // the search will overwrite it
	for _, j := range years {
		for i, deaths := range data.Year(data.Deaths, j) {
			if deaths > 0 {
				weighted[j*n+i] = deaths * p.logs[j*n+i]
			} else if zeros[i]++; 4*zeros[i] > len(years) {
				return
			}
		}
	}
	sums, product := newAgeSums(n), make([]float64, n)
	for range 2 {
		sums.clear()
		for _, j := range years {
			sums.add(p.k[j], data.Year(weighted, j), data.Year(data.Deaths, j))
		}
		for i := range n {
			if sums.determined(i) {
				p.a[i], p.b[i] = sums.solve(i, sums.ya[i], sums.yb[i])
			}
		}
		squares := floats.MulTo(make([]float64, n), p.b, p.b)
		floats.MulTo(product, p.a, p.b)
		for _, j := range years {
			deaths := data.Year(data.Deaths, j)
			if information := floats.Dot(deaths, squares); information > 0 {
				p.k[j] = (floats.Dot(data.Year(weighted, j), p.b) - floats.Dot(deaths, product)) / information
			}
		}
	}
}
