package regress_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/regress"
)

// wavy is an invented series with autocorrelated errors.
func wavy() frame.Frame {
	b := frame.NewBuilder("year", "z", "y", "w")
	for n := range 40 {
		i := float64(n)
		z := math.Cos(i * i)
		b.Add(1980+n, z, 70+0.2*i+math.Sin(i/3)+0.5*z+0.3*math.Sin(7*i), 1+n%5)
	}
	return b.Frame()
}

func TestFitAgreesWithStatsmodels(t *testing.T) {
	// From statsmodels 0.15: OLS, WLS, and WLS with HAC errors and the small-sample correction.
	for _, c := range []struct {
		opts *regress.Options
		want []float64
	}{
		{nil, []float64{-293.5791202, 19.09754056, 0.1838412957, 0.009554101667, 0.1644828469, 0.2812787832, 0.9128543109, 0.6888908985, 80.3312392}},
		{&regress.Options{Weights: "w"},
			[]float64{-300.5466002, 20.30847852, 0.1873327092, 0.01015871789, 0.1667491916, 0.3086063781, 0.9132211804, 1.220715525, 80.45909233}},
		{&regress.Options{Weights: "w", NeweyWest: "year", Lags: 4},
			[]float64{-300.5466002, 32.97780683, 0.1873327092, 0.0165068656, 0.1538866226, 0.2398901705, 0.9132211804, 1.220715525, 80.9605451}},
	} {
		l := verify.Must(regress.Fit(wavy().Sort("z"), "y ~ year + z", c.opts)).Fits[0]
		got := []float64{l.Coefficients[0].Value, l.Coefficients[0].SE, l.Slope().Value, l.Slope().SE, l.Slope().Lower,
			l.P(2), l.R2, l.Sigma, l.At(2030, 0.5).Upper}
		for i, want := range c.want {
			verify.Near(t, fmt.Sprint(c.opts, i), got[i], want, 1e-8*math.Abs(want))
		}
	}
}

func TestCorrelateAgreesWithSciPy(t *testing.T) {
	pearson := regress.Correlate(wavy(), "z", "y", nil)
	for column, want := range map[string]float64{"estimate": 0.2019549094, "p": 0.2114101830, "lower": -0.1169093022, "upper": 0.4830736859} {
		verify.Near(t, column, verify.Must(pearson.Value(column)), want, 1e-9)
	}
	spearman := regress.Correlate(wavy(), "w", "y", &regress.CorrelationOptions{Spearman: true})
	verify.Near(t, "ρ", verify.Must(spearman.Value("estimate")), 0.1225127784, 1e-9)
	verify.Near(t, "its p", verify.Must(spearman.Value("p")), 0.4513822983, 1e-9)
	r := verify.Must(regress.Correlate(wavy(), "year", "y", &regress.CorrelationOptions{Weights: "w"}).Value("estimate"))
	verify.Near(t, "weighted r²", r*r, verify.Must(regress.Fit(wavy(), "y ~ year", &regress.Options{Weights: "w"})).Fits[0].R2, 1e-12)
}

func TestTermsAndGroups(t *testing.T) {
	b := frame.NewBuilder("country", "sex", "year", "mx")
	for year := 1950.0; year < 2000; year++ {
		for g, country := range []string{"B", "A"} {
			mx := math.Exp(3 - 0.01*float64(g+1)*year + 2e-6*year*year)
			b.Add(country, "male", year, 1.5*mx)
			b.Add(country, "female", year, mx)
		}
	}
	b.Add("A", "male", 2000, 0)
	b.Add("C", "male", 2000, 0.1)
	m := verify.Must(regress.Fit(b.Frame(), "log(mx) ~ year + year^2 + sex", &regress.Options{By: []string{"country"}}))
	a := m.Frame().Where("country", "A")
	for parameter, want := range map[string]float64{"intercept": 3, "year": -0.02, "year^2": 2e-6, "sex: male": math.Log(1.5)} {
		verify.Near(t, parameter, verify.Must(a.Where("parameter", parameter).Value("estimate")), want, 1e-7*math.Abs(want))
	}
	if warned := fmt.Sprint(m.Notes.Warnings); !strings.Contains(warned, "country C") || !strings.Contains(warned, "1 of 202 rows") {
		t.Errorf("warnings: %s", warned)
	}
	ahead := frame.New(frame.Column("country", []string{"B", "C", "B"}), frame.Column("sex", []string{"female", "male", "total"}),
		frame.Column("year", []int{2010, 2010, 2010}))
	fitted := verify.Must(m.Predict(ahead).Floats("fitted"))
	verify.Near(t, "prediction", fitted[0], 3-20.1+2e-6*2010*2010, 1e-9)
	if !math.IsNaN(fitted[1]) || !math.IsNaN(fitted[2]) {
		t.Errorf("predicted %v for a group and a category that were not fitted", fitted[1:])
	}
}

func TestResidualsAndTheWarningOfPersistence(t *testing.T) {
	m := verify.Must(regress.Fit(wavy(), "y ~ year", nil))
	first := m.Residuals().Head(1)
	verify.Near(t, "y", verify.Must(first.Value("fitted"))+verify.Must(first.Value("residual")), 70.5, 1e-9)
	if !strings.Contains(fmt.Sprint(m.Notes.Warnings), "NeweyWest") {
		t.Errorf("warnings: %v", m.Notes.Warnings)
	}
	robust := verify.Must(regress.Fit(wavy(), "y ~ year", &regress.Options{NeweyWest: "year"}))
	if len(robust.Notes.Warnings) > 0 || robust.Fits[0].Lags < 1 || robust.Fits[0].Slope().SE <= m.Fits[0].Slope().SE {
		t.Errorf("%v with %d lags and %v", robust.Fits[0].Slope(), robust.Fits[0].Lags, robust.Notes.Warnings)
	}
}

func TestObservationsBeyondTheLagsAreIndependent(t *testing.T) {
	// The mean of 1, 3, 8 has residuals −3, −1, 4, and only the first two are neighbours.
	l := verify.Must(regress.LeastSquares(nil, []float64{1, 3, 8}, &regress.LinearOptions{Times: []float64{1990, 1995, 2020}, Lags: 1}))
	verify.Near(t, "variance", l.Covariance[0][0], 1.5*(26+3)/9, 1e-12)
}

func TestBadInputIsExplained(t *testing.T) {
	f := wavy().Tag("one", 1).With(frame.Column("slip", append(slices.Repeat([]string{"1"}, 39), "n/a")))
	for _, c := range []struct {
		formula string
		opts    regress.Options
		want    string
	}{
		{"y", regress.Options{}, "not a formula"},
		{"~ z", regress.Options{}, "no response"},
		{"y ~ z/w", regress.Options{}, "Derive"},
		{"y ~ one", regress.Options{}, "constant"},
		{"y ~ z + z^1", regress.Options{}, "follows from"},
		{"y ~ slip", regress.Options{}, "row 40"},
		{"y ~ z", regress.Options{By: []string{"year"}}, "year 1980: 1 complete"},
		{"y ~ z", regress.Options{Weights: "z"}, "negative"},
		{"y ~ z", regress.Options{NeweyWest: "w"}, "occurs twice"},
		{"y ~ z", regress.Options{Lags: 3}, "need the times"},
		{"y ~ z", regress.Options{Level: 95}, "share"},
	} {
		if _, err := regress.Fit(f, c.formula, &c.opts); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s, %+v: %v", c.formula, c.opts, err)
		}
	}
	if _, err := regress.Line([]float64{1, 2}, []float64{1, 2, 3}, nil); err == nil {
		t.Error("slices of unlike lengths were fitted")
	}
}

// TestCoverageOfTrends simulates 60 years of AR(1) errors about a flat line. With -v it gives the
// figures in docs/tables.md.
func TestCoverageOfTrends(t *testing.T) {
	const series = 1000
	for _, rho := range []float64{0, 0.6, 0.9} {
		var usual, robust float64
		for i := range series {
			source, years, y := infer.Rand(1, i), make([]float64, 60), make([]float64, 60)
			e := source.NormFloat64() / math.Sqrt(1-rho*rho)
			for j := range y {
				e = rho*e + source.NormFloat64()
				years[j], y[j] = float64(j), e
			}
			if verify.Must(regress.Line(years, y, nil)).Slope().Covers(0) {
				usual += 1.0 / series
			}
			if verify.Must(regress.Line(years, y, &regress.LinearOptions{Times: years})).Slope().Covers(0) {
				robust += 1.0 / series
			}
		}
		t.Logf("autocorrelation %v: usual %.2f, Newey-West %.2f", rho, usual, robust)
		if rho == 0 {
			verify.Near(t, "coverage of independent errors", usual, 0.95, 0.025)
		}
		if robust < 0.85 || robust > 0.98 {
			t.Errorf("at %v, Newey-West errors cover %.2f and the usual ones %.2f", rho, robust, usual)
		}
	}
}

func BenchmarkFitByGroup(b *testing.B) {
	for _, groups := range []int{100, 1000} {
		parts := make([]frame.Frame, groups)
		for i := range parts {
			parts[i] = wavy().Tag("group", i)
		}
		f := frame.Bind(parts...)
		b.Run(strconv.Itoa(groups), func(b *testing.B) {
			for b.Loop() {
				verify.Must(regress.Fit(f, "y ~ year + z", &regress.Options{By: []string{"group"}, NeweyWest: "year"})).Frame()
			}
		})
	}
}
