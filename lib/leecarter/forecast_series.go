package leecarter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/randomwalk"
)

// An outlook is one estimate of a model, set to go on.
type outlook struct {
	predictor.Estimate // with A moved to the jump-off, and the cohort index bridged

	walk   *randomwalk.Joint // of the first period indices; nil if none is a walk
	series []*arima.Model    // by period index, nil for a walk
	cohort *arima.Model
	last   int // the index of the last year that counts
}

// newOutlook fits the time series. Where an order is to be chosen, a bootstrap replicate keeps that of
// the central outlook.
func newOutlook(data *predictor.Cells, e predictor.Estimate, o ForecastOptions, central *outlook) (*outlook, error) {
	out := &outlook{Estimate: e, series: make([]*arima.Model, len(e.Period))}
	if central == nil {
		central = &outlook{series: make([]*arima.Model, len(e.Period))}
	}
	var walks [][]float64
	var starts []float64
	for t, term := range e.Period {
		kept, chosen, err := o.Trend.apply(data, term.K)
		out.last = lastKnown(kept)
		switch {
		case err != nil:
			return nil, err
		case term.Course == predictor.Walk && o.Period == nil:
			walks, starts = append(walks, chosen[:lastKnown(chosen)+1]), append(starts, kept[out.last])
			continue
		case term.Course <= predictor.Chosen:
			order := *cmp.Or(o.Period, arima.Auto())
			order.NoDrift = order.NoDrift || o.NoDrift
			out.series[t], err = fitLike(chosen, &order, central.series[t])
		case o.Deviation != nil:
			out.series[t], err = fitLike(kept, o.Deviation, central.series[t])
		default:
			out.series[t], err = autoregression(kept, term.Course)
		}
		if err != nil {
			return nil, fmt.Errorf("%s of %v cannot be forecast: %w", term.Index, data.Identity, err)
		}
		out.series[t] = out.series[t].After(kept[:out.last+1])
	}
	var err error
	if walks != nil {
		if out.walk, err = randomwalk.FitJoint(walks, &randomwalk.Options{NoDrift: o.NoDrift}); err != nil {
			return nil, fmt.Errorf("k of %v cannot be forecast: %w", data.Identity, err)
		}
		for t, walk := range out.walk.Walks {
			walk.Last = starts[t]
		}
	}
	if e.Cohort != nil {
		cohort := *e.Cohort
		cohort.K = cohort.K[:lastKnown(cohort.K)+1]
		if out.cohort, err = fitLike(cohort.K, cmp.Or(o.Cohort, arima.Order(1, 1, 0)), central.cohort); err != nil {
			return nil, fmt.Errorf("the cohort effect of %v cannot be forecast: %w", data.Identity, err)
		}
		cohort.K, out.Cohort = predictor.Bridged(cohort.K), &cohort
	}
	out.jumpOff(data, o.JumpOff)
	return out, nil
}

func lastKnown(values []float64) int {
	last := len(values) - 1
	for last >= 0 && math.IsNaN(values[last]) {
		last--
	}
	return last
}

// apply returns an index without the years left out, and that again with only the chosen years.
func (t *Trend) apply(data *predictor.Cells, index []float64) (kept, chosen []float64, err error) {
	if t == nil {
		return index, index, nil
	}
	kept, chosen = slices.Clone(index), slices.Clone(index)
	years := 0
	for j := range index {
		switch year := data.FirstYear + j; {
		case slices.Contains(t.Without, year):
			kept[j], chosen[j] = math.NaN(), math.NaN()
		case year < t.Since || t.Until != 0 && year > t.Until:
			chosen[j] = math.NaN()
		case predictor.Known(index[j]):
			years++
		}
	}
	if years < 3 {
		err = fmt.Errorf("the Trend keeps %d of the years %d-%d; keep at least 3", years, data.FirstYear, data.LastYear)
	}
	return kept, chosen, err
}

func fitLike(values []float64, o *arima.Options, like *arima.Model) (*arima.Model, error) {
	if like != nil {
		noDrift := o.NoDrift
		o = arima.Order(len(like.Phi), like.D, len(like.Theta))
		o.NoDrift = noDrift
	}
	return arima.Fit(values, o)
}

// autoregression is the AR(1) of a deviation from a group, estimated as its authors do. One that does
// not revert becomes a random walk without drift, as Li and Lee allow.
func autoregression(values []float64, course predictor.Course) (*arima.Model, error) {
	var before, after []float64
	var products, squares float64
	for t, v := range values {
		if math.IsNaN(v) {
			continue
		}
		if squares += v * v; t > 0 && predictor.Known(values[t-1]) {
			before, after, products = append(before, values[t-1]), append(after, v), products+v*values[t-1]
		}
	}
	if len(after) < 3 { // too few neighbouring years, as with data in steps; the likelihood needs none
		return stepwise(values)
	}
	m := &arima.Model{}
	intercept, phi, freedom, method := 0.0, products/squares, len(after)-1, "Yule-Walker"
	if course == predictor.Regressed {
		intercept, phi = stat.LinearRegression(before, after, nil, false)
		freedom, method = freedom-1, "least squares"
	}
	if squares == 0 {
		intercept, phi = 0, 0
	}
	if !(math.Abs(phi) < 1) {
		return arima.Fit(values, &arima.Options{D: 1, NoDrift: true})
	}
	for t, v := range after {
		shock := v - intercept - phi*before[t]
		m.Variance += shock * shock / float64(freedom)
	}
	m.Phi, m.Drift, m.Notes = []float64{phi}, intercept/(1-phi), m.Notes.State("AR(1) by %s", method)
	return m, nil
}

// stepwise is the yearly AR(1) about zero that gives the known values, taken in turn, their
// Yule-Walker autocorrelation and their variance.
func stepwise(values []float64) (*arima.Model, error) {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) < 3 {
		return nil, fmt.Errorf("it has %d years; give at least 3", len(known))
	}
	var products, squares float64
	for t, v := range known {
		if squares += v * v; t > 0 {
			products += v * known[t-1]
		}
	}
	step := float64(lastKnown(values)-slices.IndexFunc(values, predictor.Known)) / float64(len(known)-1)
	phi := 0.0
	if products > 0 {
		phi = math.Pow(products/squares, 1/step)
	}
	m := &arima.Model{Phi: []float64{phi}, Variance: (1 - phi*phi) * squares / float64(len(known))}
	m.Notes = m.Notes.State("AR(1) by Yule-Walker")
	return m, nil
}

// jumpOff sets the level from which the rates go on.
func (out *outlook) jumpOff(data *predictor.Cells, from JumpOff) {
	level := make([]float64, len(data.Ages))
	copy(level, out.A)
	if from == FromObserved {
		moving := out.Estimate
		if moving.A = nil; out.Cohort != nil {
			cohort := *out.Cohort
			cohort.K = append(slices.Clip(cohort.K), out.cohort.Mean(data.Years()+len(level)-1-len(cohort.K))...)
			moving.Cohort = &cohort
		}
		for i, observed := range data.Year(data.Rates, out.last) {
			if eta := out.Link(observed); finite(eta) {
				level[i] = eta - moving.Eta(i, out.last)
			}
		}
	}
	out.A = level
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
