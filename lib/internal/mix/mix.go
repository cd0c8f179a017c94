// Package mix shares the paths of an average among its members.
package mix

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Shares scales the weights of n members to sum to 1. Nil weights are equal.
func Shares(weights []float64, n int) ([]float64, error) {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, n)
	}
	total := floats.Sum(weights)
	if len(weights) != n || !(total > 0) || math.IsInf(total, 0) || slices.Min(weights) < 0 {
		return nil, fmt.Errorf("the weights are %v; give one for each of the %d members, none negative and not all zero", weights, n)
	}
	return floats.ScaleTo(make([]float64, n), 1/total, weights), nil
}

// Deal gives each path to the member that is furthest behind its share, so that the first paths are
// as well mixed as the whole.
func Deal(shares []float64, paths int) []int {
	owners, due := make([]int, paths), make([]float64, len(shares))
	for path := range owners {
		floats.Add(due, shares)
		owners[path] = floats.MaxIdx(due)
		due[owners[path]]--
	}
	return owners
}
