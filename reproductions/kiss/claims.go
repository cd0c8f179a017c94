package kiss

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/paper"
)

// Claims sets the paper's numbers and statements beside ours, on its own sample and settings.
func Claims() (paper.Claims, error) {
	_, s, err := load()
	if err != nil {
		return nil, err
	}
	return s.claims()
}

// ClaimsOf is [Claims] for fits of your own: one in place of the paper's to its sample, and one of its backtest.
func ClaimsOf(published, backtest *oldest.Model) (paper.Claims, error) {
	s, err := newStudy(published, backtest)
	if err != nil {
		return nil, err
	}
	return s.claims()
}

func (s study) claims() (paper.Claims, error) {
	search, err := s.searchClaims()
	measured := slices.Concat(s.estimateClaims(), search, s.forecastClaims(), s.outlierClaims(), s.courseClaims(), s.reignClaims())
	return append(measured.On(s.published.Succession.Notes), formulaClaims().As(paper.Consistency)...), err
}

// mainClaims are those on which the paper's conclusion rests.
var mainClaims = []string{"good-fit", "rising", "broken-by-2060", "exceeds-2060"}

func (s study) conclusion(now update) paper.Conclusion {
	m := s.published
	record := m.Succession.Record().EndAge
	_, end := span(m.Succession)
	broken, exceeds := m.Process.Reaches(record, end, 2060), m.Exceeds(2060, record).Value
	return paper.Conclusion{
		Stated: "The age of the oldest person alive will go on rising, so that Calment's record will very probably have " +
			"fallen by 2060, when the oldest person has about even odds of being past it.",
		Claims: mainClaims,
		Found: fmt.Sprintf("On the paper's %d deaths, the record falls by 2060 with probability %.4f, and the oldest person "+
			"then is past it with probability %.2f.", m.Succession.Deaths(), broken, exceeds),
		Added:  now.finding(),
		Figure: "record",
	}
}

func (s study) estimateClaims() paper.Claims {
	claims := paper.Claims{paper.Missing("table-1", "Table 1: the growth of the numbers reaching each entry age",
		"C = 6270, κ = 0.004987 at age 0", "an input here; the UN series behind it are not in the catalogue").As(paper.Input)}
	for i, printed := range [][4]string{
		{"0.01277", "0.00002951", "0.08596", "-119.64"}, {"0.01124", "0.0005950", "0.08061", "-117.68"},
		{"0.01110", "0.01208", "0.08026", "-117.27"},
	} {
		entryAge, m := EntryAges()[i], s.byEntryAge.Values()[i]
		if entryAge == s.published.Process.EntryAge {
			m = s.published
		}
		id, where := fmt.Sprintf("table-2-e%g", entryAge), fmt.Sprintf("Table 2, entry age %g", entryAge)
		claims = append(append(claims, parameterClaims(id, where, m, printed[:3])...),
			paper.Number(id+"-loglik", where+": log-likelihood", printed[3], m.LogLik))
	}
	claims = append(claims,
		paper.Missing("table-3", "Table 3: the estimates at b = 0.11, 0.13 and 0.15", "not in our copy",
			"our copy of the paper lacks this table; our refits are in fit.csv"))
	return append(claims,
		parameterClaims("backtest", "Backtest to 1988", s.backtest, []string{"0.01516", "0.00002064", "0.08413"})...)
}

// parameterClaims compares alpha, k and gamma. Within a hundredth of a standard error, the log-likelihood
// is within 0.0001 of its maximum, which is where a search without derivatives may stop.
func parameterClaims(id, where string, m *oldest.Model, printed []string) (claims paper.Claims) {
	for i, name := range []string{"alpha", "k", "gamma"} {
		e := m.Estimate(name)
		claims = append(claims, paper.Number(id+"-"+name, where+": "+name, printed[i], e.Value).
			Within(e.SE/100, "a hundredth of a standard error, for where a Nelder-Mead search stops"))
	}
	return claims
}

// calmentAge is her age at death, or the paper's rounding of it if the succession does not have that death.
func calmentAge(s oldest.Succession) float64 {
	if i := slices.IndexFunc(s.Reigns, func(r oldest.Reign) bool { return r.Name == calment && !r.Living }); i >= 0 {
		return s.Reigns[i].EndAge
	}
	return 122.45
}

func (s study) forecastClaims() paper.Claims {
	m, record := s.published, calmentAge(s.published.Succession)
	_, end := span(m.Succession)
	exceeds, broken := m.Exceeds(2060, record), m.Process.Reaches(record, end, 2060)
	densities := m.Densities(2060).Sort("-density").Head(1)
	mode, _ := densities.Value("age")
	rising, before := true, 0.0
	for year := 1960.0; year <= 2100; year += 10 {
		mean, _ := m.Process.At(year).Moments()
		rising, before = rising && mean > before, mean
	}
	alpha := m.Estimate("alpha")
	misread := fmt.Sprintf("formula (7) gives this at the paper's own estimates (95%%: %.2f to %.2f). The mode of the "+
		"2060 density is %.1f and Calment's age %.2f, so 0.5 may have been read from Figure 2", exceeds.Lower, exceeds.Upper, mode, record)
	return paper.Claims{
		paper.Number("exceeds-2060",
			"Results: the probability that the oldest person of 1 January 2060 is older than Calment",
			"about 0.5", exceeds.Value).
			DueTo(paper.InPaper, misread),
		paper.Statement("broken-by-2060", "Results: her record will probably have fallen by 2060",
			"with high probability",
			fmt.Sprintf("%.3f", broken), broken > 0.9).Remark("we take high to mean above 0.9"),
		paper.Statement("rising", "Abstract: the oldest age rises, and will go on rising", "it increases",
			fmt.Sprintf("mean %.1f in 2100; alpha is %.0f standard errors above 0", before, alpha.Value/alpha.SE),
			rising && alpha.Lower > 0),
	}
}

func (s study) outlierClaims() paper.Claims {
	reigns, p := s.published.Succession.Reigns, s.published.Process
	named := func(name string) int {
		return slices.IndexFunc(reigns, func(r oldest.Reign) bool { return r.Name == name })
	}
	if min(named(calment), named(knauss)) < 0 {
		return paper.Claims{paper.Missing("outliers", "Results: the ages of Calment and Knauss, and their probabilities",
			"two extreme outliers", "the succession fitted lacks one of them")}
	}
	c, k := reigns[named(calment)], reigns[named(knauss)]
	first, last := span(s.published.Succession)
	chance := func(m *oldest.Model, r oldest.Reign) float64 { return m.Process.At(r.End).Exceeds(r.EndAge) }
	earlyC, earlyK := chance(s.backtest, c), chance(s.backtest, k)
	fullC, fullK := chance(s.published, c), chance(s.published, k)
	// The paper prints the ages to 0.01 years, and a probability falls by about the hazard for each year of age.
	rounding := func(r oldest.Reign) float64 { return 0.005 * p.At(r.End).Density(r.EndAge) }
	const rounded = "what rounding the age to two decimals can do"
	ever := p.Reaches(c.EndAge, first, last)
	youngest := math.Inf(1)
	for _, r := range s.published.Succession.Reigns[1:] {
		youngest = min(youngest, r.StartAge)
	}
	return paper.Claims{
		paper.Number("calment-age", "Results: Calment's age at death", "122.45", c.EndAge).As(paper.Input),
		paper.Number("calment-year", "Results: the year of Calment's death", "1997", math.Floor(c.End)).As(paper.Input),
		paper.Number("knauss-age", "Results: Knauss's age at death", "119.27", k.EndAge).As(paper.Input),
		paper.Number("knauss-year", "Results: the year of Knauss's death", "2000", math.Floor(k.End)).
			As(paper.Input).DueTo(paper.InPaper, "she died on 30 December 1999"),
		paper.Number("calment-probability", "Results: the probability of anybody as old as Calment when she died",
			"0.000286", fullC).
			Within(rounding(c)+5e-7, rounded).
			Remark(fmt.Sprintf("this concerns one instant; that anybody reached her age in 1955-2018 has "+
				"probability %.3f", ever)),
		paper.Number("knauss-probability", "Results: the probability of anybody as old as Knauss when she died",
			"0.0116", fullK).
			Within(rounding(k)+5e-5, rounded),
		paper.Statement("outliers-in-1988", "Results: both ages were extreme already by the data to 1988",
			"extremely high",
			fmt.Sprintf("probabilities %.2g and %.2g", earlyC, earlyK), max(earlyC, earlyK) < 0.05).
			Remark("we take extreme to mean a probability below 0.05"),
		paper.Statement("outliers-now", "Results: both ages look more extreme by the full data than by those to 1988",
			"more extreme",
			fmt.Sprintf("%.2g against %.2g, and %.2g against %.2g", fullC, earlyC, fullK, earlyK),
			fullC < earlyC && fullK < earlyK),
		paper.Statement("age-range", "Likelihood maximization: the data bear on ages from 107 to 123", "107 to 123",
			fmt.Sprintf("%.1f to %.1f", youngest, c.EndAge), math.Floor(youngest) == 107 && math.Ceil(c.EndAge) == 123).
			As(paper.Input),
	}
}

// courseClaims are the readings of Figure 1.
func (s study) courseClaims() paper.Claims {
	sample, p := s.published.Succession, s.published.Process
	first, last := span(sample)
	var quarters, inside, late, lateOutside, error2, residual2 float64
	lower := true
	for year := math.Ceil(first); year < last; year++ {
		midYear := func(ages frame.Frame, column string) float64 {
			values, _ := ages.Between("year", year, year+1).Floats(column) // NaN after an error, which fails the claims
			return frame.Mean(values)
		}
		exact, mean, sd := midYear(s.ages, "mean"), midYear(s.ages, "approximate_mean"), midYear(s.ages, "approximate_sd")
		earlyMean, earlySD := midYear(s.backtestAges, "approximate_mean"), midYear(s.backtestAges, "approximate_sd")
		lower = lower && (year < 1988 || mean < earlyMean)
		for t := year + 0.125; t < min(year+1, last); t += 0.25 {
			age := sample.AgeAt(t)
			if math.IsNaN(age) { // a gap in observation
				continue
			}
			quarters, error2, residual2 = quarters+1, error2+(mean-exact)*(mean-exact), residual2+(age-mean)*(age-mean)
			if math.Abs(age-mean) <= sd {
				inside++
			}
			if t >= 2000 {
				late++
				if math.Abs(age-earlyMean) > earlySD {
					lateOutside++
				}
			}
		}
	}
	fitP := goodnessOfFit(s.published)
	empty := p.At(first).Older(0)
	approximation, scatter := math.Sqrt(error2/quarters), math.Sqrt(residual2/quarters)
	misses := paper.Statement("backtest-misses", "Results: after 2000 the oldest age is mostly outside the band fitted to 1988",
		"the majority of the time", fmt.Sprintf("%.0f%% of the time", 100*lateOutside/late), lateOutside > late/2)
	if late == 0 {
		misses = paper.Missing(misses.ID, misses.Text, misses.Published, "the succession fitted ends before 2000")
	}
	return paper.Claims{
		paper.Statement("good-fit", "Abstract: the model fits the titleholders well", "a good fit",
			fmt.Sprintf("within one sd %.0f%% of the time; residuals uniform, p = %.2f", 100*inside/quarters, fitP),
			fitP > 0.05).
			Remark("we judge by Pearson's test of the residuals in eight equally likely classes"),
		misses,
		paper.Statement("backtest-higher", "Results: the later data lower the fitted mean", "lower",
			fmt.Sprintf("lower in every year from 1988: %t", lower), lower),
		paper.Statement("approximation",
			"Computation: the error of (28) is negligible beside the distance from the data", "negligible",
			fmt.Sprintf("root mean squares %.2f and %.2f years", approximation, scatter), approximation < scatter/10).
			Remark("we take negligible to mean under a tenth; (28) also widens the sd by a seventh"),
		paper.Statement("point-mass", "Computation: the probability that nobody is alive is below rounding error",
			"negligible",
			fmt.Sprintf("exp(−%.2g)", empty), math.Exp(-empty) < 1e-16).As(paper.Input),
	}
}

func (s study) reignClaims() (claims paper.Claims) {
	p := s.published.Process
	for i, year := range []float64{1955, 2019} {
		age, _ := p.Approximate(year).Moments()
		frozen, exact := p.Frozen(year, age).MeanReign(), p.MeanReign(year)
		claims = append(claims,
			paper.Number(fmt.Sprintf("reign-%g", year), fmt.Sprintf("Results: the expected reign in %g", year),
				[]string{"1.195", "1.188"}[i], frozen).Within(math.Abs(exact-frozen), fmt.Sprintf(
				"the paper does not say how it approximates; our approximation is this far from the exact %.3f", exact)))
	}
	first, last := span(s.published.Succession)
	n := float64(s.published.Succession.Deaths() - 1)
	observed, expected := (last-first)/n, p.MeanReign((first+last)/2)
	shortfall := (expected - observed) / (expected / math.Sqrt(n))
	return append(claims,
		paper.Number("reign-observed", "Results: the mean observed reign", "1.008", observed).As(paper.Input).
			Remark("the time from the first death to the last, over the 62 reigns between"),
		paper.Statement("reign-agrees", "Results: the observed reign is not much below the expected", "not much less",
			fmt.Sprintf("%.1f standard errors below", shortfall), math.Abs(shortfall) < 2).
			Remark("the standard error is that of exponential reigns"))
}
