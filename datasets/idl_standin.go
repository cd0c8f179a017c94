package datasets

import (
	"math"
	"time"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

// A register is a compact model of a list of deaths at the highest ages, from which its stand-in is
// simulated: people reach the first age in numbers that grow exponentially, and are listed if they
// die within its years.
type register struct {
	country     string
	first, last int     // years of death
	age         float64 // the first age listed
	arrivals    float64 // the number reaching that age in 2000
	growth      float64 // of arrivals, per year
	stream      int
}

// The sizes and growth roughly follow each list's deaths by year.
var registers = map[string]register{
	frenchFile:       {"FRATNP", 1987, 2017, 105, 225, 0.08, 0},
	englandWalesFile: {"GBRTENW", 2000, 2014, 105, 175, 0.06, 1},
}

// oldestAges is the Gompertz law fitted to the French list.
var oldestAges = law.Gompertz{A: 0.586, B: 0.044, Origin: 105}

func (r register) simulate() []lifetimes.Record {
	const women = 0.91
	rng, lifespan := infer.Rand(0, r.stream), law.From(oldestAges, r.age)
	day := func(year float64) time.Time {
		return time.Date(2000, time.January, 1+int((year-2000)*lifetimes.DaysPerYear), 0, 0, 0, 0, time.UTC)
	}
	var people []lifetimes.Record
	for year := float64(r.first - 15); year < float64(r.last+1); {
		year += rng.ExpFloat64() / (r.arrivals * math.Exp(r.growth*(year-2000)))
		days := math.Ceil(lifespan.Rand(rng) * lifetimes.DaysPerYear)
		p := lifetimes.Record{Country: r.country, Sex: surface.Female, Age: days / lifetimes.DaysPerYear, Birth: day(year - r.age)}
		if p.Cohort, p.Death = p.Birth.Year(), p.Birth.AddDate(0, 0, int(days)); rng.Float64() > women {
			p.Sex = surface.Male
		}
		people = append(people, p)
	}
	return lifetimes.Records{People: people}.DiedBetween(r.first, r.last).People
}
