package infer

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Test is a likelihood-ratio test.
type Test struct {
	Notes     meta.Notes
	Statistic float64 // twice the gain in log-likelihood
	DF        int
	P         float64
}

// TestOptions steer [LikelihoodRatio].
type TestOptions struct {
	// Boundary says that the null model puts one parameter on its bound, as Gompertz does the frailty
	// variance of gamma-Gompertz. The statistic is then an equal mixture of χ² with DF − 1 and DF
	// degrees of freedom (Self and Liang 1987).
	Boundary bool
}

// LikelihoodRatio tests a null model against a fuller one that contains it, fitted to the same data.
func LikelihoodRatio(null, full *Fit, opts *TestOptions) (Test, error) {
	if null == nil || full == nil {
		return Test{}, errors.New("infer: a likelihood-ratio test needs two fits")
	}
	gain, df := full.LogLik-null.LogLik, full.Free-null.Free
	switch n, m := null.problem.Observations, full.problem.Observations; {
	case df < 1:
		return Test{}, fmt.Errorf("infer: the null model has %d free parameters and the full one %d; give the smaller "+
			"first",
			null.Free, full.Free)
	case n != m:
		return Test{}, fmt.Errorf("infer: the fits have %d and %d observations; fit both to the same data", n, m)
	case gain < -1e-3:
		return Test{}, fmt.Errorf("infer: the full model's log-likelihood is lower by %.3g, so it does not contain "+
			"the null model or stopped at a local maximum; compare by AIC, or start it from the null fit", -gain)
	}
	if gain < 1e-7 { // the accuracy of a maximum
		gain = 0
	}
	t := ChiSquared(2*gain, df)
	t.Notes = null.Notes.With(full.Notes)
	if opts != nil && opts.Boundary {
		t.P = (t.P + ChiSquared(t.Statistic, df-1).P) / 2
		t.Notes = t.Notes.State("the null is on a boundary: p is from an equal mixture of χ² with %d and %d df", df-1, df)
	}
	return t, nil
}

// ChiSquared refers a statistic to the χ² distribution, for tests that are put together from several fits.
func ChiSquared(statistic float64, df int) Test {
	t := Test{Statistic: statistic, DF: df}
	switch {
	case df < 0 || math.IsNaN(statistic):
		t.P = math.NaN()
	case statistic <= 0:
		t.P = 1
	case df > 0 && finite(statistic):
		t.P = mathext.GammaIncRegComp(float64(df)/2, statistic/2)
	}
	return t
}

// String is, for instance, "χ² = 6.74 on 3 df, p = 0.0807".
func (t Test) String() string {
	return fmt.Sprintf("χ² = %.4g on %d df, p = %.3g", t.Statistic, t.DF, t.P)
}

// Frame has one row, with the columns statistic, df and p.
func (t Test) Frame() frame.Frame {
	b := frame.NewBuilder("statistic", "df", "p")
	b.Add(t.Statistic, t.DF, t.P)
	return b.Frame().Noted(t.Notes)
}
