package fiveyear

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// base reads the people of one sex in the model's year. Those aged 100 and over stay in the groups
// that the table gives them, or are split by age.
func (m *Model) base(population frame.Frame, sex int, split bool) (people pyramid, err error) {
	id := m.identity(sex)
	p, err := surface.PopulationFromFrame(population.Where("sex", string(id.Sex)))
	if err != nil {
		return people, fmt.Errorf("fiveyear: the %s population: %w", id.Sex, err)
	}
	if p.Country != "" && m.Country != "" && p.Country != m.Country {
		return people, fmt.Errorf("fiveyear: the population is of %s and the model of %s; give one country",
			p.Country, m.Country)
	}
	for _, age := range p.Grid().Ages {
		people[min(age, openAge)/step] += p.Count(age, m.Year)
	}
	for age := 0; age <= centenarian; age += step {
		if math.IsNaN(p.AtLeast(age, m.Year)) {
			return people, fmt.Errorf("fiveyear: %v lacks counts from age %d in %d, where the model's rates end; "+
				"give that year's population in groups of at most five years, to 100+", id, age, m.Year)
		}
	}
	if split {
		m.split(&people, p, sex)
	}
	return people, nil
}

// split shares the centenarians among the groups from 100–104 up, in proportion to the survivors of
// the cohorts aged 95–99 in earlier years under the rates of those years. Where the population does
// not go back far enough, a cohort is as large as the next one.
func (m *Model) split(people *pyramid, p *surface.Population, sex int) {
	const old = centenarian / step
	var shares [countGroups - old]float64
	size := 1.0
	for i := range shares {
		year := m.Year - step*(i+1)
		if known := p.AtLeast(centenarian-step, year) - p.AtLeast(centenarian, year); known > 0 {
			size = known
		}
		var cohort pyramid
		cohort[old-1] = size
		for back := i + 1; back > 0; back-- {
			cohort, _ = m.past[max(len(m.past)-back, 0)][sex].advance(&cohort)
		}
		shares[i] = cohort[old+i]
	}
	floats.ScaleTo(people[old:], floats.Sum(people[old:])/floats.Sum(shares[:]), shares[:])
}
