package standin

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
)

// Splines are natural cubic splines over years or cohorts that share their knots.
type Splines struct {
	Knots  []int       `json:"knots"`
	Values [][]float64 `json:"values"` // a row for each spline
}

// curves evaluates every spline from first to last. Beyond the knots they are constant.
func (s Splines) curves(first, last int) [][]float64 {
	points := make([][]float64, last-first+1)
	room := make([]float64, len(points)*len(s.Values))
	for j, values := range s.Values {
		spline := through(s.Knots, values)
		for i := range points {
			points[i] = room[i*len(s.Values) : (i+1)*len(s.Values)]
			points[i][j] = spline.Predict(float64(first + i))
		}
	}
	return points
}

// surface combines the splines with each age's weights, from first to last.
func (s Splines) surface(byAge [][]float64, first, last int) []schedule {
	values := make([]schedule, last-first+1)
	for i, point := range s.curves(first, last) {
		for age, weights := range byAge {
			values[i][age] = floats.Dot(weights, point)
		}
	}
	return values
}

func through(knots []int, values []float64) *interp.NaturalCubic {
	xs := make([]float64, len(knots))
	for i, knot := range knots {
		xs[i] = float64(knot)
	}
	var spline interp.NaturalCubic
	_ = spline.Fit(xs, values) // the system is diagonally dominant, so never singular
	return &spline
}

// basis has, for each point from first to last, the weight of each knot's value in the spline
// there. Above the last knot the spline goes on as a straight line.
func basis(knots []int, first, last int) [][]float64 {
	rows := make([][]float64, last-first+1)
	for i := range rows {
		rows[i] = make([]float64, len(knots))
	}
	end := float64(knots[len(knots)-1])
	for j := range knots {
		unit := make([]float64, len(knots))
		unit[j] = 1
		spline := through(knots, unit)
		for i := range rows {
			x := float64(first + i)
			rows[i][j] = spline.Predict(x) + max(x-end, 0)*spline.PredictDerivative(end)
		}
	}
	return rows
}

// knotsBetween spaces knots about fine years apart from the year since on, and coarse before it.
// There are at least three.
func knotsBetween(first, last, since, coarse, fine int) []int {
	var knots []int
	spread := func(from, to, pieces int) {
		for i := range pieces {
			knots = append(knots, from+(to-from)*i/pieces)
		}
	}
	if since-first >= coarse/2 && last-since >= fine {
		spread(first, since, (since-first+coarse/2)/coarse)
		first = since
	}
	spread(first, last, max((last-first+fine/2)/fine, 2))
	return append(knots, last)
}
