package matsukura_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/paper"
)

// verdicts judges the claims on Japan's death rates, raised by a factor that grows at the given pace from 1950.
func verdicts(pace float64) map[string]paper.Verdict {
	notes := meta.From(meta.Source{Name: "distorted Japan"}) // a stand-in's claims would not be checked
	var japan matsukura.Studies
	for _, sex := range surface.Sexes() {
		sound, population := verify.Must(datasets.HMD("JPN", sex)).Since(1950), *verify.Must(datasets.HMDPopulation("JPN", sex))
		var deaths, exposure []float64
		for year := sound.FirstYear(); year <= sound.LastYear(); year++ {
			period := sound.Period(year)
			for i, d := range period.Deaths {
				deaths, exposure = append(deaths, d*math.Exp(pace*float64(year-1950))), append(exposure, period.Exposure[i])
			}
		}
		mortality := verify.Must(surface.New(sound.Identity, sound.Grid(), deaths, exposure))
		mortality.Notes, population.Notes = notes, notes
		outlook := verify.Must(matsukura.Forecast(mortality.Until(matsukura.Origin), &population, matsukura.Horizon,
			&matsukura.Options{Paths: 200, FirstAge: 60}))
		japan = append(japan, verify.Must(matsukura.NewStudy(outlook, mortality, &population, nil)))
	}
	found := map[string]paper.Verdict{}
	for _, c := range verify.Must(japan.Claims()) {
		found[c.ID] = c.Verdict()
	}
	return found
}

func mustTurn(t *testing.T, ids ...string) {
	t.Helper()
	sound, distorted := verdicts(0), verdicts(0.03)
	for _, id := range ids {
		if !slices.Contains([]paper.Verdict{paper.Reproduced, paper.Close}, sound[id]) || distorted[id] != paper.Differs {
			t.Errorf("%s goes from %s to %s", id, sound[id], distorted[id])
		}
	}
}

func TestMainClaimsFailOnADistortedStandIn(t *testing.T) {
	testenv.StandIns(t)
	mustTurn(t, "mean-2050-female", "older-female", "older-male")
}

func TestMainClaimsFailOnDistortedData(t *testing.T) {
	testenv.RealData(t)
	mustTurn(t, "mean-2050-female", "mean-2050-male", "older-female", "older-male")
}

// The values are those of an independent run, for women and men.
func TestOtherReadingsExplainTheLifeSpans(t *testing.T) {
	testenv.RealData(t)
	table := verify.Must(matsukura.Load("JPN", 2012, 2050, &matsukura.Options{Seed: 1, FirstAge: 60})).Sensitivity()
	for reading, want := range map[string][2]float64{"r estimated only to 1980": {127.3, 120.7}, "those three together": {126.9, 120.1}} {
		for i, span := range verify.Must(table.Where("reading", reading).Floats("mean_span")) {
			verify.Near(t, reading, span, want[i], 0.3)
		}
	}
}
