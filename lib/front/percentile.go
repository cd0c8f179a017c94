package front

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// A curve is the share of those alive at a base age who reach each later exact age.
type curve struct {
	ages, alive []float64
	spline      interp.FritschButland
	openRate    float64 // the death rate beyond the last age
}

func newCurve(t *lifetable.Table, base int) (*curve, error) {
	if t == nil {
		return nil, errNoTables
	}
	from := slices.Index(t.Age, base)
	if from < 0 || from > len(t.Age)-3 || !(t.Lx[from] > 0) {
		return nil, fmt.Errorf("front: the table of %v has no survivors at exact age %d with two age groups above; "+
			"choose another base age", t.Schedule(), base)
	}
	n := len(t.Age) - from
	c := &curve{ages: make([]float64, 0, n), alive: make([]float64, 0, n), openRate: t.Mx[len(t.Mx)-1]}
	for i := from; i < len(t.Age); i++ {
		c.ages, c.alive = append(c.ages, float64(t.Age[i])), append(c.alive, t.Lx[i]/t.Lx[from])
	}
	return c, c.spline.Fit(c.ages, c.alive)
}

// percentile is the age by which q per cent have died, NaN unless 0 ≤ q < 100.
func (c *curve) percentile(q float64) float64 {
	left := 1 - q/100
	i := slices.IndexFunc(c.alive, func(alive float64) bool { return alive <= left })
	switch last := len(c.ages) - 1; {
	case checkPercentile(q) != nil:
		return math.NaN()
	case i == 0:
		return c.ages[0]
	case i < 0:
		return c.ages[last] + math.Log(c.alive[last]/left)/c.openRate
	}
	excess := func(age float64) float64 { return c.spline.Predict(age) - left }
	return numeric.Root(excess, c.ages[i-1], c.ages[i], c.alive[i-1]-left, c.alive[i]-left, 1e-9)
}

func checkPercentile(q float64) error {
	if !(q >= 0 && q < 100) {
		return fmt.Errorf("front: percentile %v is out of range; give a number from 0 to below 100, such as 25", q)
	}
	return nil
}

// Percentile is the exact age A by which q per cent of those alive at the base age have died:
// l(A)/l(base) = 1 − q/100. Survivors are interpolated by Fritsch and Butland's monotone cubic
// spline, and die at a constant rate in the open group.
func Percentile(t *lifetable.Table, base int, q float64) (float64, error) {
	if err := checkPercentile(q); err != nil {
		return math.NaN(), err
	}
	c, err := newCurve(t, base)
	if err != nil {
		return math.NaN(), err
	}
	return c.percentile(q), nil
}

// PercentilePaths is a period percentile on every path of an ensemble. With [lifetable.Resample] it
// gives sampling intervals, and with a forecast, the front's future.
func PercentilePaths(rates surface.Ensemble, base int, q float64, opts *lifetable.Options) (*infer.Paths, error) {
	return memo.Do("front.PercentilePaths", func() (*infer.Paths, error) { return percentilePaths(rates, base, q, opts) }, rates, base, q, opts)
}

func percentilePaths(rates surface.Ensemble, base int, q float64, opts *lifetable.Options) (*infer.Paths, error) {
	build := func(s *surface.Surface) (lifetable.Series, error) {
		tables, err := lifetable.Period(s.Ages(base, math.MaxInt), opts)
		if err == nil {
			_, err = Percentile(tables[0], base, q)
		}
		return tables, err
	}
	return lifetable.Measure(rates, fmt.Sprintf("A%g (years)", q), build, func(t *lifetable.Table) float64 {
		age, _ := Percentile(t, base, q) // NaN where it fails, which Measure reports
		return age
	})
}

// GompertzPercentile is the years beyond a base age by which q per cent have died, if the hazard
// is mu·exp(b·y) at y years beyond it: ln(1 − (b/mu)·ln(1 − q/100)) / b.
// It is the quantile of a [law.Gompertz].
func GompertzPercentile(mu, b, q float64) float64 { return law.Gompertz{A: mu, B: b}.Quantile(q / 100) }
