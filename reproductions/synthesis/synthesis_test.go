package synthesis

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/pearce"
)

func TestTheSetsSplitTheCountries(t *testing.T) {
	all := slices.Concat(Development(), HeldOut())
	slices.Sort(all)
	if len(HeldOut()) != 9 || len(slices.Compact(all)) != 19 {
		t.Errorf("the held-out countries are %v", HeldOut())
	}
}

func TestTheFrontAnswersFromCountsLaterThanTheTitleholder(t *testing.T) {
	testenv.StandIns(t)
	s := verify.Must(newStudy(1, "JPN"))
	s.data = many.Each(s.data, func(d backtest.Data) backtest.Data {
		g := surface.Grid{FirstYear: 2026, LastYear: 2027, Ages: surface.Span(0, 110)}
		d.Population = verify.Must(surface.NewPopulation(d.Population.Identity, g, slices.Repeat([]float64{100}, g.Size())))
		return d
	})
	if v, err := s.view(frontModel, "JPN"); err != nil || !(v.by(2050) > 0) {
		t.Errorf("the probability by 2050 is %v (%v)", v.by(2050), err)
	}
}

func TestNoModelLetsTheRecordFallBeforeAnybodyCanReachIt(t *testing.T) {
	testenv.StandIns(t)
	holder := verify.Must(datasets.Titleholders()).Reigns
	earliest := int(holder[len(holder)-1].End - holder[len(holder)-1].EndAge + record.Age)
	for _, a := range verify.Must(CompareIn("JPN", 1)) {
		if a.by(earliest-1) != 0 || !(a.by(earliest) > 0) {
			t.Errorf("%s gives %v by %d, and %v a year later", a.Model, a.by(earliest-1), earliest-1, a.by(earliest))
		}
	}
}

// Ruining all that follows an origin must leave the forecasts from it as they were.
func TestPastForecastsSeeNothingLater(t *testing.T) {
	testenv.StandIns(t)
	const origin = 2009
	s := verify.Must(newStudy(1, "JPN"))
	ruined := *s
	ruined.holders = s.holders.Without("Kane Tanaka")
	ruined.data = many.Each(s.data, func(d backtest.Data) backtest.Data {
		rates := d.Mortality
		d.Mortality = rates.WithDeaths(func(age, year int) float64 { return rates.Deaths(age, year) * float64(1+max(year-origin, 0)) })
		return d
	})
	for _, model := range models() {
		by2025 := func(s *study) float64 {
			return verify.Must(verify.Must(s.pastForecast(model, verify.Must(s.until(origin)))).Falls(117)).By(2025).Value
		}
		if want, got := by2025(s), by2025(&ruined); got != want || !(want > 0) {
			t.Errorf("%s: later data change the probability from %v to %v", model, want, got)
		}
	}
}

func TestScenariosMoveTheRightWay(t *testing.T) {
	testenv.StandIns(t)
	by2050 := func(s Scenario) float64 {
		a, err := s.Answer()
		if err != nil {
			t.Fatal(err)
		}
		return a.by(2050)
	}
	base := by2050(Scenario{})
	if !(by2050(Scenario{Plateau: 0.9}) < base && by2050(Scenario{Speedup: 1}) > base && by2050(Scenario{Country: "JPN"}) < base) {
		t.Error("a higher plateau, faster gains or fewer people moved the probability the wrong way")
	}
}

func TestThePastPlateausAreThoseOfTheIDL(t *testing.T) {
	testenv.RealData(t)
	deaths := verify.Must(datasets.IDL()).Above(pearce.Threshold)
	if deaths.Where("country", "USA").Len() == 0 {
		t.Skip("this needs a download of the whole IDL")
	}
	moments := func(m lifetimes.Mixture) (mean, sd float64) {
		var rates []float64
		for _, l := range m.Laws {
			rates = append(rates, l.Hazard(111))
		}
		return stat.PopMeanStdDev(rates, verify.Must(m.Probabilities()))
	}
	for _, origin := range recordOrigins() {
		mean, sd := moments(PlateauAt(origin))
		wantMean, wantSD := moments(verify.Must(pearce.Posterior(deaths.Until(origin))))
		verify.Near(t, "the mean", mean, wantMean, 0.001)
		verify.Near(t, "the standard deviation", sd, wantSD, 0.001)
	}
}
