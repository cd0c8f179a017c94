package centenarian_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// overcounted adds a share to the last year's people from 90, and keeps every cohort's deaths.
func overcounted(p *surface.Population, excess float64) *surface.Population {
	g := p.Grid()
	var counts []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			count := p.Count(age, year)
			if now := age + g.LastYear - year; now >= 90 && now <= 110 {
				count += excess * p.Count(now, g.LastYear)
			}
			counts = append(counts, count)
		}
	}
	return verify.Must(surface.NewPopulation(p.Identity, g, counts))
}

func TestReviseTakesBackMostOfAnOvercount(t *testing.T) {
	truth := simulated(infer.Rand(1, 0), 300_000, 0)
	counted := overcounted(truth, 0.15)
	revised := verify.Must(centenarian.Revise(counted))
	if left := revised.AtLeast(100, 2030)/truth.AtLeast(100, 2030) - 1; math.Abs(left) > 0.075 {
		t.Errorf("an overcount of 0.15 became %.3f", left)
	}
	deaths := func(p *surface.Population) float64 { return p.Count(93, 2027) - p.Count(94, 2028) }
	verify.Near(t, "a cohort's deaths", deaths(revised), deaths(truth), 1e-6)
	paths := verify.Must(centenarian.Forecast(counted, 2031, nil))
	if start := paths.Estimate(2030); !start.Covers(truth.AtLeast(100, 2030)) || start.Upper/start.Lower > 1.3 {
		t.Errorf("the start is %v, and the truth %v", start, truth.AtLeast(100, 2030))
	}
}

func TestTooManyPathsAreRefused(t *testing.T) {
	_, err := centenarian.Forecast(simulated(infer.Rand(1, 0), 5_000, 0), 2035, &centenarian.Options{Paths: 1e9})
	if err == nil || !strings.Contains(err.Error(), "choose from 1 to") {
		t.Errorf("got %v", err)
	}
}
