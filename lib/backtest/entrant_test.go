package backtest_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/coherent"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/functional"
	"github.com/lexis/lexis/lib/gapc"
	madeup "github.com/lexis/lexis/lib/internal/invented"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

func TestEveryModelIsAnEntrant(t *testing.T) {
	women, men := madeup.Population(surface.Female, 1e5), madeup.Population(surface.Male, 1e5)
	e65, few := backtest.Expectancy(65), &backtest.EntrantOptions{Years: 25, Forecast: ensemble.ForecastOptions{Paths: 20}}
	entrants := []backtest.Forecaster{
		backtest.Entrant("Lee-Carter", leecarter.Fit, e65, few),
		backtest.Entrant("BMS", leecarter.FitBMS, e65, few),
		backtest.Entrant("M7", gapc.M7().Fit, e65, few),
		backtest.Entrant("Hyndman-Ullah", functional.Fit, e65, few),
		backtest.Entrant("Li-Lee", coherent.Among(many.Of(women, men), coherent.LiLee, "country"), e65, few),
	}
	entrants = append(entrants, backtest.Average("average", nil, entrants[:3]...))
	result := verify.Must(backtest.Run([]backtest.Data{{Mortality: women}}, e65, entrants, &backtest.Options{Origins: []int{2009}, Horizon: 10}))
	// Holding the rates of the origin would be out by 0.7 years on average.
	if biases := verify.Must(result.Summary("method").Floats("bias")); len(biases) != 6 || slices.Max(biases) > 0.35 || slices.Min(biases) < -0.35 {
		t.Error(result.Summary("method"))
	}
}

func TestAnEntrantProjectsWhereTheTargetIsACount(t *testing.T) {
	women := madeup.Population(surface.Female, 1e5)
	g := surface.Grid{FirstYear: 2020, LastYear: 2020, Ages: surface.Span(60, 110), LastWidth: math.Inf(1)}
	past := backtest.Data{Mortality: women, Population: verify.Must(surface.NewPopulation(women.Identity, g, slices.Repeat([]float64{1000}, 51)))}
	opts := &backtest.EntrantOptions{Forecast: ensemble.ForecastOptions{Paths: 8}}
	entrant := backtest.Entrant("CBD", gapc.CBD().Fit, backtest.Count(100), opts)
	got := verify.Must(entrant.Forecast(past, 2030, 7))
	rates := verify.Must(verify.Must(gapc.Fit(women, gapc.CBD(), nil)).Forecast(2030, &ensemble.ForecastOptions{Paths: 8, Seed: 7}))
	want := verify.Must(verify.Must(projection.New(past.Population, rates, &projection.Options{Closing: lifetable.Kannisto})).AtLeast(100))
	verify.Near(t, "centenarians", got.At(2030)[3], want.At(2030)[3], 1e-6)

	opts.FirstAge = 95
	late := backtest.Entrant("CBD", gapc.CBD().Fit, backtest.Count(100), opts)
	if _, err := late.Forecast(past, 2030, 7); err == nil || !strings.Contains(err.Error(), "FirstAge") {
		t.Errorf("ages from 95 gave %v", err)
	}
	mixed := verify.Must(backtest.Average("one", []float64{1, 0}, entrant, late).Forecast(past, 2030, 7))
	verify.Near(t, "the only member with a weight", mixed.At(2030)[11], got.At(2030)[3], 0)
}
