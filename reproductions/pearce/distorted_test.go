package pearce_test

import (
	"slices"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
	"github.com/lexis/lexis/reproductions/pearce"
)

// invented passes simulated data off as real, or their claims would not be checked.
var invented = meta.From(meta.Source{Name: "invented for a test"})

func mustTurn(t *testing.T, sound, distorted paper.Claims, ids ...string) {
	t.Helper()
	for _, id := range ids {
		i := slices.IndexFunc(sound, func(c paper.Claim) bool { return c.ID == id })
		if sound[i].Verdict() != paper.Reproduced || distorted[i].Verdict() != paper.Differs {
			t.Errorf("%s goes from %s (%s) to %s (%s)", id, sound[i].Verdict(), sound[i].Measured(), distorted[i].Verdict(), distorted[i].Measured())
		}
	}
}

func TestThePlateauFailsOnARisingHazard(t *testing.T) {
	testenv.StandIns(t)
	claims := func(l law.Law) paper.Claims {
		records := lifetimes.Records{Notes: invented}
		for i := range 1000 {
			records.People = append(records.People, lifetimes.Record{Country: []string{"FRATNP", "GBRTENW"}[i%2],
				Sex: surface.Sexes()[i/2%2], Age: law.From(l, 110).Rand(infer.Rand(1, i))})
		}
		return verify.Must(pearce.RecordClaims(records, 1))
	}
	mustTurn(t, claims(law.Exponential{Rate: 0.733, Origin: 110}), claims(law.Gompertz{A: 0.15, B: 0.5, Origin: 110}),
		"no-rejection", "flat-survival", "good-fit", "like-rz")
}

func TestTheForecastFailsOnOtherPopulations(t *testing.T) {
	testenv.StandIns(t)
	claims := func(speedup float64, countries ...string) paper.Claims {
		p := verify.Must(pearce.ProjectPopulation(&pearce.PopulationOptions{Countries: countries, Source: pearce.UNMedian, Speedup: speedup}))
		p.Notes = invented
		return verify.Must(pearce.ForecastClaims(p, p))
	}
	sound := claims(0)
	mustTurn(t, sound, claims(-1, "IRL"), "record-falls", "likely-125")
	mustTurn(t, sound, claims(2), "unlikely-135", "time-to-die")
}
