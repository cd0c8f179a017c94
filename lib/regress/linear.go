// Package regress fits linear regressions and measures correlation.
//
// [Fit] takes a frame and a formula, as R's lm does, and fits each group apart. [Correlate] is
// cor.test by group. [Line] and [LeastSquares] are the same regression on plain slices.
//
// Intervals and p-values come from Student's t. The usual ones assume independent errors, which a
// trend in mortality seldom has: for a series, ask for Newey-West errors.
package regress

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/infer"
)

// LinearOptions steer [Line] and [LeastSquares].
type LinearOptions struct {
	Weights []float64 // inversely proportional to each observation's variance; nil means equal
	Times   []float64 // each observation's time, for Newey-West errors; nil means independent errors
	Lags    int       // of Newey-West errors, in steps of time; 0 prewhitens, and chooses them from the residuals
	Level   float64   // 0 means 0.95
}

// A Linear is the least-squares fit of y = b₀ + b₁x₁ + b₂x₂ + …
type Linear struct {
	Coefficients []infer.Estimate // the intercept b₀, and then the slopes
	Covariance   [][]float64      // of the coefficients
	Residuals    []float64        // y less its fitted value; NaN for an observation left out

	N, DF int     // the observations used, and that less the coefficients
	R2    float64 // the share of y's weighted variance that is explained
	Sigma float64 // the residual standard deviation, at a weight of 1
	Lags  int     // of Newey-West errors; 0 for the usual errors
}

// Line fits y = b₀ + b₁x. It is [LeastSquares] with one predictor.
func Line(x, y []float64, opts *LinearOptions) (*Linear, error) {
	return LeastSquares([][]float64{x}, y, opts)
}

// LeastSquares regresses y on an intercept and the predictors, each as long as y. It leaves out
// observations that have a weight of 0, or any value that is missing or infinite.
func LeastSquares(predictors [][]float64, y []float64, opts *LinearOptions) (*Linear, error) {
	l, err := solve(predictors, y, *cmp.Or(opts, &LinearOptions{}))
	if err != nil {
		return nil, fmt.Errorf("regress: %w", err)
	}
	return l, nil
}

func solve(predictors [][]float64, y []float64, o LinearOptions) (*Linear, error) {
	rows, err := usable(predictors, y, o)
	if err != nil {
		return nil, err
	}
	n, k := len(rows), len(predictors)+1
	if n <= k {
		return nil, fmt.Errorf("%d complete observations are too few for %d coefficients and their errors", n, k)
	}
	w, response := slices.Repeat([]float64{1}, n), pick(y, rows)
	if o.Weights != nil {
		w = pick(o.Weights, rows)
	}
	z, back := standardised(predictors, rows, w)
	scaled := make([]float64, n)
	for i := range scaled {
		scaled[i] = math.Sqrt(w[i]) * response[i]
	}
	var svd mat.SVD
	if !svd.Factorize(z, mat.SVDThin) || svd.Rank(1e-10) < k {
		return nil, errors.New("a predictor is constant, or follows from the others; leave it out")
	}

	// With z = UΣV′, the coefficients are TU′y for T = back·VΣ⁻¹, and their covariance is T·var(U′y)·T′.
	var u, v, t, covariance mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	singular := svd.Values(nil)
	v.Apply(func(_, j int, x float64) float64 { return x / singular[j] }, &v)
	t.Mul(back, &v)
	var projected, b, fitted mat.VecDense
	projected.MulVec(u.T(), mat.NewVecDense(n, scaled))
	b.MulVec(&t, &projected)
	fitted.MulVec(&u, &projected)
	e := floats.SubTo(scaled, scaled, fitted.RawVector().Data)

	l := &Linear{N: n, DF: n - k, Residuals: slices.Repeat([]float64{math.NaN()}, len(y))}
	for i, row := range rows {
		l.Residuals[row] = e[i] / math.Sqrt(w[i])
	}
	unexplained := floats.Dot(e, e)
	l.Sigma, l.R2 = math.Sqrt(unexplained/float64(l.DF)), math.NaN()
	if floats.Min(response) < floats.Max(response) {
		l.R2 = 1 - unexplained/(stat.PopVariance(response, w)*floats.Sum(w))
	}
	var middle mat.Matrix = mat.NewDiagDense(k, slices.Repeat([]float64{l.Sigma * l.Sigma}, k))
	if o.Times != nil {
		if middle, l.Lags, err = neweyWest(&u, e, pick(o.Times, rows), o.Lags); err != nil {
			return nil, err
		}
	}
	covariance.Product(&t, middle, t.T())
	for j := range k {
		l.Covariance = append(l.Covariance, mat.Row(nil, j, &covariance))
		l.Coefficients = append(l.Coefficients, student(b.AtVec(j), covariance.At(j, j), l.DF, cmp.Or(o.Level, 0.95)))
	}
	return l, nil
}

// usable checks the input, and lists the observations that can be fitted.
func usable(predictors [][]float64, y []float64, o LinearOptions) ([]int, error) {
	if err := checkLevel(o.Level); err != nil {
		return nil, err
	}
	if o.Lags < 0 || o.Lags > 0 && o.Times == nil {
		return nil, fmt.Errorf("%d lags were asked for; they must be positive, and need the times of the series", o.Lags)
	}
	columns := append(slices.Clone(predictors), y)
	for _, optional := range [][]float64{o.Weights, o.Times} {
		if optional != nil {
			columns = append(columns, optional)
		}
	}
	for _, column := range columns {
		if len(column) != len(y) {
			return nil, fmt.Errorf("there are %d values of y but %d of another variable; they must match", len(y), len(column))
		}
	}
	var rows []int
	for i := range y {
		switch {
		case o.Weights != nil && o.Weights[i] < 0:
			return nil, fmt.Errorf("a weight is %v; weights cannot be negative", o.Weights[i])
		case o.Weights != nil && o.Weights[i] == 0:
		case !slices.ContainsFunc(columns, func(c []float64) bool { return math.IsNaN(c[i]) || math.IsInf(c[i], 0) }):
			rows = append(rows, i)
		}
	}
	return rows, nil
}

func checkLevel(level float64) error {
	if level >= 0 && level < 1 {
		return nil
	}
	return fmt.Errorf("the level is %v; give a share, such as 0.95", level)
}

// standardised is the weighted design matrix with its predictors centred and scaled, so that years
// and their squares lose no digits. back turns its coefficients into those of the predictors.
func standardised(predictors [][]float64, rows []int, w []float64) (z, back *mat.Dense) {
	k := len(predictors) + 1
	z, back = mat.NewDense(len(rows), k, nil), mat.NewDense(k, k, nil)
	back.Set(0, 0, 1)
	for i := range rows {
		z.Set(i, 0, math.Sqrt(w[i]))
	}
	for j, predictor := range predictors {
		x := pick(predictor, rows)
		if floats.Min(x) == floats.Max(x) {
			continue
		}
		mean, sd := stat.PopMeanStdDev(x, w)
		back.Set(0, j+1, -mean/sd)
		back.Set(j+1, j+1, 1/sd)
		for i := range x {
			z.Set(i, j+1, math.Sqrt(w[i])*(x[i]-mean)/sd)
		}
	}
	return z, back
}

// Slope is b₁, the coefficient of the first predictor.
func (l *Linear) Slope() infer.Estimate {
	if len(l.Coefficients) < 2 {
		return unknown(l.Coefficients[0].Level)
	}
	return l.Coefficients[1]
}

// At is the fitted mean at one value of each predictor, with its confidence interval: the band of
// a trend line. It is NaN if the number of values is wrong.
func (l *Linear) At(x ...float64) infer.Estimate {
	level := l.Coefficients[0].Level
	if len(x) != len(l.Coefficients)-1 {
		return unknown(level)
	}
	x = append([]float64{1}, x...)
	var value, variance float64
	for j, b := range l.Coefficients {
		value += x[j] * b.Value
		variance += x[j] * floats.Dot(l.Covariance[j], x)
	}
	return student(value, variance, l.DF, level)
}

// P is the two-sided p-value of the hypothesis that coefficient j is 0, the intercept being j = 0.
func (l *Linear) P(j int) float64 {
	if j < 0 || j >= len(l.Coefficients) {
		return math.NaN()
	}
	return twoSided(l.Coefficients[j].Value/l.Coefficients[j].SE, l.DF)
}

func student(value, variance float64, df int, level float64) infer.Estimate {
	se := math.Sqrt(max(variance, 0))
	half := se * distuv.StudentsT{Sigma: 1, Nu: float64(df)}.Quantile((1+level)/2)
	return infer.Estimate{Value: value, SE: se, Lower: value - half, Upper: value + half, Level: level}
}

func twoSided(t float64, df int) float64 {
	if math.IsNaN(t) {
		return t
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: float64(df)}.CDF(-math.Abs(t))
}

func unknown(level float64) infer.Estimate { return infer.Wald(math.NaN(), math.NaN(), level) }

// pick is the values in some rows. Nil stays nil.
func pick(values []float64, rows []int) []float64 {
	if values == nil {
		return nil
	}
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}
