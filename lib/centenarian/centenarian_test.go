package centenarian_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// simulated is a population whose cohorts enter at 80 and whose logit q falls at the method's common
// trend, with a random walk of the given step.
func simulated(rng *rand.Rand, entering, step float64) *surface.Population {
	g := surface.Grid{FirstYear: 1970, LastYear: 2030, Ages: surface.Span(80, 110)}
	var counts []float64
	alive, walk := make([]float64, len(g.Ages)), 0.0
	for year := 1930; year <= g.LastYear; year++ {
		if alive[0] = entering; year >= g.FirstYear {
			counts = append(counts, alive...)
		}
		walk += step * rng.NormFloat64()
		for i := len(alive) - 2; i >= 0; i-- {
			z := float64(g.Ages[i]-90) / 10
			logit := -1.7 + 1.2*z + (-0.008+0.006*z)*float64(year-2000) + walk
			if alive[i+1] = 0; alive[i] > 0 {
				alive[i+1] = distuv.Binomial{N: alive[i], P: 1 / (1 + math.Exp(logit)), Src: rng}.Rand()
			}
		}
	}
	p, err := surface.NewPopulation(surface.Identity{}, g, counts)
	if err != nil {
		panic(err)
	}
	return p
}

func TestIntervalsHoldOnSimulatedPopulations(t *testing.T) {
	const trials = 150
	for _, entering := range []float64{3_000, 300_000} {
		var covered, bias float64
		for i := range trials {
			population := simulated(infer.Rand(7, i), entering, 0.02)
			past, _ := population.Until(2020)
			paths, err := centenarian.Forecast(past, 2030, &centenarian.Options{Paths: 200, Seed: uint64(i), Final: true})
			if err != nil {
				t.Fatal(err)
			}
			truth, forecast := population.AtLeast(100, 2030), infer.FromDraws(paths.At(2030), 0.8)
			if bias += math.Log(forecast.Value/truth) / trials; forecast.Covers(truth) {
				covered += 1.0 / trials
			}
		}
		// The coverage has a standard error of 0.033, and the bias of about 0.015.
		if math.Abs(covered-0.8) > 0.1 || math.Abs(bias) > 0.045 {
			t.Errorf("cohorts of %v: 80%% intervals cover %.2f, and the bias is %.3f", entering, covered, bias)
		}
	}
}

func TestSeedGivesTheSamePaths(t *testing.T) {
	population := simulated(infer.Rand(1, 0), 5_000, 0)
	first, _ := centenarian.Forecast(population, 2035, &centenarian.Options{Final: true})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second, _ := centenarian.Forecast(population, 2035, &centenarian.Options{Final: true})
	if !slices.Equal(first.At(2035), second.At(2035)) || first.At(2030)[0] != population.AtLeast(100, 2030) {
		t.Error("the paths differ, or do not start from the count")
	}
}

func TestErrors(t *testing.T) {
	population := simulated(infer.Rand(1, 0), 5_000, 0)
	short, _ := population.Until(1975)
	for want, c := range map[string]struct {
		p    *surface.Population
		year int
	}{"not in 2030": {population, 2030}, "single age from 75": {population, 2055}, "needs 10": {short, 1980}, "give a population": {}} {
		if _, err := centenarian.Forecast(c.p, c.year, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
