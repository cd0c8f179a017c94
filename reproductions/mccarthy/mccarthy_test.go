package mccarthy

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// The expected numbers here and below are reference values from an independent implementation.
func TestSwedishModes(t *testing.T) {
	testenv.RealData(t)
	data := verify.Must(Load("SWE")).AsPublished()
	priors := verify.Must(Priors(data, data, cohort.Options{}))
	for i, want := range []struct{ tau, sigma, lambda, delta, gma, compression, postponement float64 }{
		{0.0941, 0.0561, -6.2446, 0.09137, 113.90, 3.568, 4.059}, // women and men under prior A, then B
		{0.0885, 0.0545, -5.8269, 0.09073, 109.75, 4.414, 3.029},
		{0.0945, 0.0560, -6.2338, 0.08974, 114.95, 3.484, 4.529},
		{0.0891, 0.0546, -5.8218, 0.09064, 109.75, 4.387, 3.006},
	} {
		m := priors[i/2].Fits[i%2]
		mode := m.Mode()
		g := gained(mode, 1900, 1950)
		verify.Near(t, "τ", m.Tau, want.tau, 2e-4)
		verify.Near(t, "σ", m.Sigma, want.sigma, 2e-4)
		verify.Near(t, "λ", at(mode.Lambda(), 1950), want.lambda, 2e-4)
		verify.Near(t, "δ", at(mode.Delta(), 1950), want.delta, 2e-5)
		verify.Near(t, "GMA", at(mode.GMA(), 1950), want.gma, 0.02)
		verify.Near(t, "compression", g.compression.Value, want.compression, 2e-3)
		verify.Near(t, "postponement", g.postponement.Value, want.postponement, 2e-3)
	}
	for i, want := range []printedCriteria{{-31141, -38203, -29130, -34209}, {-32087, -38031, -30078, -34043}} {
		ours, _ := bothCriteria(priors[0].Fits[i])
		for k := range ours {
			verify.Near(t, "criterion", ours[k], want[k], 2)
		}
	}
	young := priors[0].Fits[0].SampleSince(1950)
	gma, last := young.GMA().Estimate(1950), young.LastSurvivor().Estimate(1950)
	for _, c := range [][2]float64{{gma.Lower, 111.7}, {gma.Upper, 116.2}, {last.Lower, 117.0}, {last.Upper, 125.3}} {
		verify.Near(t, "end of an interval", c[0], c[1], 0.25)
	}
}

func TestAllPopulations(t *testing.T) {
	testenv.RealData(t)
	fits := verify.Must(verify.Must(Load(Countries()...)).AsPublished().Fit(cohort.Options{}))
	agree := Table2(fits).Where("criterion", "BIC").Keep(func(r frame.Row) bool { return r.Text("prefers") == r.Text("paper_prefers") })
	if agree.Nrow() != 37 {
		t.Errorf("BIC makes the paper's choice in %d populations, want 37", agree.Nrow())
	}
	if zealand := fits.In("NZL_NP").Of(surface.Male)[0]; len(zealand.Notes.Warnings) == 0 {
		t.Error("the GMA of New Zealand's men earns no warning")
	}
	oldest := Oldest(slices.Concat(fits.In("USA"), fits.In("CAN")))
	usa := oldest.Where("country", "USA").Where("sex", surface.Female).Where("cohort", 1899).Where("record", died)
	verify.Near(t, "the last US woman born in 1899", verify.Must(usa.Value("age")), 116.85, 0.06)
	if youngest := lowest(verify.Must(oldest.Where("country", "CAN").Floats("age"))); youngest < 110 {
		t.Errorf("Canada has a record of %v, which only Québec's list holds", youngest)
	}
}

// invented has women born in 1780-1970 whose λ falls steadily, and whose GMA is as given. Its source is not
// marked as simulated, since claims on such data get no verdict.
func invented(t *testing.T, gma func(born float64) float64) Fits {
	t.Helper()
	var data Data
	for k, country := range []string{"A", "B", "C"} {
		g, rng := surface.Grid{FirstYear: 1830, LastYear: 2020, Ages: surface.Span(50, 100)}, infer.Rand(1, k)
		var deaths, exposure []float64
		for year := g.FirstYear; year <= g.LastYear; year++ {
			for _, age := range g.Ages {
				born := float64(year - age)
				level := -4 - 0.008*(born-1780)
				slope := (math.Log(Plateau) - level) / (gma(born) - 50)
				deaths = append(deaths, 1e5*math.Exp(level+slope*float64(age-50)+0.02*rng.NormFloat64()))
				exposure = append(exposure, 1e5)
			}
		}
		s := verify.Must(surface.New(surface.Identity{Country: country, Sex: surface.Female}, g, deaths, exposure))
		s.Notes = meta.From(meta.Source{Name: "invented for a test"})
		data = append(data, s)
	}
	return verify.Must(data.Fit(cohort.Options{Draws: 100}))
}

func TestMainClaimsCanFail(t *testing.T) {
	for name, c := range map[string]struct {
		gma    func(born float64) float64
		differ []string
	}{
		"as the paper has it": {func(born float64) float64 { return 100 + 0.4*max(0, born-1900) }, nil},
		"postponement that stops in 1900": {func(born float64) float64 { return 85 + 0.2*max(0, min(born, 1900)-1840) },
			[]string{"fig7-before", "fig7-after", "unprecedented", "gma-rapid", "records-by-2060"}},
	} {
		fits := invented(t, c.gma)
		var differ []string
		for _, claim := range verify.Must(newHeadline(fits)).claims().On(fits.set().Notes()).Only(paper.Differs, paper.NotChecked) {
			differ = append(differ, claim.ID)
		}
		if !slices.Equal(differ, c.differ) {
			t.Errorf("%s: %q differ, want %q", name, differ, c.differ)
		}
	}
}

func TestTheBacktestsJudgementFollowsTheirCoverage(t *testing.T) {
	for want, covered := range map[string][]float64{
		"hold up.":               {1, 1, 1, 1},
		"are too confident.":     {1, 1, 1, 0},
		"are far too confident.": {1, 0, 0, 0},
	} {
		tests := frame.New(frame.Column("origin", []int{1950, 1950, 2010, 2010}), frame.Column("covered", covered)).Tag("error", 0)
		if got := new(reader).backtestFinding(tests); !strings.Contains(got, want) {
			t.Errorf("coverage of %v gives %q, want %q", covered, got, want)
		}
	}
}

func TestRecordCoverageJudgesOnlyDeaths(t *testing.T) {
	last := frame.New(frame.Column("cohort", []int{1896, 1897, 1898, 1899})).
		Tag("country", "A").Tag("sex", "female").Tag("lower95", 112).Tag("upper95", 118)
	oldest := frame.New(frame.Column("cohort", []int{1897, 1898, 1899}), frame.Column("age", []float64{119, 115, 111}),
		frame.Column("record", []string{died, died, aliveWhenListed})).Tag("country", "A").Tag("sex", "female")
	for column, want := range map[string]float64{"cohorts": 2, "below": 0, "inside": 0.5, "above": 0.5, "surely_above": 0.25} {
		verify.Near(t, column, verify.Must(RecordCoverage(last, oldest, "country").Value(column)), want, 0)
	}
}

func TestBacktestsPassOverEarlyOrigins(t *testing.T) {
	testenv.StandIns(t)
	data := verify.Must(Load("SWE", "JPN"))
	for _, opts := range []cohort.Options{{Draws: 10}, {Draws: 10, PriorFrom: cohort.PriorBFrom}, {Draws: 10, FirstAge: 40}} {
		if tests := Backtests(data, []int{1700, 1805, 1950, 2000}, opts); tests.Where("origin", 2000).Nrow() == 0 {
			t.Errorf("with %+v: %v", opts, tests)
		}
	}
}

func TestAPopulationMayStandTwice(t *testing.T) {
	testenv.StandIns(t)
	data := verify.Must(Load("IRL"))
	if fits := verify.Must(append(data, data.Until(2010)...).Fit(cohort.Options{})); len(fits.In("IRL")) != 4 || fits.Frame().Err != nil {
		t.Errorf("got %v", fits)
	}
}

func TestRunOnStandIns(t *testing.T) {
	testenv.StandIns(t)
	result := verify.Must(Paper.Run(paper.Settings{}))
	if err := result.Check(); err != nil {
		t.Fatal(err)
	}
	if checked := len(result.Claims) - len(result.Claims.Only(paper.NotChecked)); checked != 1 {
		t.Errorf("%d claims were checked on stand-ins; only one needs no data", checked)
	}
	for _, f := range result.Figures {
		if _, err := f.Chart.SVG(); err != nil {
			t.Errorf("%s: %v", f.ID, err)
		}
	}
}

// Short series, a gap, and a country that the paper lacks.
func TestFiguresOfOtherCountries(t *testing.T) {
	testenv.StandIns(t)
	options := cohort.Options{Draws: 50}
	for _, country := range []string{"IRL", "NZL_NP", "BEL", "DEUTW"} {
		data := verify.Must(Load(country))
		fits := verify.Must(data.AsPublished().Fit(options))
		summary, oldest := fits.Summarise(0), Oldest(fits)
		for i, c := range []*chart.Chart{
			BestAndWorst(fits), Hazards(fits[1]), Parameters(fits), Gains(summary.Gains, ObservedGains(data), "sex"),
			Ages(summary.Ages, oldest, Written, "sex"), LastSurvivors(verify.Must(Tails(fits, Plateau)), oldest, 0),
			Intervals(verify.Must(Cutoffs(data, swedishOrigins, options)), 0), FrontChart(verify.Must(Fronts(fits, data, 2050))),
		} {
			if _, err := c.SVG(); err != nil {
				t.Errorf("%s, figure %d: %v", country, i, err)
			}
		}
	}
}

func TestCutoffsPassOverAYearTooEarlyForAnyPopulation(t *testing.T) {
	testenv.StandIns(t)
	variants, err := Cutoffs(verify.Must(Load("SWE", "JPN")), []int{1980}, cohort.Options{Draws: 1})
	if err != nil || len(variants) != 1 {
		t.Errorf("got %d variants (%v), want only that of all the data", len(variants), err)
	}
}

// BenchmarkPopulations is the benchmark of package cohort on the paper's own data.
func BenchmarkPopulations(b *testing.B) {
	testenv.RealData(b)
	data := verify.Must(Load(Countries()...)).AsPublished()
	for b.Loop() {
		verify.Must(parallel.Map("", verify.Must(data.Fit(cohort.Options{})), func(m *cohort.Model) (int, error) {
			sample := m.Sample()
			return sample.Frame().Nrow() + verify.Must(sample.Decades()).Frame().Nrow(), nil
		}))
	}
}
