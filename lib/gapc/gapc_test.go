package gapc_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/surface"
)

// simulated is data from a structure, at ages from 55 and in years from 1960. With seed 0 the deaths
// are the expected ones.
func simulated(st gapc.Structure, ages, years int, exposure float64, seed uint64) *surface.Surface {
	g := surface.Grid{FirstYear: 1960, LastYear: 1959 + years, Ages: surface.Span(55, 54+ages)}
	all := make([]float64, ages)
	for i := range all {
		all[i] = float64(55 + i)
	}
	var deaths []float64
	rng := infer.Rand(seed, 0)
	for t := range years {
		trend := 0.4 - 0.8*float64(t)/float64(years) + 0.03*math.Sin(float64(t*t))
		for i, x := range all {
			eta := -3.5 + 0.09*gapc.Centred(x, all)
			if st.Static {
				eta += 0.05 * math.Sin(x)
			}
			for u, b := range st.Period {
				if u == 0 {
					eta += trend * b(x, all)
				} else {
					eta += 0.002 / float64(u*u*u) * math.Cos(float64(t*t*u)) * b(x, all)
				}
			}
			if st.Estimated > 0 {
				eta += (1.5 - float64(i)/float64(ages)) * (trend + 0.2*math.Sin(float64(t)/4))
			}
			if st.Estimated > 1 {
				eta += 0.2 * math.Sin(x/3) * math.Cos(float64(t)/2)
			}
			if st.Cohort != nil {
				c := float64(t-i) - float64(years-ages)/2 // even about the middle cohort, and so without a trend
				eta += 0.05 * math.Cos(c*c) * st.Cohort(x, all) / st.Cohort(55, all)
			}
			if deaths = append(deaths, exposure*math.Exp(eta)); seed != 0 {
				deaths[len(deaths)-1] = distuv.Poisson{Lambda: exposure * math.Exp(eta), Src: rng}.Rand()
			}
		}
	}
	return verify.Must(surface.New(surface.Identity{Sex: surface.Male}, g, deaths, slices.Repeat([]float64{exposure}, len(deaths))))
}

// mixed is a user's model, with a known and an estimated loading.
func mixed() gapc.Structure {
	return gapc.Structure{Name: "mixed", Static: true, Period: []gapc.Loading{gapc.One}, Estimated: 1}
}

func warned(t *testing.T, warnings []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(warnings, "; "), want) {
		t.Errorf("the warnings %q lack %q", warnings, want)
	}
}

func TestEveryStructureFitsItsOwnDataExactly(t *testing.T) {
	for _, st := range append(gapc.Structures(), mixed()) {
		m := verify.Must(gapc.Fit(simulated(st, 20, 25, 1e5, 0), st, nil))
		if !m.Converged || m.Deviance > 1e-5 {
			t.Errorf("%v: converged %v at a deviance of %g", st, m.Converged, m.Deviance)
		}
		for u, k := range m.K {
			if st.Static {
				verify.Near(t, st.Name+" Σk", floats.Sum(k), 0, 1e-8)
			}
			if u >= len(st.Period) && st.Period == nil {
				verify.Near(t, st.Name+" Σb", floats.Sum(m.B[u]), 1, 1e-9)
			}
		}
		for power := range map[string]int{"APC": 2, "M6": 2, "M7": 3, "M8": 1, "Plat": 3, "Renshaw-Haberman": 1, "Hunt-Villegas": 2}[st.Name] {
			sum := 0.0
			for c, gamma := range m.Gamma[3 : len(m.Gamma)-3] {
				sum += math.Pow(float64(c), float64(power)) * gamma
			}
			verify.Near(t, st.Name+" Σcⁿγ", sum, 0, 1e-7)
		}
	}
}

func TestOneTermIsLeeCarter(t *testing.T) {
	s := simulated(gapc.LeeCarter(1), 15, 20, 3000, 1)
	m, lc := verify.Must(gapc.Fit(s, gapc.LeeCarter(1), nil)), verify.Must(leecarter.Fit(s, nil))
	verify.Near(t, "BIC", m.BIC, lc.BIC, 1e-6)
	if !floats.EqualApprox(slices.Concat(m.A, m.B[0], m.K[0]), slices.Concat(lc.A, lc.B, lc.K), 1e-6) {
		t.Errorf("k is %v and %v", m.K, lc.K)
	}
	verify.Near(t, "a path", verify.Must(m.Forecast(2000, nil)).Path(3).Rate(60, 2000), verify.Must(lc.Forecast(2000, nil)).Path(3).Rate(60, 2000), 1e-8)
}

func TestStatisticsAreThoseOfTheDistributions(t *testing.T) {
	s := simulated(gapc.M6(), 12, 15, 150, 1)
	s = verify.Must(surface.FromFrame(s.Frame().Derive("exposure", func(r frame.Row) float64 { return 150 - r.Float("deaths")/2 })))
	for _, link := range []gapc.Link{gapc.Log, gapc.Logit} {
		m := verify.Must(gapc.Fit(s, gapc.M6(), &gapc.Options{Link: link}))
		fitted, logLik, zeros := m.Fitted(), 0.0, 0
		for _, year := range m.Years {
			for _, age := range m.Ages {
				rate, deaths := fitted.Rate(age, year), s.Deaths(age, year)
				if math.IsNaN(rate) {
					continue
				} else if deaths == 0 {
					zeros++
				}
				if link == gapc.Log {
					logLik += distuv.Poisson{Lambda: rate * s.Exposure(age, year)}.LogProb(deaths)
				} else {
					logLik += distuv.Binomial{N: 150, P: rate / (1 + rate/2)}.LogProb(deaths)
				}
			}
		}
		residuals := slices.DeleteFunc(verify.Must(m.Residuals().Floats("residual")), math.IsNaN)
		verify.Near(t, "log-likelihood", m.LogLik, logLik, 1e-8)
		verify.Near(t, "deviance", m.Deviance, floats.Dot(residuals, residuals), 1e-8)
		if zeros == 0 || len(residuals) != 12*15-12 || m.Cells != len(residuals) {
			t.Errorf("%d zeros, %d residuals, %d cells", zeros, len(residuals), m.Cells)
		}
	}
}

func TestStandardErrorsAgreeWithTheBootstrap(t *testing.T) {
	for _, st := range []gapc.Structure{gapc.M7(), gapc.Plat(), gapc.LeeCarter(2), gapc.HuntVillegas(), mixed()} {
		m := verify.Must(gapc.Fit(simulated(st, 14, 16, 1e7, 1), st, nil))
		refits := verify.Must(m.Bootstrap(&ensemble.BootstrapOptions{Replicates: 200}))
		ratios := verify.Must(refits.Parameters().Floats("se"))
		floats.Div(ratios, verify.Must(m.Parameters().Floats("se")))
		ratios = slices.DeleteFunc(ratios, math.IsNaN)
		if len(ratios) < m.Free || slices.Min(ratios) < 0.8 || slices.Max(ratios) > 1.2 || math.Abs(stat.Mean(ratios, nil)-1) > 0.06 {
			t.Errorf("%v: the ratios are %.2f", st, ratios)
		}
		if err := verify.Must(refits.Forecast(1990, nil)).Path(5).Check(); err != nil || refits.Frame().Nrow() != 200*m.Parameters().Nrow() {
			t.Errorf("%v: %v, %v", st, err, refits.Frame())
		}
	}
}

func TestCohortsAreFollowedIntoTheFuture(t *testing.T) {
	m := verify.Must(gapc.Fit(simulated(gapc.APC(), 20, 25, 1e5, 0), gapc.APC(), nil))
	f := verify.Must(m.Forecast(1994, &ensemble.ForecastOptions{Paths: 3, FirstYear: 1960}))
	k, gamma := f.Index().At(1994)[2], verify.Must(f.Series("gamma"))
	verify.Near(t, "a fitted cohort", math.Log(f.Path(2).Rate(74, 1994)), m.A[19]+k+m.Gamma[1920-m.Cohorts[0]], 1e-12)
	verify.Near(t, "a clipped cohort", math.Log(f.Path(2).Rate(66, 1994)), m.A[11]+k+gamma.At(1928)[2], 1e-12)
	verify.Near(t, "a new cohort", math.Log(f.Path(2).Rate(55, 1994)), m.A[0]+k+gamma.At(1939)[2], 1e-12)
	if slices.ContainsFunc(verify.Must(f.Frame().Floats("upper95")), math.IsNaN) {
		t.Error("the forecast has gaps")
	}
}

func TestCompareFindsTheTruthOnTheSameCells(t *testing.T) {
	c := verify.Must(gapc.Compare(simulated(gapc.M7(), 20, 25, 1e6, 1), nil, gapc.CBD(), gapc.M7(), gapc.Plat(), gapc.Structure{}))
	if verify.Must(c.Frame().Strings("model"))[0] != "M7" || c.Models[2].Name != "CBD" || c.Models[2].Cells != 20*25-12 {
		t.Error(c.Frame())
	}
	warned(t, c.Notes.Warnings, "custom model is left out")
}

// Renshaw-Haberman gives k(t) + x²·t only in the limit, as its k and γ take opposite infinite trends.
func TestARunawayFitSaysSo(t *testing.T) {
	s := simulated(gapc.CBD(), 15, 20, 1e6, 0).WithDeaths(func(age, year int) float64 {
		x, t := float64(age-62), float64(year-1970)
		return 1e6 * math.Exp(-4+0.1*x-0.02*t+0.05*math.Sin(t*t)+0.001*x*x*t)
	})
	m := verify.Must(gapc.Fit(s, gapc.RenshawHaberman(), nil))
	warned(t, m.Notes.Warnings, "did not converge: the trend runs off")
	if _, err := m.Bootstrap(nil); m.Converged || err == nil {
		t.Errorf("converged %v at %v, and the bootstrap gave %v", m.Converged, m.Deviance, err)
	}
}

func TestAnAbsurdForecastEarnsAWarning(t *testing.T) {
	for slope, absurd := range map[float64]bool{0: false, 0.003: true} {
		s := simulated(gapc.M8(110), 25, 30, 1e6, 0)
		s = s.WithDeaths(func(age, year int) float64 { // only the last cohorts are on a new course
			return s.Deaths(age, year) * math.Exp(slope*float64((110-age)*max(year-age-1922, 0)))
		})
		f := verify.Must(verify.Must(gapc.Fit(s, gapc.M8(110), nil)).Forecast(2040, nil))
		if strings.Contains(strings.Join(f.Notes.Warnings, " "), "implausible") != absurd {
			t.Errorf("a slope of %v earned %q", slope, f.Notes.Warnings)
		}
	}
}

func TestSparseDataGetAFitOrAnError(t *testing.T) {
	structures := append(gapc.Structures(), mixed())
	testenv.Property(t, func(t *rapid.T) {
		st := rapid.SampledFrom(structures).Draw(t, "structure")
		s := simulated(st, rapid.IntRange(1, 9).Draw(t, "ages"), rapid.IntRange(1, 12).Draw(t, "years"),
			rapid.SampledFrom([]float64{5, 100, 1e4}).Draw(t, "exposure"), rapid.Uint64Min(1).Draw(t, "seed"))
		every := rapid.IntRange(2, 30).Draw(t, "every")
		m, err := gapc.Fit(s, st, &gapc.Options{Link: gapc.Link(rapid.IntRange(0, 1).Draw(t, "link")), Clip: rapid.IntRange(-1, 1).Draw(t, "clip"),
			Omit: func(age, year int) bool { return (age*7+year)%every == 0 }})
		if err != nil {
			return
		}
		if math.IsNaN(m.BIC-m.BIC) || !m.Converged && m.Notes.Warnings == nil || m.Parameters().Err != nil {
			t.Fatalf("BIC %v, converged %v, warnings %v", m.BIC, m.Converged, m.Notes.Warnings)
		}
		if f, err := m.Forecast(1990, &ensemble.ForecastOptions{FirstYear: 1960, JumpOff: ensemble.FromObserved}); err == nil {
			if rates, err := f.Path(0).Frame().Floats("mx"); err != nil || floats.HasNaN(rates) {
				t.Fatalf("the path is %v (%v)", rates, err)
			}
		}
	})
}

func TestBadInput(t *testing.T) {
	s := simulated(gapc.M6(), 10, 12, 1e4, 1)
	fit := func(s *surface.Surface, st gapc.Structure, o gapc.Options) error {
		_, err := gapc.Fit(s, st, &o)
		return err
	}
	none := gapc.Options{}
	for want, err := range map[string]error{
		"no surface":           fit(nil, gapc.CBD(), none),
		"at least 3 years":     fit(s.Until(1961), gapc.CBD(), none),
		"only rates":           fit(verify.Must(gapc.Fit(s, gapc.CBD(), nil)).Fitted(), gapc.CBD(), none),
		"Link 7":               fit(s, gapc.CBD(), gapc.Options{Link: 7}),
		"fit more ages":        fit(s.Ages(55, 56), gapc.M7(), none),
		"1 cohorts are left":   fit(s, gapc.APC(), gapc.Options{Clip: -1, Omit: func(age, year int) bool { return year-age != 1905 }}),
		"do not determine":     fit(s, gapc.APC(), gapc.Options{Omit: func(_, year int) bool { return year%2 == 0 }}),
		"term 1 is nil":        fit(s, gapc.Structure{Period: []gapc.Loading{nil}}, none),
		"combination":          fit(s, gapc.Structure{Period: []gapc.Loading{gapc.One, gapc.One}}, none),
		"is NaN at age 55":     fit(s, gapc.M8(math.NaN()), none),
		"fitted year at age":   fit(s, gapc.APC(), gapc.Options{Omit: func(age, _ int) bool { return age == 60 }}),
		"no deaths at any age": fit(s.WithDeaths(func(_, year int) float64 { return float64(year - 1960) }), gapc.CBD(), none),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	barren := s.WithDeaths(func(age, year int) float64 {
		if year-age == 1905 {
			return 0
		}
		return s.Deaths(age, year)
	})
	warned(t, verify.Must(gapc.Fit(barren, gapc.M6(), nil)).Notes.Warnings, "cohorts of 1905 have no deaths")
}
