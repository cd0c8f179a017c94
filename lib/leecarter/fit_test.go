package leecarter_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func mentions(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
}

// A truth is known parameters, with the deaths that they make expected.
type truth struct {
	grid             surface.Grid
	a, b, k          []float64
	deaths, exposure []float64
}

func newTruth(ages, years int, exposure float64) *truth {
	tr := &truth{grid: surface.Grid{FirstYear: 1950, LastYear: 1949 + years, Ages: surface.Span(0, ages-1)}}
	for x := range ages {
		share := float64(x) / float64(ages)
		tr.a, tr.b = append(tr.a, -7+6*share), append(tr.b, 2-1.5*share)
	}
	for t := range years {
		tr.k = append(tr.k, float64(ages)*(-1.5*float64(t)/float64(years)+0.03*math.Sin(float64(t*t))))
	}
	floats.Scale(1/floats.Sum(tr.b), tr.b)
	floats.AddConst(-floats.Sum(tr.k)/float64(years), tr.k)
	for _, k := range tr.k {
		for x := range ages {
			tr.deaths, tr.exposure = append(tr.deaths, exposure*math.Exp(tr.a[x]+tr.b[x]*k)), append(tr.exposure, exposure)
		}
	}
	return tr
}

// draw replaces the expected deaths with Poisson ones.
func (tr *truth) draw(seed uint64) *truth {
	rng := infer.Rand(seed, 0)
	for i, mean := range tr.deaths {
		tr.deaths[i] = distuv.Poisson{Lambda: mean, Src: rng}.Rand()
	}
	return tr
}

func (tr *truth) surface() *surface.Surface {
	return verify.Must(surface.New(surface.Identity{}, tr.grid, tr.deaths, tr.exposure))
}

func TestEveryMethodRecoversExactParameters(t *testing.T) {
	tr := newTruth(20, 15, 1e5)
	tr.grid.Ages = []int{0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90}
	for method := range leecarter.SVDExpectancy + 1 {
		m := verify.Must(leecarter.Fit(tr.surface(), &leecarter.Options{Method: method}))
		if !floats.EqualApprox(slices.Concat(m.A, m.B, m.K), slices.Concat(tr.a, tr.b, tr.k), 1e-6) {
			t.Errorf("%v: got %v %v %v", method, m.A, m.B, m.K)
		}
		verify.Near(t, "explained", m.Explained, 1, 1e-9)
		if ages := verify.Must(m.Forecast(2000, nil)).Path(0).Grid().Ages; !slices.Equal(ages, tr.grid.Ages) {
			t.Errorf("the age groups became %v", ages)
		}
	}
}

func TestPoissonSolvesTheScoreEquations(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		ages, years := rapid.IntRange(5, 20).Draw(t, "ages"), rapid.IntRange(15, 30).Draw(t, "years")
		tr := newTruth(ages, years, 3000).draw(rapid.Uint64().Draw(t, "seed"))
		tr.deaths[rapid.IntRange(0, len(tr.deaths)-1).Draw(t, "missing")] = math.NaN()
		m := verify.Must(leecarter.Fit(tr.surface(), nil))
		scores := make([]float64, 2*ages+years)
		for cell, deaths := range tr.deaths {
			if x, j := cell%ages, cell/ages; !math.IsNaN(deaths) {
				excess := deaths - 3000*math.Exp(m.A[x]+m.B[x]*m.K[j])
				scores[x] += excess
				scores[ages+x] += excess * m.K[j]
				scores[2*ages+j] += excess * m.B[x]
			}
		}
		if !(floats.Norm(scores, math.Inf(1)) < 0.01) || math.Abs(floats.Sum(m.B)-1)+math.Abs(floats.Sum(m.K)) > 1e-9 {
			t.Fatalf("scores %v, b %v, k %v", scores, m.B, m.K)
		}
	})
}

func TestStatisticsCountCellsWithoutDeaths(t *testing.T) {
	tr := newTruth(10, 20, 2000).draw(1)
	if !slices.Contains(tr.deaths, 0) {
		t.Fatal("the test needs a zero")
	}
	m := verify.Must(leecarter.Fit(tr.surface(), nil))
	logLik, fitted := 0.0, verify.Must(m.Frame().Floats("fitted"))
	for cell, deaths := range tr.deaths {
		logLik += distuv.Poisson{Lambda: 2000 * fitted[cell]}.LogProb(deaths)
	}
	residuals := verify.Must(m.Residuals().Floats("residual"))
	verify.Near(t, "log-likelihood", m.LogLik, logLik, 1e-8)
	verify.Near(t, "AIC", m.AIC, 2*38-2*logLik, 1e-7)
	verify.Near(t, "deviance", m.Deviance, floats.Dot(residuals, residuals), 1e-8)

	_, err := leecarter.Fit(tr.surface(), &leecarter.Options{Method: leecarter.SVD})
	if err == nil {
		t.Fatal("the SVD took the logarithm of zero")
	}
	mentions(t, err.Error(), "age 0 in 19", "Poisson")
}

func TestAdjustmentsMatchTheirTargets(t *testing.T) {
	s := newTruth(30, 10, 1e5).draw(2).surface()
	byDeaths := verify.Must(leecarter.Fit(s, &leecarter.Options{Method: leecarter.SVDDeaths})).Fitted()
	byE0 := verify.Must(leecarter.Fit(s, &leecarter.Options{Method: leecarter.SVDExpectancy})).Fitted()
	open := &lifetable.Options{Closing: lifetable.Observed}
	for year := 1950; year < 1960; year++ {
		verify.Near(t, "deaths", 1e5*floats.Sum(byDeaths.Period(year).Mx), floats.Sum(s.Period(year).Deaths), 1e-5)
		verify.Near(t, "e0", verify.Must(lifetable.New(byE0.Period(year), open)).Ex[0], verify.Must(lifetable.New(s.Period(year), open)).Ex[0], 1e-8)
	}
}

func TestAYearWithoutDataIsBridged(t *testing.T) {
	tr := newTruth(10, 20, 1e5)
	copy(tr.deaths[50:60], slices.Repeat([]float64{math.NaN()}, 10))
	m := verify.Must(leecarter.Fit(tr.surface(), nil))
	if errors := verify.Must(m.Parameters().Where("parameter", "k").Floats("se")); !math.IsNaN(m.K[5]) || !(errors[6] > 0) {
		t.Errorf("k is %v, with errors %v", m.K, errors)
	}
	verify.Near(t, "drift", verify.Must(m.Forecast(1980, nil)).Walk.Drift, (tr.k[19]-tr.k[0])/19, 1e-6)
	mentions(t, strings.Join(m.Notes.Warnings, " "), "10 cells", "age 0 in 1955")
}

func TestDegenerateAgeEarnsAWarning(t *testing.T) {
	tr := newTruth(10, 20, 1e5)
	if warnings := verify.Must(leecarter.Fit(tr.surface(), nil)).Notes.Warnings; warnings != nil {
		t.Errorf("sound data earned %v", warnings)
	}
	for j := range 20 {
		tr.deaths[10*j+9], tr.exposure[10*j+9] = 0, 0.5
	}
	tr.deaths[199] = 1
	m := verify.Must(leecarter.Fit(tr.surface(), nil))
	mentions(t, strings.Join(m.Notes.Warnings, " "), "degenerate at age 9")
	if err := verify.Must(m.Forecast(2900, nil)).Path(0).Check(); err != nil {
		t.Error(err)
	}
}

func TestBadInput(t *testing.T) {
	tr, barren := newTruth(5, 10, 1e4), newTruth(5, 10, 1e4)
	for j := range 10 {
		barren.deaths[5*j+4] = 0
	}
	m := verify.Must(leecarter.Fit(tr.surface(), nil))
	fit := func(s *surface.Surface, o *leecarter.Options) error { _, err := leecarter.Fit(s, o); return err }
	forecast := func(year int, o leecarter.ForecastOptions) error { _, err := m.Forecast(year, &o); return err }
	_, bootstrap := m.Bootstrap(&leecarter.BootstrapOptions{Replicates: -1})
	_, rate := verify.Must(m.Forecast(1970, nil)).Rate(65)
	for want, err := range map[string]error{
		"no surface":        fit(nil, nil),
		"choose from 1950":  fit(tr.surface().Years(1800, 1810), nil),
		"at least 3 years":  fit(tr.surface().Until(1951), nil),
		"calendar years":    fit(tr.surface().ByCohort(), nil),
		"Method: SVD":       fit(m.Fitted(), nil),
		"Method(9)":         fit(tr.surface(), &leecarter.Options{Method: 9}),
		"any year at age 4": fit(barren.surface(), nil),
		"forecast to 50":    forecast(50, leecarter.ForecastOptions{}),
		"FirstYear is 1900": forecast(2000, leecarter.ForecastOptions{FirstYear: 1900}),
		"Paths is -1":       forecast(2000, leecarter.ForecastOptions{Paths: -1}),
		"JumpOff 7":         forecast(2000, leecarter.ForecastOptions{JumpOff: 7}),
		"Replicates is -1":  bootstrap,
		"starts at 65":      rate,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
