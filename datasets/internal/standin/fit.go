package standin

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/surface"
)

// Fit estimates a country's model from both sexes' deaths and exposures at ages 0 to 110+.
func Fit(female, male *surface.Surface) (*Country, error) {
	if err := errors.Join(female.Check(surface.Counts), male.Check(surface.Counts)); err != nil {
		return nil, err
	}
	c := &Country{Code: female.Country, FittedTo: female.Notes.Data(), FirstYear: female.FirstYear(), LastYear: female.LastYear()}
	if c.LastYear-c.FirstYear < 10 {
		return nil, fmt.Errorf("standin: %v is too short; over ten years are needed", female)
	}
	for year := c.FirstYear; year <= c.LastYear; year++ {
		if math.IsNaN(female.Deaths(0, year)) {
			c.Missing = append(c.Missing, year)
		}
	}
	for m, s := range map[*Model]*surface.Surface{&c.Female: female, &c.Male: male} {
		err := m.fitMortality(s)
		if err == nil {
			m.fitShocks(s)
			err = m.fitCohorts(s)
		}
		if err != nil {
			return nil, fmt.Errorf("standin: %v: %w", s, err)
		}
	}
	return c, nil
}

// working is the response and weight of a cell in Fisher scoring for Poisson deaths with a logit link.
func working(s *surface.Surface, age, year int, logit float64) (response, weight float64) {
	rate, exposure := logistic(logit), s.Exposure(age, year)
	observed := s.Rate(age, year)
	if math.IsNaN(observed) {
		return 0, 0
	}
	return logit + (observed-rate)/(rate*(1-rate)), exposure * rate * (1 - rate) * (1 - rate)
}

// fitMortality maximises the Poisson likelihood, lightly penalised where deaths are few.
func (m *Model) fitMortality(s *surface.Surface) error {
	first, last := s.FirstYear(), s.LastYear()
	m.Mortality.Knots = knotsBetween(first, last, 1940, 24, 10)
	byYear, byAge := basis(m.Mortality.Knots, first, last), mortalityBasis()
	logits := make([]schedule, last-first+1)
	for t := range logits {
		for age := range ages {
			if rate := (s.Deaths(age, first+t) + 0.5) / (s.Exposure(age, first+t) + 1); !math.IsNaN(rate) {
				logits[t][age] = math.Log(min(rate, 0.6) / (1 - min(rate, 0.6)))
			}
		}
	}
	for range 50 {
		system := newLeastSquares(len(byAge[0]) * len(byYear[0]))
		system.penalise(0, len(byAge[0]), len(byYear[0]), 5)
		for t := range logits {
			year := newLeastSquares(len(byAge[0]))
			for age, logit := range &logits[t] {
				response, weight := working(s, age, first+t, logit)
				year.add(byAge[age], response, weight)
			}
			system.addTensor(year, byYear[t])
		}
		values, err := system.solve()
		if err != nil {
			return err
		}
		before := slices.Concat(m.Mortality.Values...)
		m.Mortality.Values = slices.Collect(slices.Chunk(values, len(byYear[0])))
		if logits = m.logits(first, last); before != nil && floats.Distance(before, values, math.Inf(1)) < 1e-5 {
			round(values)
			return nil
		}
	}
	return errors.New("the fit of mortality did not converge")
}

// fitShocks fits each year's shock by Poisson likelihood, given the smooth surface.
func (m *Model) fitShocks(s *surface.Surface) {
	first := max(s.FirstYear(), firstShockYear)
	if first > s.LastYear() {
		return
	}
	logits := m.logits(first, s.LastYear())
	m.Shocks = make([]float64, len(logits))
	for t := range logits {
		for range 8 {
			score, information := 0.0, 1.0
			for age, smooth := range &logits[t] {
				w := shockWeight(age)
				response, weight := working(s, age, first+t, smooth+w*m.Shocks[t])
				score, information = score+weight*w*(response-smooth), information+weight*w*w
			}
			m.Shocks[t] = score / information
		}
	}
	round(m.Shocks)
}

// fitCohorts fits births and migration by least squares to ln N + H, where N on 1 January is the
// mean exposure of the years on either side.
func (m *Model) fitCohorts(s *surface.Surface) error {
	first, last := s.FirstYear(), s.LastYear()
	earliest := first - ages
	m.Births.Knots = knotsBetween(first-96, last, 1880, 12, 4)
	m.Migration.Knots = knotsBetween(first-80, last, 1880, 30, 15)
	births, migration := basis(m.Births.Knots, earliest, last), basis(m.Migration.Knots, earliest, last)
	byAge, n := migrationBasis(), len(m.Births.Knots)

	system := newLeastSquares(n + len(byAge[0])*len(migration[0]))
	system.penalise(0, 1, n, 0.01)
	system.penalise(n, len(byAge[0]), len(migration[0]), 0.3)
	rates := m.rates(first, last)
	hazards := startingHazards(&rates[0])
	for t := range len(rates) + 1 {
		for age, hazard := range &hazards {
			count := (s.Exposure(age, max(first+t-1, first)) + s.Exposure(age, min(first+t, last))) / 2
			if !(count > 10) || age == oldest {
				continue
			}
			cohort := t + oldest - age
			row := slices.Clone(births[cohort])
			for _, w := range byAge[age] {
				for _, v := range migration[cohort] {
					row = append(row, w*v)
				}
			}
			system.add(row, math.Log(count)+hazard, count/(count+200))
		}
		if t < len(rates) {
			for age := oldest; age > 0; age-- {
				hazards[age] = hazards[age-1] + (rates[t][age-1]+rates[t][age])/2
			}
			hazards[0] = rates[t][0] / 2
		}
	}
	values, err := system.solve()
	if err != nil {
		return err
	}
	round(values)
	m.Births.Values, m.Migration.Values = [][]float64{values[:n]}, slices.Collect(slices.Chunk(values[n:], len(migration[0])))
	return nil
}

// round keeps three decimals of a logarithm, which is 0.1%.
func round(values []float64) {
	for i, v := range values {
		values[i] = math.Round(1000*v) / 1000
		if values[i] == 0 {
			values[i] = 0 // not −0
		}
	}
}
