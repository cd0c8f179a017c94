package pearce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/regress"
	"github.com/lexis/lexis/reproductions/paper"
)

// shapes are the statements made of Table A-1 and Figures 1 and 2.
func (l *ledger) shapes() {
	if l.lacking(allButJapan()) == "" {
		l.proportional()
	} else {
		l.add(paper.Statement("proportional", proportionalText, "roughly proportional", "", false), allButJapan())
	}
	quartiles, gap := Quartiles(l.records), 0.0
	for _, column := range []string{"q1", "median", "q3"} {
		gap = max(gap, math.Abs(l.value(quartiles, "sex", "female", column)-l.value(quartiles, "sex", "male", column)))
	}
	l.addOpen(paper.Statement("quartiles", "Men and women have similar quartiles of age at death (Figure 1)", "similar",
		fmt.Sprintf("at most %.2f years apart", gap), gap < 0.5), "We take it to hold if they are within half a year.")

	early := Survivors(l.records).Between("age", 110, 113)
	if px := l.floats(early, "px"); len(px) > 1 {
		test := sameShare(l.floats(early, "entered"), l.floats(early, "deaths"))
		l.addOpen(paper.Statement("flat-survival", "One-year survival looks flat at ages 110-113 (Figure 2)", "flat",
			fmt.Sprintf("%.2f to %.2f; p = %.2f for no difference", slices.Min(px), slices.Max(px), test.P), test.P > 0.05),
			"We take it to hold if p is above 0.05.")
	}
}

const proportionalText = "Countries' numbers of records are roughly in proportion to their populations (section 2.2)"

func (l *ledger) proportional() {
	var logCounts, logSizes, perMillion []float64
	counts, notes := Counts(l.records), l.records.Notes
	for _, country := range allButJapan() {
		people, err := datasets.WPPPopulation(country)
		if l.err = cmp.Or(l.err, err); err != nil {
			return
		}
		n, size := l.value(counts, "country", country, "total"), frame.Sum(l.floats(people.Where("year", 2000), "population"))
		logCounts, logSizes = append(logCounts, math.Log(n)), append(logSizes, math.Log(size))
		perMillion, notes.Sources = append(perMillion, 1e6*n/size), notes.With(people.Notes).Sources
	}
	logs := frame.New(frame.Column("count", logCounts), frame.Column("size", logSizes))
	r, err := regress.Correlate(logs, "size", "count", nil).Value("estimate")
	l.err = cmp.Or(l.err, err)
	l.add(paper.Statement("proportional", proportionalText, "roughly proportional",
		fmt.Sprintf("r = %.2f between logarithms; %.1f to %.1f a million", r, slices.Min(perMillion), slices.Max(perMillion)),
		r >= 0.8).Remark("We take it to hold if r is 0.8 or more, for the 12 countries other than Japan, in 2000.").On(notes),
		allButJapan())
}

// A printedTest is a row of Table 1 or Table A-3.
type printedTest struct {
	id, name          string
	statistic, p, bic string
	regions           []string // whose records it needs; nil for all
}

var (
	table1 = []printedTest{
		{"constant", constantTest, "0.39", "0.532", "6.63", nil},
		{"region", regionTest, "6.74", "0.081", "14.32", nil},
		{"sex", sexTest, "0.42", "0.518", "6.60", nil},
		{"sex-america", sexTestIn(northAmerica), "0.38", "0.540", "5.87", []string{northAmerica}},
		{"sex-north", sexTestIn(northernEurope), "0.63", "0.426", "4.75", []string{northernEurope}},
		{"sex-south", sexTestIn(southernEurope), "0.78", "0.378", "4.95", []string{southernEurope}},
		{"sex-japan", sexTestIn(japan), "0.09", "0.759", "4.26", []string{japan}},
	}
	tableA3 = []printedTest{
		{"binomial", binomialTest, "104.109", "", "-94.490", nil},
		{"region", regionTest, "1190.657", "", "-1161.799", nil},
		{"sex", sexTest, "62.689", "", "-53.070", nil},
		{"sex-america", sexTestIn(northAmerica), "81.510", "", "-74.441", []string{northAmerica}},
		{"sex-north", sexTestIn(northernEurope), "60.705", "", "-52.511", []string{northernEurope}},
		{"sex-south", sexTestIn(southernEurope), "13.678", "", "-4.450", []string{southernEurope}},
	}
)

const unstatedDates = "The paper does not say how it turns days and dates into ages and bounds, and the last digits depend on that"

// enter adds a table's statistics, which are results, and its p-values and BICs, which follow from them.
func (l *ledger) enter(prefix, where string, rows []printedTest, ours frame.Frame, printedSize func(printedTest) float64) {
	for _, row := range rows {
		id, about, countries := prefix+"-"+row.id, ": "+row.name+" ("+where+")", countriesOf(row.regions...)
		statistic := l.value(ours, "hypothesis", row.name, "statistic")
		l.add(paper.Number(id+"-statistic", "Test statistic"+about, row.statistic, statistic).
			DueTo(paper.InReading, unstatedDates), countries)
		df := 1
		if row.name == regionTest {
			df = 3
		}
		if row.p != "" {
			p := func(statistic float64) float64 { return infer.ChiSquared(statistic, df).P }
			l.claims = append(l.claims, follows(id+"-p", "p-value"+about, row.p, row.statistic, p))
		}
		n, isPrinted := printedSize(row), true
		if n == 0 {
			n, isPrinted = l.value(ours, "hypothesis", row.name, "n"), false
		}
		bic := follows(id+"-bic", "BIC"+about, row.bic, row.statistic, func(s float64) float64 { return float64(df)*math.Log(n) - s })
		if isPrinted {
			l.claims = append(l.claims, bic)
		} else {
			l.add(bic, countries)
		}
	}
}

func (l *ledger) tests() {
	above, from105 := l.assumptions, l.from105
	l.enter("table-1", "Table 1", table1, above, func(row printedTest) float64 {
		men, women := printedCounts(countriesOf(row.regions...))
		return float64(men + women)
	})
	least := floats.Min(append(l.floats(above, "p"), 1))
	l.addOpen(paper.Statement("no-rejection", "No test rejects one constant hazard beyond 110 (section 2.2)", "none significant",
		fmt.Sprintf("smallest p = %.2f", least), least > 0.05), "At the 5% level.")
	l.enter("table-a3", "Table A-3", tableA3, from105, func(row printedTest) float64 {
		if row.regions != nil {
			return 0 // the paper does not count the deaths below 110 by region
		}
		return printedTotal + printedYounger
	})
	most := floats.Max(append(l.floats(from105, "p"), 0))
	l.addFinding(paper.Statement("table-a3-p", "From age 105, every test rejects one constant hazard (Table A-3)", "all p < 0.001",
		fmt.Sprintf("largest p = %.1g", most), most < 0.001),
		"Under the paper's truncation as we reconstruct it; table-a3 has two other framings.")
}

// rate enters the claims about the constant hazard: its estimate, its posterior, its fit and its sensitivity.
func (l *ledger) rate(seed uint64) {
	m, err := fitAbove110(law.ExponentialFamily(), l.records)
	if l.err = cmp.Or(l.err, err); err != nil {
		return
	}
	const replicates = 10000
	boot, errBoot := m.Bootstrap(&infer.BootstrapOptions{Replicates: replicates, Seed: seed})
	grid, errGrid := m.Grid(&lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior})
	if l.err = cmp.Or(l.err, errBoot, errGrid); l.err != nil {
		return
	}
	rate, interval := m.Values[0], boot.Estimate("rate")
	// The error of a 2.5% quantile, doubled in variance since the paper's bootstrap has its own.
	se := interval.SE * math.Sqrt(2*0.025*0.975/replicates) / distuv.UnitNormal.Prob(1.96)
	for _, c := range []paper.Claim{
		paper.Number("rate", "The hazard λ beyond 110, per year (section 2.2)", "0.733", rate),
		paper.Number("rate-lower", "Lower end of λ's 95% bootstrap interval", "0.689", interval.Lower).MonteCarlo(se),
		paper.Number("rate-upper", "Upper end of λ's 95% bootstrap interval", "0.781", interval.Upper).MonteCarlo(se),
	} {
		l.add(c.DueTo(paper.InReading, unstatedDates), countriesOf())
	}
	l.claims = append(l.claims, printedRateClaims()...)
	l.addOpen(paper.Statement("like-rz", "The mean is like that of Rootzén and Zholud (section 2.2)", "1.34 (1.22 to 1.46)",
		fmt.Sprintf("%.3f", 1/rate), 1/rate > 1.22 && 1/rate < 1.46), "We take it to hold if ours is in their interval.")

	normal, posterior := m.Estimate("rate"), grid.Estimate("rate")
	wald := infer.Wald(rate, normal.SE, 0)
	gap := max(math.Abs(posterior.Value-rate), math.Abs(posterior.Lower-wald.Lower), math.Abs(posterior.Upper-wald.Upper)) / normal.SE
	l.addOpen(paper.Statement("posterior-normal", "The posterior of λ is nearly the normal distribution of its estimate (Figure A-2)",
		"nearly identical", fmt.Sprintf("mean and 95%% bounds within %.2f standard errors", gap), gap < 0.1),
		"We take it to hold within a tenth of a standard error.")

	fit := goodnessOfFit(l.floats(m.Counts(0.5), "deaths"), l.floats(m.Counts(0.5), "expected"))
	l.addOpen(paper.Statement("good-fit", "The exponential law fits the deaths by half-year of age (Figure 3)", "a good fit",
		fit.String(), fit.P > 0.05), "We take it to hold if Pearson's test, allowing for truncation, has p above 0.05.")

	for _, c := range [][3]string{
		{"without-calment", "Leaving out Jeanne Calment", withoutOldest},
		{"us-january", "Dating US deaths on 1 January", onNewYear},
		{"us-december", "Dating US deaths on 31 December", onYearEnd},
	} {
		other := l.value(l.sensitivity, "variant", c[2], "estimate")
		add := l.addFinding
		if c[2] == withoutOldest {
			add = l.addOpen
		}
		add(paper.Statement(c[0], c[1]+" changes little (section 2.2)", "no substantial change",
			fmt.Sprintf("λ = %.4f against %.4f", other, rate), math.Abs(other-rate) < normal.SE/2),
			"We take it to hold if λ moves by under half a standard error.")
	}
}

// goodnessOfFit is Pearson's test of a law with one parameter. The oldest bands are pooled until each
// expects five deaths.
func goodnessOfFit(deaths, expected []float64) infer.Test {
	statistic, bands, d, e := 0.0, 0, 0.0, 0.0
	for i := range slices.Backward(deaths) {
		if d, e = d+deaths[i], e+expected[i]; e >= 5 {
			statistic, bands, d, e = statistic+(d-e)*(d-e)/e, bands+1, 0, 0
		}
	}
	return infer.ChiSquared(statistic, bands-2)
}
