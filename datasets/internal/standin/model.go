// Package standin simulates a national population from a compact smooth model, for use where the
// files of the Human Mortality Database cannot be had.
//
// The death rate at age x in year t is given by
//
//	logit m(x, t) = f(x, t) + w(x)·k(t),
//
// where f is a tensor product of natural cubic splines, with age 0 apart, and k is a yearly shock
// since 1950 whose weight w rises from 0 at age 30 to 1 at 60. The expected size of cohort c at
// age x is
//
//	ln N(x, c) = b(c) + g(x, c) − H(x, c),
//
// where H is the cohort's cumulative hazard and the splines b and g stand for births and for net
// migration, which ends at 80.
package standin

import (
	"embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lexis/lexis/lib/surface"
)

const (
	oldest         = 110 // the open age group
	ages           = oldest + 1
	firstShockYear = 1950
)

var (
	// Beyond the last knot the logit is linear in age, which is Kannisto's law.
	mortalityAges = []int{1, 4, 11, 19, 27, 40, 53, 65, 77, 89, 100}
	migrationAges = []int{0, 20, 35, 55, 80}
)

// A Country is the model of one population of the HMD.
type Country struct {
	Code      string `json:"code"`
	FittedTo  string `json:"fitted_to"`
	FirstYear int    `json:"first_year"`
	LastYear  int    `json:"last_year"`
	Missing   []int  `json:"missing_years,omitempty"`
	Female    Model  `json:"female"`
	Male      Model  `json:"male"`
}

// A Model holds one sex's splines, as their values at the knots.
type Model struct {
	Mortality Splines   `json:"mortality"` // f over years: at age 0, then at each of mortalityAges
	Shocks    []float64 `json:"shocks"`    // k, for the last years of the span
	Births    Splines   `json:"births"`    // b over cohorts
	Migration Splines   `json:"migration"` // g over cohorts, at each of migrationAges after the first
}

//go:embed models/*.json
var models embed.FS

// Has reports whether there is a model for an HMD code.
func Has(code string) bool {
	_, err := models.Open("models/" + code + ".json")
	return err == nil
}

// Load returns the embedded model for an HMD code.
func Load(code string) (*Country, error) {
	text, err := models.ReadFile("models/" + code + ".json")
	if err != nil {
		return nil, fmt.Errorf("standin: there is no model of %s", code)
	}
	c := &Country{}
	return c, json.Unmarshal(text, c)
}

func (c *Country) grid(lastYear int) surface.Grid {
	return surface.Grid{FirstYear: c.FirstYear, LastYear: lastYear, Ages: surface.Span(0, oldest), LastWidth: math.Inf(1)}
}

// mortalityBasis has, for each age, the weights of the rows of Model.Mortality.
var mortalityBasis = sync.OnceValue(func() [][]float64 {
	rows := basis(mortalityAges, 0, oldest)
	for age := range rows {
		rows[age] = slices.Insert(rows[age], 0, 0)
	}
	clear(rows[0])
	rows[0][0] = 1
	return rows
})

// migrationBasis has, for each age, the weights of the rows of Model.Migration. It is zero at birth.
var migrationBasis = sync.OnceValue(func() [][]float64 {
	last := migrationAges[len(migrationAges)-1]
	rows := basis(migrationAges, 0, last)
	for age := range rows {
		rows[age] = rows[age][1:]
	}
	return append(rows, slices.Repeat(rows[last:], oldest-last)...)
})

func shockWeight(age int) float64 { return min(max(float64(age-30)/30, 0), 1) }

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// A schedule holds one value for each age.
type schedule = [ages]float64

// logits returns logit m for each year from first to last.
func (m *Model) logits(first, last int) []schedule {
	logits := m.Mortality.surface(mortalityBasis(), first, last)
	for i, shock := range m.Shocks {
		year := &logits[len(logits)-len(m.Shocks)+i]
		for age := range year {
			year[age] += shockWeight(age) * shock
		}
	}
	return logits
}

// rates returns m for each year from first to last.
func (m *Model) rates(first, last int) []schedule {
	rates := m.logits(first, last)
	for t := range rates {
		for age, logit := range &rates[t] {
			rates[t][age] = logistic(logit)
		}
	}
	return rates
}

// startingHazards is H on the first 1 January, when everybody is taken to have lived under the
// first year's rates, and to be half-way between birthdays.
func startingHazards(rates *schedule) (hazards schedule) {
	sum := 0.0
	for age, m := range rates {
		hazards[age], sum = sum+m/2, sum+m
	}
	return hazards
}
