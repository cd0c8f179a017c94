package standin

import (
	"hash/crc32"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/binomial"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// A Table is a simulated file: one quantity by year and age, for each sex.
type Table struct {
	grid         surface.Grid
	female, male []float64
}

// Column returns a copy of the values for "female" or "male", and otherwise their total.
func (t Table) Column(sex string) (surface.Grid, []float64, error) {
	values := make([]float64, len(t.female))
	if sex != string(surface.Male) {
		floats.Add(values, t.female)
	}
	if sex != string(surface.Female) {
		floats.Add(values, t.male)
	}
	return t.grid, values, nil
}

// A History is one simulated population. Population is counted on 1 January, up to the one that
// ends the last year.
type History struct{ Deaths, Exposures, Population Table }

// Simulate follows every cohort through the Lexis triangles. Deaths are binomial, exposures are
// the time that the same people lived, and from 80 on a cohort changes only by its deaths.
func (c *Country) Simulate(seed uint64) History {
	stream := 2 * int(crc32.ChecksumIEEE([]byte(c.Code))>>2)
	h := History{Table{grid: c.grid(c.LastYear)}, Table{grid: c.grid(c.LastYear)}, Table{grid: c.grid(c.LastYear + 1)}}
	h.Deaths.female, h.Exposures.female, h.Population.female = c.simulate(&c.Female, infer.Rand(seed, stream))
	h.Deaths.male, h.Exposures.male, h.Population.male = c.simulate(&c.Male, infer.Rand(seed, stream+1))
	for _, year := range c.Missing {
		h.Deaths.erase(year)
		h.Exposures.erase(year)
		if year != c.Missing[0] {
			h.Population.erase(year)
		}
	}
	return h
}

func (t Table) erase(year int) {
	for age := range ages {
		i := t.grid.Index(age, year)
		t.female[i], t.male[i] = math.NaN(), math.NaN()
	}
}

func (c *Country) simulate(m *Model, random *rand.Rand) (deaths, exposure, population []float64) {
	rates := m.rates(c.FirstYear, c.LastYear)
	// Cohorts are indexed from the oldest: those aged x on 1 January of year t are t + oldest − x.
	births := m.Births.curves(c.FirstYear-ages, c.LastYear)
	migration := m.Migration.surface(migrationBasis(), c.FirstYear-ages, c.LastYear)

	deaths, exposure = make([]float64, len(rates)*ages), make([]float64, len(rates)*ages)
	population = make([]float64, (len(rates)+1)*ages)
	for age, hazard := range startingHazards(&rates[0]) {
		cohort := oldest - age
		population[age] = math.Floor(math.Exp(births[cohort][0]+migration[cohort][age]-hazard) + random.Float64())
	}
	for t := range rates {
		now, next := population[t*ages:], population[(t+1)*ages:]
		arriving := math.Round(math.Exp(births[t+ages][0])) // at their birthday, or their birth
		for age, rate := range &rates[t] {
			half := halfYearAt(rate)
			cell := t*ages + age
			live := func(people float64) (survivors float64) {
				died := binomial.Draw(random, people, half.risk)
				deaths[cell] += died
				exposure[cell] += (people-died)/2 + died*half.lived
				return people - died
			}
			if age > 0 { // people migrate on their birthday
				cohort := &migration[t+ages-age]
				arriving = math.Round(arriving * (1 + cohort[age] - cohort[age-1]))
			}
			next[age] = live(arriving)
			if arriving = live(now[age]); age == oldest {
				next[age] += live(arriving)
			}
		}
	}
	return deaths, exposure, population
}

// A halfYear is the mean time that a cohort spends in a Lexis triangle.
type halfYear struct {
	risk  float64 // of dying in it
	lived float64 // years, by those who do
}

func halfYearAt(rate float64) halfYear {
	risk := -math.Expm1(-rate / 2)
	return halfYear{risk, 1/rate - (1-risk)/(2*risk)}
}
