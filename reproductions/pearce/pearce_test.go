package pearce_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
	"github.com/lexis/lexis/reproductions/pearce"
)

func agree(t *testing.T, what string, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: got %v, want %v ± %g", what, got, want, tolerance)
	}
}

// The reference values are from an independent implementation, on the IDL's 2021 release without Japan.
func TestRecordsMatchTheReference(t *testing.T) {
	testenv.RealData(t)
	records, above := verify.Must(datasets.IDL()), &lifetimes.Options{Threshold: 110}
	flat := verify.Must(lifetimes.Fit(records, law.ExponentialFamily(), above))
	agree(t, "rate and se", []float64{flat.Values[0], flat.Estimate("rate").SE}, 5e-6, 0.747858, 0.02519)
	pareto := verify.Must(lifetimes.Fit(records, law.GeneralisedParetoFamily(), above))
	agree(t, "Pareto", pareto.Values, 1e-5, 1.34460, -0.00632)
	agree(t, "loglik", []float64{flat.LogLik, pareto.LogLik}, 1e-4, -1226.6404, -1226.6219)
	posterior := verify.Must(flat.Grid(&lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior})).Estimate("rate")
	agree(t, "posterior", []float64{posterior.Value, posterior.SE}, 1e-5, 0.74776, 0.02519)
	interval := verify.Must(flat.Bootstrap(&infer.BootstrapOptions{Replicates: 10000})).Estimate("rate")
	agree(t, "bootstrap", []float64{interval.Lower, interval.Upper}, 0.003, 0.700, 0.799)

	agree(t, "sensitivity", verify.Must(pearce.Sensitivity(records).Floats("estimate")), 5e-5, 0.7479, 0.7538, 0.7513, 0.7450, 0.7923)
	agree(t, "Table 1", verify.Must(pearce.Assumptions(records).Floats("statistic")), 1e-4, 0.0370, 0.6513, 0.2297, 0.3682, 0.6344, 0.7768)
	agree(t, "Table A-3", verify.Must(pearce.From105(records, pearce.OwnWindow).Floats("statistic")), 1e-3,
		97.977, 1031.975, 65.326, 81.238, 60.581, 13.677)
	agree(t, "two windows", verify.Must(pearce.From105(records, pearce.TwoWindows).Where("df", 2).Floats("statistic")), 1e-3, 1097.044)
}

func TestForecastMatchesTheReference(t *testing.T) {
	testenv.RealData(t)
	laws := lifetimes.Mixture{Threshold: 110} // the reference's posterior for all 13 countries
	for z := -6.0; z <= 6; z += 0.5 {
		laws.Laws = append(laws.Laws, law.Exponential{Rate: 0.7327 + 0.0241*z, Origin: 110})
		laws.Weights = append(laws.Weights, math.Exp(-z*z/2))
	}
	median := verify.Must(pearce.ProjectPopulation(&pearce.PopulationOptions{Source: pearce.UNMedian}))
	got := verify.Must(verify.Must(pearce.Forecast(median, laws, nil)).At(126, 128, 130, 132).Floats("probability"))
	agree(t, "probabilities", got, 1e-3, 0.8604, 0.3948, 0.1147, 0.0287)
}

func TestOutlivedAgainstItsFormula(t *testing.T) {
	testenv.StandIns(t)
	p := verify.Must(pearce.ProjectPopulation(&pearce.PopulationOptions{Countries: []string{"JPN", "IRL"}, Paths: 130,
		SplitCentenarians: true, LastYear: 2100}))
	const rate, age = 0.7, 122.5
	japan := verify.Must(p.Aged110(surface.Total, "JPN"))
	want := 0.0 // to be 122.5 by 2050 one must be 110 by 2037.5, which is half-way through the count of 2040
	for i := range 130 {
		aged := japan.At(2020)[i] + japan.At(2025)[i] + japan.At(2030)[i] + japan.At(2035)[i] + japan.At(2040)[i]/2
		want += (1 - math.Pow(1-math.Exp(-rate*12.5), aged*5*rate/(1-math.Exp(-5*rate)))) / 130
	}
	years := pearce.Outlived(p, pearce.Plateau(rate), age, &pearce.ForecastOptions{Countries: []string{"JPN"}})
	agree(t, "by 2050", verify.Must(years.Where("year", 2050).Floats("probability")), 1e-5, want)
	if all := verify.Must(years.Floats("probability")); len(all) != 81 || all[0] != 0 || !slices.IsSorted(all) {
		t.Errorf("by year: %v", all)
	}
	holders := verify.Must(pearce.ByCountry(p, pearce.Plateau(rate)).Floats("holder"))
	agree(t, "holders", []float64{frame.Sum(holders)}, 1e-12, 1)

	for want, f := range map[string]frame.Frame{
		"positive hazard": pearce.Outlived(p, pearce.Plateau(0), age, nil),
		"above 110":       pearce.Outlived(p, pearce.Plateau(rate), 100, nil),
		"not projected":   pearce.Outlived(p, pearce.Plateau(rate), age, &pearce.ForecastOptions{Countries: []string{"USA"}}),
		"not 110":         pearce.Outlived(p, lifetimes.Known(law.Exponential{Rate: rate}, 105), age, nil),
		"is empty":        pearce.Outlived(nil, pearce.Plateau(rate), age, nil),
		"is unknown":      pearce.From105(lifetimes.FromAges(106, 111), "other"),
	} {
		if f.Err == nil || !strings.Contains(f.Err.Error(), want) {
			t.Errorf("got %v, want an error with %q", f.Err, want)
		}
	}
}

func TestFiguresForASmallCountry(t *testing.T) {
	testenv.StandIns(t)
	p, laws := verify.Must(pearce.ProjectPopulation(&pearce.PopulationOptions{Countries: []string{"IRL"}, Paths: 20})), pearce.PublishedPosterior()
	for _, c := range []*chart.Chart{pearce.MaximumFigure(verify.Must(pearce.Forecast(p, laws, nil)), 1),
		pearce.YearsFigure(p, laws, pearce.RecordAge), pearce.CountryFigure(pearce.ByCountry(p, laws))} {
		if _, err := c.SVG(); err != nil {
			t.Error(err)
		}
	}
	rescaled := pearce.Probabilities(p, verify.Must(datasets.IDL()), 1).Where("age", 128)
	agree(t, "rescaled", verify.Must(rescaled.Floats("rescaled")), 1e-6, verify.Must(rescaled.Value("published")))
}

func TestClaimsThatNeedJapanSaySo(t *testing.T) {
	testenv.RealData(t)
	for _, c := range verify.Must(pearce.RecordClaims(verify.Must(datasets.IDL()), 1)) {
		switch c.ID {
		case "rate", "japan-over-115", "table-1-region-statistic":
			if c.Verdict() != paper.NotChecked || !strings.Contains(c.Note(), "Japan") {
				t.Errorf("%s: %s, %s", c.ID, c.Verdict(), c.Note())
			}
		case "count-usa", "table-1-sex-north-statistic":
			if c.Verdict() != paper.Reproduced {
				t.Errorf("%s: %s", c.ID, c.Verdict())
			}
		}
	}
	open := lifetimes.Bind(verify.Must(datasets.French()), verify.Must(datasets.EnglandWales()))
	judged := verify.Must(pearce.RecordClaims(open, 1)).Results().Only(paper.Reproduced, paper.Close, paper.Differs)
	withDownload := verify.Must(pearce.RecordClaims(verify.Must(datasets.IDL()), 1)).Results()
	if without := verify.Must(pearce.RecordClaims(open, 1)).Results(); len(without) != len(withDownload) {
		t.Errorf("there are %d results with a download, and %d without", len(withDownload), len(without))
	}
	if len(judged) != 7 {
		t.Errorf("the open records speak to seven results, yet give %v", judged.Frame())
	}
	for _, c := range judged {
		if !strings.Contains(c.Note(), "only on the open records") {
			t.Errorf("%s does not say what it rests on: %s", c.ID, c.Note())
		}
	}
}

func TestRunOnStandIns(t *testing.T) {
	testenv.StandIns(t)
	result := verify.Must(pearce.Paper.Run(paper.Settings{Seed: 1}))
	if err := result.Check(); err != nil {
		t.Fatal(err)
	}
	if results := result.Claims.Results(); len(results.Only(paper.NotChecked)) != len(results) {
		t.Errorf("stand-ins check no result, yet give %v", results)
	}
	if printed := result.Claims.Only(paper.Reproduced); len(printed) != 23 {
		t.Errorf("23 printed numbers follow from others, but got\n%v", printed.Frame())
	}
	for _, f := range result.Figures {
		if _, err := f.Chart.SVG(); err != nil || !f.Chart.Notes().Simulated() {
			t.Errorf("%s: error %v, labelled as simulated: %v", f.ID, err, f.Chart.Notes().Simulated())
		}
	}
	for _, table := range result.Tables {
		if !table.Frame.Notes.Simulated() {
			t.Errorf("%s is not labelled as simulated", table.ID)
		}
	}
}

// The paper's step from the 79,000 aged 110-114 that its Table A-4 implies to the highest age.
func ExampleMultiplier() {
	maximum, err := lifetimes.NewMaximum(pearce.PublishedPosterior(), []float64{79000},
		&lifetimes.MaximumOptions{Multiplier: pearce.Multiplier})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("M = %.2f, P(130) = %.2f\n", pearce.Multiplier(law.Exponential{Rate: 0.733}), maximum.Exceeds(130))
	// Output: M = 3.76, P(130) = 0.13
}
