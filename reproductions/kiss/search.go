package kiss

import (
	"errors"
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/paper"
)

// searchClaims are what the paper says of maximising the likelihood.
func (s study) searchClaims() (paper.Claims, error) {
	sample := s.published.Succession
	// With b free there is no maximum to find, so we follow the ridge to b = 1.
	greatestK, leastSurvival, rising := 0.0, 1.0, true
	for _, entryAge := range EntryAges() {
		var m *oldest.Model
		for _, rate := range []float64{Ageing, 0.15, 0.3, 1} {
			next, err := oldest.Fit(sample, &oldest.Options{EntryAge: entryAge, Ageing: rate})
			if err != nil {
				return nil, err
			}
			rising, m = rising && (m == nil || next.LogLik > m.LogLik), next
		}
		t := trend(m)
		greatestK, leastSurvival = max(greatestK, t.K), min(leastSurvival, t.Law(2000+entryAge).Survival(100))
	}
	gain, err := memo.Do("kiss.makehamGain", func() (float64, error) { return makehamGain(sample) }, sample)
	spread, spreadErr := startSpread(s.published)
	return paper.Claims{
		paper.Statement("k-collapses", "Likelihood maximization: with b free, K falls below 1e-10 at every entry age",
			"below 1e-10",
			fmt.Sprintf("the likelihood rises all the way to b = 1, where K is at most %.0e", greatestK),
			rising && greatestK < 1e-10),
		paper.Statement("no-early-deaths", "Likelihood maximization: with b free, almost nobody dies before 100",
			"almost no mortality",
			fmt.Sprintf("at b = 1, a share %.0e of those born in 2000", 1-leastSurvival), leastSurvival > 0.99),
		paper.Statement("makeham", "Likelihood maximization: a Makeham term does not stop that collapse", "very similar",
			fmt.Sprintf("with c free, the log-likelihood rises by %.2f from b = 0.09 to 0.3", gain), gain > 0),
		paper.Statement("stable", "Likelihood maximization: with b fixed, the starting values do not matter",
			"very stable",
			fmt.Sprintf("27 starts agree within %.0e standard errors", spread), spread < 0.01),
	}, errors.Join(err, spreadErr)
}

// makehamGain is the rise in log-likelihood from b = 0.09 to 0.3 when the law has a Makeham term too.
func makehamGain(s oldest.Succession) (float64, error) {
	var logLiks []float64
	for _, rate := range []float64{Ageing, 0.3} {
		plain, err := oldest.Fit(s, &oldest.Options{Ageing: rate})
		if err != nil {
			return 0, err
		}
		t := trend(plain)
		m, err := oldest.Fit(s, &oldest.Options{Family: &oldest.Family{
			Parameters: []infer.Parameter{infer.Real("alpha", t.Alpha), infer.Positive("k", t.K),
				infer.Positive("gamma", t.Gamma), infer.NonNegative("c", 1e-3)},
			New: func(p []float64) oldest.Process {
				ageing, c := oldest.Trend{Alpha: p[0], K: p[1], B: rate, Gamma: p[2]}, p[3]
				return oldest.Process{Births: t.Births.At, Lifespan: func(born float64) law.Law {
					g := ageing.Law(born)
					return law.GammaGompertzMakeham{A: g.A, B: g.B, Gamma: g.Gamma, C: c}
				}}
			},
		}})
		if err != nil {
			return 0, err
		}
		logLiks = append(logLiks, m.LogLik)
	}
	return logLiks[1] - logLiks[0], nil
}

// startSpread refits with each of alpha, k and gamma started at half, once and twice its estimate. It is
// the greatest distance of any result from the estimates, in standard errors.
func startSpread(m *oldest.Model) (spread float64, err error) {
	for start := range 27 {
		p, digits := m.Problem(), start
		for i, q := range p.Parameters {
			if !q.Fixed {
				p.Parameters[i].Start, digits = math.Ldexp(q.Start, digits%3-1), digits/3
			}
		}
		again, err := infer.Maximise(p, nil)
		if err != nil {
			return 0, err
		}
		for _, name := range []string{"alpha", "k", "gamma"} {
			e := m.Estimate(name)
			spread = max(spread, math.Abs(again.Estimate(name).Value-e.Value)/e.SE)
		}
	}
	return spread, nil
}

// goodnessOfFit is the p of Pearson's test that the residuals are unit exponentials.
func goodnessOfFit(m *oldest.Model) float64 {
	const classes = 8
	residuals := m.Process.Residuals(m.Succession)
	skipped, _ := residuals.Floats("skipped")
	hazards, _ := residuals.Where("living", "false").Floats("hazard")
	var counts [classes]float64
	for _, r := range append(skipped, hazards...) {
		counts[min(int(classes*math.Exp(-r)), classes-1)]++
	}
	statistic, expected := 0.0, float64(len(skipped)+len(hazards))/classes
	for _, n := range counts {
		statistic += (n - expected) * (n - expected) / expected
	}
	return infer.ChiSquared(statistic, classes-1-m.Free).P
}
