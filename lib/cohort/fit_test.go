package cohort

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

func TestFitRecoversTheWorld(t *testing.T) {
	w := simulate(1, 150)
	m := verify.Must(Fit(w.Surface, nil))
	verify.Near(t, "τ", m.Tau, worldTau, 0.002)
	verify.Near(t, "σ", m.Sigma, 0.03/math.Sqrt2, 0.003)
	for age, g := range m.posterior.effects {
		verify.Near(t, "age effect", g, trueEffect(age), 0.02)
	}
	verify.Near(t, "δ of 1900", m.line(1900).slope, w.lines[1900].slope, 0.0012)
	if m.FirstCohort != 1821 || m.LastCohort != 1970 || len(m.Notes.Warnings) > 0 {
		t.Errorf("%v warns %q", m, m.Notes.Warnings)
	}
	if m.AIC >= m.ConstantSlope.AIC {
		t.Errorf("AIC %v does not prefer the true, varying slopes to %v", m.AIC, m.ConstantSlope.AIC)
	}
	byCohort := verify.Must(Fit(w.ByCohort(), nil))
	if !slices.Equal(byCohort.posterior.mode, m.posterior.mode) || byCohort.LastYear != worldEnd {
		t.Error("the fit changes with the surface's axis")
	}
	for _, f := range []frame.Frame{m.Frame(), m.Parameters(), m.AgeEffects(), m.Residuals(), m.Mode().Frame()} {
		if f.Err != nil || f.Nrow() == 0 {
			t.Errorf("a frame has %d rows and the error %v", f.Nrow(), f.Err)
		}
	}
}

// The posterior is rebuilt as one dense generalised least-squares problem, from the frames alone.
func TestPosteriorAgainstDenseAlgebra(t *testing.T) {
	m := verify.Must(Fit(simulate(2, 60).Surface, &Options{Draws: 20_000}))
	n := 2 * (m.LastCohort - m.FirstCohort + 1)
	all := n + 51 // the age effects come last
	q, b := mat.NewDense(all, all, nil), mat.NewDense(all, 1, nil)
	for r := n; r < all; r++ {
		q.Set(r, r, 1/(m.Sigma*m.Sigma))
	}
	add := func(g, precision, target *mat.Dense) {
		var gq, gb mat.Dense
		gq.Product(g.T(), precision, g)
		gb.Product(g.T(), precision, target)
		q.Add(q, &gq)
		b.Add(b, &gb)
	}
	m.Residuals().Keep(func(r frame.Row) bool {
		g, j := mat.NewDense(1, all, nil), int(r.Float("cohort"))-m.FirstCohort
		g.Set(0, 2*j, 1)
		g.Set(0, 2*j+1, r.Float("age")-50)
		g.Set(0, n+int(r.Float("age"))-50, 1)
		y := math.Log(r.Float("mx"))
		add(g, mat.NewDense(1, 1, []float64{r.Float("weight")}), mat.NewDense(1, 1, []float64{y}))
		return false
	})
	var precision, covariance, mode mat.Dense
	p := m.Prior
	_ = precision.Inverse(mat.NewDense(2, 2, append(p.Covariance[0][:], p.Covariance[1][:]...)))
	for c := 4; c < n; c += 2 {
		g := mat.NewDense(2, all, nil)
		for i := range 2 {
			for k := range 2 {
				g.Set(i, c-4+k, p.AR[i][k])
				g.Set(i, c-2+k, -p.AR[i][k])
			}
			g.Set(i, c-2+i, g.At(i, c-2+i)-1)
			g.Set(i, c+i, 1)
		}
		add(g, &precision, mat.NewDense(2, 1, p.Drift[:]))
	}
	_ = covariance.Inverse(q)
	mode.Mul(&covariance, b)
	rows := m.Sample().rows
	for r, row := range m.Mode().rows {
		sd := math.Sqrt(covariance.At(r, r))
		verify.Near(t, "mode", row[0], mode.At(r, 0), 1e-8)
		verify.Near(t, "mean of draws", stat.Mean(rows[r], nil), mode.At(r, 0), 0.035*sd)
		verify.Near(t, "sd of draws", stat.StdDev(rows[r], nil), sd, 0.025*sd)
		verify.Near(t, "correlation with the last δ", stat.Correlation(rows[r], rows[n-1], nil),
			covariance.At(r, n-1)/sd/math.Sqrt(covariance.At(n-1, n-1)), 0.035)
	}
	var oldest, level []float64
	for i := range 2000 {
		lines, z := m.path(i, m.FirstCohort, m.LastCohort)
		effects := m.posterior.drawEffects(z, infer.Rand(1, i))
		oldest, level = append(oldest, effects[50]), append(level, lines[0].level)
	}
	sd := math.Sqrt(covariance.At(all-1, all-1))
	verify.Near(t, "modal effect", m.posterior.effects[50], mode.At(all-1, 0), 1e-8)
	verify.Near(t, "sd of an effect", stat.StdDev(oldest, nil), sd, 0.06*sd)
	verify.Near(t, "its correlation with the first λ", stat.Correlation(oldest, level, nil),
		covariance.At(0, all-1)/sd/math.Sqrt(covariance.At(0, 0)), 0.07)
}

// The log rates of one age are jointly normal about the lines, with σ² added to all of their covariance.
func TestLikelihoodAgainstDenseAlgebra(t *testing.T) {
	m := verify.Must(Fit(simulate(11, 60).Surface, nil))
	logLik := func(tau, sigma float64) (sum float64) {
		for age := 50; age <= 100; age++ {
			cells := m.Residuals().Where("age", age)
			mx, base, weight := verify.Must(cells.Floats("mx")), verify.Must(cells.Floats("base")), verify.Must(cells.Floats("weight"))
			covariance, f := mat.NewSymDense(len(mx), nil), make([]float64, len(mx))
			for i := range mx {
				for k := range i {
					covariance.SetSym(i, k, sigma*sigma)
				}
				covariance.SetSym(i, i, sigma*sigma+tau*tau+1/weight[i]-m.Tau*m.Tau)
				f[i] = math.Log(mx[i] / base[i])
			}
			normal, _ := distmv.NewNormal(make([]float64, len(f)), covariance, nil)
			sum += normal.LogProb(f) + float64(len(f))/2*math.Log(2*math.Pi)
		}
		return sum
	}
	verify.Near(t, "log-likelihood", m.LogLik, logLik(m.Tau, m.Sigma), 1e-6)
	for _, by := range []float64{0.99, 1.01} {
		if max(logLik(by*m.Tau, m.Sigma), logLik(m.Tau, by*m.Sigma)) > m.LogLik {
			t.Errorf("τ or σ times %v is likelier", by)
		}
	}
}

func TestAPriorChangesNothingElse(t *testing.T) {
	s := simulate(12, 120).Surface
	b := verify.Must(Fit(s, &Options{PriorFrom: 1900}))
	if given := verify.Must(Fit(s, &Options{Prior: &b.Prior})); !slices.Equal(given.posterior.mode, b.posterior.mode) {
		t.Error("PriorFrom does more than choose the prior")
	}
	if bare := verify.Must(Fit(s, &Options{NoAgeEffects: true})); bare.Sigma != 0 || bare.Tau <= b.Tau {
		t.Errorf("without age effects σ is %v and τ %v, against %v", bare.Sigma, bare.Tau, b.Tau)
	}
}

// With the true prior the intervals are exact. An estimated prior counts the noise of its cohorts' lines as
// change between cohorts, so it errs on the wide side.
func TestIntervalsCoverTheTruth(t *testing.T) {
	truth := &Prior{Drift: [2]float64{-0.005, 0.00005}, Covariance: [2][2]float64{{4e-4, -8e-6}, {-8e-6, 2e-7}}}
	for name, c := range map[string]struct {
		prior     *Prior
		low, high float64
	}{"true prior": {truth, 0.92, 0.975}, "estimated prior": {nil, 0.92, 0.99}} {
		covered, trials := map[string]float64{}, 0.0
		for seed := range uint64(150) {
			w := simulate(seed, 150)
			m := verify.Must(Fit(w.Surface, &Options{Prior: c.prior, Draws: 400, Seed: seed}))
			s, rng := m.SampleSince(1890), infer.Rand(seed, 1)
			delta, gma, ex, last := s.Delta(), s.GMA(), s.Expectancy(), s.LastSurvivor()
			for born := 1890; born <= 1970; born += 8 {
				l := w.lines[born]
				v := m.hazard.life(l)
				oldest := v.time(-math.Log(-math.Expm1(math.Log(rng.Float64()) / worldSize)))
				for quantity, hit := range map[string]bool{
					"δ": delta.Estimate(born).Covers(l.slope), "GMA": gma.Estimate(born).Covers(m.hazard.gma(l)),
					"e50": ex.Estimate(born).Covers(v.integrate()), "last survivor": last.Estimate(born).Covers(50 + oldest),
				} {
					if hit {
						covered[quantity]++
					}
				}
				trials++
			}
		}
		for _, quantity := range []string{"δ", "GMA", "e50", "last survivor"} {
			rate := covered[quantity] / trials
			t.Logf("%s: %s covered in %.3f", name, quantity, rate)
			verify.Near(t, name+": coverage of "+quantity, rate, (c.low+c.high)/2, (c.high-c.low)/2)
		}
	}
}

func TestMetropolisAgreesWithExactDraws(t *testing.T) {
	m := verify.Must(Fit(simulate(3, 60).Surface, nil))
	chains := verify.Must(m.Metropolis(&MetropolisOptions{Thin: 100}))
	verify.Near(t, "acceptance", chains.Acceptance, 0.35, 0.03)
	exact, sampled, diagnostics := m.Sample().GMA(), chains.GMA(), chains.Diagnostics()
	for _, born := range []int{1915, 1930, 1945, 1960, 1970} {
		want, got := exact.Estimate(born), sampled.Estimate(born)
		ess := verify.Must(diagnostics.Where("cohort", born).Value("ess"))
		if ess < 50 {
			t.Errorf("cohort %d has %v effective draws", born, ess)
		}
		verify.Near(t, "median GMA", got.Value, want.Value, 5*want.SE/math.Sqrt(ess))
		verify.Near(t, "sd of the GMA", got.SE, want.SE, 4*want.SE/math.Sqrt(ess))
	}
	short := verify.Must(m.Metropolis(&MetropolisOptions{Draws: 20, Thin: 1}))
	warns(t, short.Notes.Warnings, "have not mixed")
}

func TestDrawsDependOnTheSeedAlone(t *testing.T) {
	s := simulate(4, 60).Surface
	draw := func(processors int, seed uint64, since int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return verify.Must(Fit(s, &Options{Draws: 50, Seed: seed})).SampleSince(since).Until(max(1960, since+8)).LastSurvivor().
			At(1960)
	}
	if !slices.Equal(draw(1, 7, 0), draw(4, 7, 1955)) || slices.Equal(draw(1, 7, 0), draw(1, 8, 0)) {
		t.Error("the draws must change with the seed, and with nothing else")
	}
}

func TestGapsAreBridged(t *testing.T) {
	w := simulate(5, 150)
	war := edited(t, w.Surface, func(_, year int, d, e float64) (float64, float64) {
		if year >= 1914 && year <= 1918 {
			return math.NaN(), math.NaN()
		}
		return d, e
	})
	m := verify.Must(Fit(war, nil))
	warns(t, m.Notes.Conventions, "lacks age 50 for 5 cohorts")
	verify.Near(t, "δ", m.line(1866).slope, w.lines[1866].slope, 0.0015)
	verify.Near(t, "last survivor", m.Mode().LastSurvivor().At(1866)[0], verify.Must(Fit(w.Surface, nil)).Mode().LastSurvivor().
		At(1866)[0], 0.3)
}

func TestPooledPrior(t *testing.T) {
	a, b := simulate(6, 100).Surface, simulate(7, 100).Surface
	own, alone := verify.Must(Fit(a, nil)).Prior, verify.Must(PooledPrior([]*surface.Surface{a}, nil))
	if own.AR != alone.AR || own.Covariance != alone.Covariance {
		t.Errorf("a pool of one gives %v, not %v", alone, own)
	}
	walk := &Options{RandomWalk: true}
	pooled := verify.Must(PooledPrior([]*surface.Surface{a, b}, walk))
	verify.Near(t, "pooled drift", pooled.Drift[0], (verify.Must(Fit(a, walk)).Prior.Drift[0]+verify.Must(Fit(b, walk)).Prior.Drift[0])/2, 1e-12)
	if _, err := Fit(a, &Options{Prior: pooled, FirstAge: 60}); err == nil {
		t.Error("a prior for age 50 was accepted at 60")
	}
}

func TestWildExtrapolationWarns(t *testing.T) {
	flat := edited(t, simulate(8, 100).Surface, func(age, year int, d, e float64) (float64, float64) {
		return d * math.Exp(-0.002*float64(max(year-age-1930, 0)*(age-50))), e
	})
	warns(t, verify.Must(Fit(flat, nil)).Notes.Warnings, "wild extrapolation")
	warns(t, verify.Must(Fit(simulate(8, 52).Surface, nil)).Notes.Warnings, "only 12 cohorts")
	explosive := &Prior{AR: [2][2]float64{{0, 0}, {0, -1.2}}, Covariance: [2][2]float64{{1e-3, 0}, {0, 1e-4}}}
	m := verify.Must(Fit(flat, &Options{Prior: explosive, Draws: 200}))
	warns(t, m.Notes.Warnings, "explosive")
	warns(t, m.Sample().Notes.Warnings, "hardly rises")
	if err := verify.Must(m.Rates(2020, 2320, nil)).Path(0).Check(); err != nil {
		t.Error(err)
	}
}

func TestBadInput(t *testing.T) {
	s := simulate(9, 80).Surface
	m := verify.Must(Fit(s, nil))
	fit := func(s *surface.Surface, o Options) error { return failure(Fit(s, &o)) }
	smooth := edited(t, s, func(age, _ int, _, e float64) (float64,
		float64) {
		return e * math.Exp(-10+0.09*float64(age)), e
	})
	for want, err := range map[string]error{
		"no surface":             fit(nil, Options{}),
		"only rates":             fit(verify.Must(m.Rates(1950, 2020, nil)).Mode(), Options{}),
		"data for 1980-2029":     fit(s.Since(1980), Options{}),
		"born from 1925":         fit(s, Options{PriorFrom: 1925}),
		"has single ages 60-100": fit(s.Ages(60, 100), Options{}),
		"no exposure": fit(edited(t, s, func(int, int, float64, float64) (float64, float64) { return 0, 0 }),
			Options{}),
		"too regularly":      fit(smooth, Options{}),
		"cannot fit ages":    fit(s, Options{FirstAge: 99}),
		"PriorAge is 105":    fit(s, Options{PriorAge: 105}),
		"Plateau is NaN":     fit(s, Options{Plateau: math.NaN()}),
		"Tail is 9":          fit(s, Options{Tail: 9}),
		"Draws is -1":        fit(s, Options{Draws: -1}),
		"positive definite":  fit(s, Options{Prior: &Prior{}}),
		"one population":     failure(PooledPrior(nil, nil)),
		"from 1891-1970":     failure(m.Mode().Split(1950, 1980)),
		"no rates for 1900":  failure(m.Rates(1900, 2000, nil)),
		"OpenAge is 90":      failure(m.Rates(2000, 2001, &RatesOptions{OpenAge: 90})),
		"one or more models": failure(Outlive([]*Model{nil}, 122, nil)),
		"age to outlive":     failure(Outlive([]*Model{m}, math.NaN(), nil)),
		"years 2021-2000":    failure(Outlive([]*Model{m}, 122, &OutliveOptions{LastYear: 2000})),
		"must be positive":   failure(m.Metropolis(&MetropolisOptions{Chains: -1})),
		"at origin 1960":     failure(Backtest(s, []int{1960}, nil)),
		"nothing to test on": failure(Backtest(s, []int{2020}, nil)),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), "cohort: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBacktestSeesOnlyThePast(t *testing.T) {
	s := simulate(10, 150).Surface
	changed := edited(t, s, func(age, year int, d, e float64) (float64, float64) {
		if year > 1980 {
			d *= math.Exp(-0.02 * float64(age-50))
		}
		return d, e
	})
	steady, surprised := verify.Must(Backtest(s, []int{1980}, nil)), verify.Must(Backtest(changed, []int{1980}, nil))
	if !slices.Equal(verify.Must(steady.Ints("cohort")), surface.Span(1891, 1930)) {
		t.Errorf("judged %v", steady)
	}
	if !slices.Equal(verify.Must(steady.Floats("upper95")), verify.Must(surprised.Floats("upper95"))) {
		t.Error("later data changed the intervals")
	}
	verify.Near(t, "coverage", frame.Mean(verify.Must(steady.Floats("covered"))), 0.9, 0.1)
	verify.Near(t, "coverage after a break", frame.Mean(verify.Must(surprised.Floats("covered"))), 0, 0.1)
}

func TestBacktestPassesOverEarlyOrigins(t *testing.T) {
	tests := verify.Must(Backtest(simulate(10, 150).Surface, []int{1800, 1950, 2000}, &Options{PriorFrom: PriorBFrom, Draws: 20}))
	warns(t, tests.Notes.Warnings, "up to 1950")
	if tests.Nrow() == 0 || tests.Where("origin", 2000).Nrow() != tests.Nrow() {
		t.Errorf("judged %v", tests)
	}
}

func failure[T any](_ T, err error) error { return err }

func warns(t *testing.T, warnings []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(warnings, "\n"), want) {
		t.Errorf("the notes %q lack %q", warnings, want)
	}
}
