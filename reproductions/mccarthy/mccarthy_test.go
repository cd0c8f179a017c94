package mccarthy

import (
	"testing"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// The expected numbers here and below are reference values from an independent implementation.
func TestSwedishModes(t *testing.T) {
	testenv.RealData(t)
	fits := verify.Must(verify.Must(Load("SWE")).AsPublished().Fit(cohort.Options{}))
	for i, want := range []struct{ tau, lambda, delta, gma, e50, compression, postponement float64 }{
		{0.0998, -6.2508, 0.09157, 113.84, 36.850, 3.533, 4.076},
		{0.0937, -5.8278, 0.09057, 109.87, 32.863, 4.414, 3.037},
	} {
		mode := fits[i].Mode()
		_, compression, postponement := gained(mode, 1900, 1950)
		verify.Near(t, "τ", fits[i].Tau, want.tau, 1e-4)
		verify.Near(t, "λ", at(mode.Lambda(), 1950), want.lambda, 1e-4)
		verify.Near(t, "δ", at(mode.Delta(), 1950), want.delta, 1e-5)
		verify.Near(t, "GMA", at(mode.GMA(), 1950), want.gma, 0.01)
		verify.Near(t, "e50", at(mode.Expectancy(), 1950), want.e50, 1e-3)
		verify.Near(t, "compression", compression, want.compression, 1e-3)
		verify.Near(t, "postponement", postponement, want.postponement, 1e-3)
	}
}

func TestSwedishSensitivity(t *testing.T) {
	testenv.RealData(t)
	all := verify.Must(Load(Countries()...)).AsPublished()
	table := Sensitivity(append(verify.Must(Priors(all.In("SWE"), all, cohort.Options{})),
		verify.Must(Reconstructions(all.In("SWE"), cohort.Options{}))...))
	for variant, want := range map[string][6]float64{
		"prior A":        {7.6, 54, 117.2, 125.1, 7.5, 41},
		"prior B":        {7.2, 49, 116.1, 123.7, 8.8, 54},
		"prior C":        {7.1, 48, 115.8, 123.5, 9.0, 56},
		"random walk":    {7.7, 54, 117.3, 125.3, 7.5, 41},
		"no age effects": {9.5, 67, 121.7, 129.9, 9.2, 57},
	} {
		for i, column := range []string{"gain", "postponed", "last_lower", "last_upper", "gain", "postponed"} {
			tolerance := map[string]float64{"gain": 0.07, "postponed": 0.7, "last_lower": 0.2, "last_upper": 0.2}[column]
			verify.Near(t, variant+": "+column, verify.Must(table.Where("variant", variant).Floats(column))[i/4], want[i], tolerance)
		}
	}
}

func TestAllPopulations(t *testing.T) {
	testenv.RealData(t)
	fits := verify.Must(verify.Must(Load(Countries()...)).AsPublished().Fit(cohort.Options{}))
	if some, all := postponing(fits, 1850, 1900); some != 1 || all != 18 {
		t.Errorf("postponement leads in %d of %d populations before 1900, want 1 of 18", some, all)
	}
	if some, all := postponing(fits, 1910, 1940); some != 29 || all != 38 {
		t.Errorf("postponement leads in %d of %d populations after 1910, want 29 of 38", some, all)
	}
	zealand := fits.In("NZL_NP").Of(surface.Male)[0]
	verify.Near(t, "GMA of New Zealand men", at(zealand.Mode().GMA(), 1950), 137, 0.5)
	if len(zealand.Notes.Warnings) == 0 {
		t.Error("that GMA earns no warning")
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
