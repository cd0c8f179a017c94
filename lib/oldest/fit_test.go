package oldest_test

import (
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/oldest"
)

func simulated(seed int, from, to float64) oldest.Succession {
	return verify.Must(printed.Process().Simulate(from, to, infer.Rand(5, seed)))
}

func TestFitRecoversKnownParameters(t *testing.T) {
	const n = 300
	covered := map[string]float64{}
	for seed := range n {
		m := verify.Must(oldest.Fit(simulated(seed, 1900, 2100), nil))
		for name, truth := range map[string]float64{"alpha": printed.Alpha, "k": printed.K, "gamma": printed.Gamma} {
			if m.Estimate(name).Covers(truth) {
				covered[name]++
			}
		}
	}
	for _, name := range []string{"alpha", "k", "gamma"} {
		verify.Near(t, "coverage of "+name, covered[name]/n, 0.95, 0.04)
	}
}

func TestFastAndGeneralLikelihoodsAgree(t *testing.T) {
	s := simulated(1, 1955, 2020)
	s.Reigns[20].Name = "doubtful"
	s = s.Without("doubtful")
	own := &oldest.Family{
		Parameters: []infer.Parameter{infer.Real("alpha", 0.01), infer.Positive("k", 3e-5), infer.Positive("gamma", 0.1)},
		New: func(p []float64) oldest.Process {
			return oldest.Trend{Alpha: p[0], K: p[1], B: 0.09, Gamma: p[2], Births: printed.Births}.Process()
		},
	}
	for _, complete := range []bool{false, true} {
		fast := verify.Must(oldest.Fit(s, &oldest.Options{Complete: complete}))
		general := verify.Must(oldest.Fit(s, &oldest.Options{Complete: complete, Family: own}))
		verify.Near(t, "log-likelihood", fast.LogLik, general.LogLik, 1e-6)
		for _, name := range general.Names {
			a, b := fast.Estimate(name), general.Estimate(name)
			verify.Near(t, name, a.Value, b.Value, 1e-4*b.SE)
			verify.Near(t, "se of "+name, a.SE, b.SE, 1e-3*b.SE)
		}
	}
	problem := verify.Must(oldest.Fit(s, nil)).Problem()
	theta, grad := []float64{0.014, 1e-5, 0.1, 0.11}, make([]float64, 4)
	problem.Gradient(theta, grad)
	for i, x := range theta {
		theta[i] = x * (1 + 1e-6)
		up := problem.LogLik(theta)
		theta[i] = x * (1 - 1e-6)
		verify.Near(t, "gradient", (up-problem.LogLik(theta))/(2e-6*x)/grad[i], 1, 1e-6)
		theta[i] = x
	}
}

func TestResidualsAreUnitExponential(t *testing.T) {
	s := verify.Must(oldest.Homogeneous{Births: 100, Lifespan: law.Gompertz{A: 0.3, B: 0.1}}.Process().Simulate(0, 5000,
		infer.Rand(2, 0)))
	residuals := oldest.Homogeneous{Births: 100, Lifespan: law.Gompertz{A: 0.3, B: 0.1}}.Process().Residuals(s)
	for _, column := range []string{"skipped", "hazard"} {
		mean, sd := stat.MeanStdDev(verify.Must(residuals.Floats(column)), nil)
		verify.Near(t, "mean of "+column, mean, 1, 0.06)
		verify.Near(t, "sd of "+column, sd, 1, 0.08)
	}
}

func TestRecordFallsAgainstSimulation(t *testing.T) {
	m := verify.Must(oldest.Fit(simulated(2, 1955, 2020), nil))
	holder := m.Succession.Reigns[len(m.Succession.Reigns)-1]
	record := holder.EndAge + 1.5 // near enough for the living holder to matter
	fall := verify.Must(m.RecordFalls(2030, &oldest.ForecastOptions{Record: record, Known: true, Draws: 2}))
	const n = 4000
	passed := map[int]float64{}
	for seed := range n {
		rng, first := infer.Rand(8, seed), math.Inf(1)
		for now, age := holder.End, holder.EndAge; now < 2031 && math.IsInf(first, 1); {
			death := law.From(m.Process.Lifespan(now-age), age).Rand(rng)
			if death > record {
				first = now + record - age
			}
			now += death - age
			age = m.Process.After(now, death).Rand(rng)
		}
		for _, year := range fall.Years {
			if first < float64(year+1) {
				passed[year]++
			}
		}
	}
	for _, year := range fall.Years {
		verify.Near(t, "probability", fall.By(year).Value, passed[year]/n, 0.03)
	}
	if !(fall.Probability[1] > 0.1) || fall.Frame().Nrow() != 11 {
		t.Error(fall.Frame())
	}
}

func TestForecast(t *testing.T) {
	m := verify.Must(oldest.Fit(simulated(3, 1955, 2020), nil))
	run := func(processors int, known bool) *infer.Paths {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return verify.Must(m.Forecast(2080, &oldest.ForecastOptions{Draws: 400, Seed: 4, Known: known}))
	}
	known, uncertain := run(2, true), run(1, false)
	mean, sd := m.Process.At(2080).Moments()
	verify.Near(t, "start", known.Estimate(2020).Upper, m.Succession.AgeAt(2020), 1e-9)
	verify.Near(t, "mean", stat.Mean(known.At(2080), nil), mean, 4*sd/20)
	spread := m.Delta(func(p []float64) float64 {
		mean, _ := oldest.Trend{Alpha: p[0], K: p[1], B: p[2], Gamma: p[3],
			Births: printed.Births}.Process().At(2080).Moments()
		return mean
	}).SE
	verify.Near(t, "sd with uncertain parameters", uncertain.Estimate(2080).SE, math.Hypot(sd, spread), 0.25)
	if !reflect.DeepEqual(uncertain, run(3, false)) || !uncertain.Notes.Simulated() || uncertain.Notes.Warnings != nil {
		t.Error("paths must not depend on the processors, and must keep the notes:", uncertain.Notes)
	}
	if _, err := m.Forecast(1990, nil); err == nil {
		t.Error("a forecast of the past was accepted")
	}
}

// invented makes a succession from rows of "name birth death".
func invented(rows ...string) (oldest.Succession, error) {
	b := frame.NewBuilder("name", "birth", "death")
	for _, row := range rows {
		fields := append(strings.Fields(row), "")
		b.Add(fields[0], fields[1], fields[2])
	}
	return oldest.FromFrame(b.Frame())
}

const ann, bea = "Ann 1890-01-01 2000-06-01", "Bea 1891-03-01 2002-02-01"

func TestBadRowsAreNamed(t *testing.T) {
	for want, rows := range map[string][]string{
		"row 3 (Cy) died before":     {ann, bea, "Cy 1892-01-01 2001-01-01"},
		"row 3 (Cy) was born before": {ann, bea, "Cy 1891-02-28 2003-01-01"},
		"row 2 (Bo) has no death":    {ann, "Bo 1891-01-01", bea},
		"row 2 (Bo) cannot be read":  {ann, "Bo 01/02/1891"},
		"row 1 (Al) would reign":     {"Al 1790-01-01 2000-01-01"},
		"row 1 (Al) has the age":     {"Al 2001-01-01 2000-01-01"},
		"row 2 (Bo) would reign":     {ann, "Bo 2001-01-01 2005-01-01"},
	} {
		if _, err := invented(rows...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	s := verify.Must(invented(ann, bea, "Cy 1892-01-01"))
	for want, bad := range map[string]oldest.Succession{
		"row 4 (Di) was born before": s.Succeed("2003-01-01", "Di", "1880-01-01").Until("2003-01-01"),
		"was alive on 2002-02-01":    s.AliveOn("2001-01-01"),
		"not a date":                 s.Until("2001"),
		"before the first death":     s.Until("1999-01-01"),
		"no titleholder is named":    s.Without("Zoe"),
		"at least 3 deaths":          s,
		"no dates":                   simulated(0, 1955, 2000).Until("1990-01-01"),
		"no titleholders":            {},
	} {
		if _, err := oldest.Fit(bad, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestEditingASuccession(t *testing.T) {
	s := verify.Must(invented(ann, bea, "Cy 1892-01-01")).In(oldest.Birthdays)
	longer := s.Succeed("2003-07-01", "Di", "1893-01-01").AliveOn("2004-01-01")
	verify.Near(t, "age at death", longer.Reigns[2].EndAge, 111+181.0/365, 1e-12)
	verify.Near(t, "age of the living", longer.AgeAt(2004), 111, 1e-12)
	cut := longer.Until("2001-03-01")
	verify.Near(t, "censored age", cut.Reigns[1].EndAge, 110, 1e-12)
	if s.Deaths() != 2 || longer.Deaths() != 3 || cut.Deaths() != 1 || !math.IsNaN(longer.Without("Bea").AgeAt(2001)) {
		t.Error(s.Frame(), longer.Frame(), cut.Frame())
	}
}

func BenchmarkFit(b *testing.B) {
	for name, years := range map[string]float64{"85 years": 85, "850 years": 850} {
		s := simulated(0, 1950, 1950+years)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				verify.Must(oldest.Fit(s, nil))
			}
		})
	}
}
