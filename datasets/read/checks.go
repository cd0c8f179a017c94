package read

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/internal/plausible"
)

// checkNumbers refuses impossible numbers, all kinds in one error.
func (c *counts) checkNumbers() error {
	var problems []string
	if slices.ContainsFunc(c.schedules, func(s schedule) bool { return (s.year == 0) != (c.schedules[0].year == 0) }) {
		rows := c.rowsWhere(func(row int) bool { return c.schedules[c.cells[row].schedule].year == 0 })
		problems = append(problems, c.lines("", rows)+": nothing gives the year, as it does for other rows; write it above these, or in a column")
	}
	for _, name := range vocabulary.Measures {
		values := c.of(name)
		if values == nil {
			continue
		}
		if rows := c.rowsWhere(func(row int) bool { return values[row] < 0 }); rows != nil {
			problems = append(problems, fmt.Sprintf("%s: %s is negative; correct it, or leave it empty if it is unknown", c.lines(name, rows), name))
		}
		c.warn(name, func(row int) bool { return math.IsNaN(values[row]) }, "%s is missing", name)
	}
	if rows := c.tooHigh("qx"); rows != nil {
		problems = append(problems, fmt.Sprintf("%s: qx is above 1; %s", c.lines("qx", rows), c.remedy("qx", rows)))
	} else if c.likeSurvivors("qx") {
		problems = append(problems, fmt.Sprintf("%s: qx starts at 1; %s", c.lines("qx", []int{0}), c.remedy("qx", nil)))
	}
	if c.of("mx") != nil && c.Per == 0 && c.judge(c.hazard("mx")) == plausible.Impossible {
		rows := c.tooHigh("mx")
		problems = append(problems, fmt.Sprintf("%s: mx is too high for a rate per person-year; %s", c.lines("mx", rows), c.remedy("mx", rows)))
	}
	if problems != nil {
		return errors.New(c.place() + ", " + strings.Join(problems, "\n  and "))
	}
	return nil
}

// hazard gives each row's yearly rate of death, as mx or qx has it.
func (c *counts) hazard(name string) func(row int) float64 {
	values := c.of(name)
	return func(row int) float64 {
		if v := at(values, row); name == "mx" {
			return v
		} else if v < 1 {
			return -math.Log1p(-v) / c.width(row)
		}
		return nan // certain death has no rate
	}
}

// judge gives the worst verdict that rates earn in over a fifth of the schedules. A handful of people can give
// any rate, but not over much of a table.
func (c *counts) judge(rate func(row int) float64) plausible.Verdict {
	var ages []int
	var rates, deaths []float64
	died, earned := c.of("deaths"), map[plausible.Verdict]int{}
	for _, rows := range c.members {
		ages, rates, deaths = ages[:0], rates[:0], deaths[:0]
		for _, row := range rows {
			ages, rates, deaths = append(ages, c.oldest(int(row))), append(rates, rate(int(row))), append(deaths, at(died, int(row)))
		}
		verdict, _ := plausible.Rates(ages, rates, deaths)
		earned[verdict]++
	}
	if few := len(c.members) / 5; earned[plausible.Impossible] > few {
		return plausible.Impossible
	} else if earned[plausible.Impossible]+earned[plausible.Doubtful] > few {
		return plausible.Doubtful
	}
	return plausible.Sound
}

// oldest is the age by which a row's rate is judged: the last of its group, or the first of an infants' or an open one.
func (c *counts) oldest(row int) int {
	if cell := c.cells[row]; cell.age == 0 || cell.width == open {
		return int(cell.age)
	}
	return c.end(int32(row)) - 1
}

// tooHigh gives the rows whose qx is above 1, or whose mx is beyond what people die at.
func (c *counts) tooHigh(name string) []int {
	values, deaths := c.of(name), c.of("deaths")
	if values == nil {
		return nil
	}
	return c.rowsWhere(func(row int) bool {
		return name == "qx" && values[row] > 1 || name == "mx" && plausible.High(c.oldest(row), values[row], at(deaths, row))
	})
}

// likeSurvivors reports whether a measure starts at a power of ten and falls from there, as lx does.
func (c *counts) likeSurvivors(name string) bool {
	values, rows := c.of(name), c.members[0]
	if values == nil || len(rows) < 3 {
		return false
	}
	return survivorlike(mapped(rows, func(row int32) float64 { return values[row] }))
}

// remedy advises on rates that are too high. It offers --per only if that would not spoil good numbers.
func (c *counts) remedy(name string, high []int) string {
	values := c.of(name)
	if c.likeSurvivors(name) {
		return "the numbers fall with age as survivors do, so give " + strings.Replace(measureOption, " ", " lx ", 1) + ", or name the column lx"
	}
	lowest, highestOther := math.Inf(1), 0.0
	for row, v := range values {
		if _, is := slices.BinarySearch(high, row); is {
			lowest = min(lowest, v)
		} else if v > highestOther {
			highestOther = v
		}
	}
	if few := len(high) <= len(values)/2; c.numbers[name].based || few && (lowest > 10*highestOther || len(high) == 1) {
		return fmt.Sprintf("it is %v at %s, so correct that cell and any like it", values[high[0]], c.cellName(high[0]))
	}
	return "if all the numbers are rates per 1,000 or the like, say so with --per (Options.Per)"
}

// warnOfDoubts warns of numbers that are possible but unlikely to mean what they were taken for.
func (c *counts) warnOfDoubts() {
	if some := func(known bool) bool {
		return slices.ContainsFunc(c.schedules, func(s schedule) bool { return (s.sex != "") == known })
	}; some(true) && some(false) {
		c.warn("", func(row int) bool { return c.schedules[c.cells[row].schedule].sex == "" }, "the sex is unknown, and is left empty")
	}
	deaths, exposure, population := c.of("deaths"), c.of("exposure"), c.of("population")
	if deaths != nil && exposure != nil {
		c.warn("deaths", func(row int) bool { return deaths[row] > 0 && !(exposure[row] > 0) }, "there are deaths without exposure, which give no rate")
	}
	for _, name := range []string{"exposure", "population"} {
		if people := c.of(name); people != nil && deaths != nil &&
			c.judge(func(row int) float64 { return deaths[row] / people[row] }) != plausible.Sound {
			c.notes = c.notes.Warn("deaths are too many for the %s; check that the columns are not swapped, and their units", name)
		}
	}
	for _, name := range []string{"mx", "qx"} {
		if hazard := c.hazard(name); c.of(name) != nil && c.of("lx") == nil {
			c.warn(name, func(row int) bool { return plausible.High(c.oldest(row), hazard(row), at(deaths, row)) },
				"%s is implausibly high, first at CELL; check the cell, and whether the numbers are per 1,000 or the like", name)
		}
	}
	if ex := c.of("ex"); ex != nil {
		c.warn("ex", func(row int) bool { return ex[row] > plausible.LongestExpectancy(int(c.cells[row].age)) },
			"ex is longer than in any population, first at CELL; check the cell, and the name of the column")
	}
	for _, name := range []string{"deaths", "population"} {
		if c.likeSurvivors(name) && c.of(name)[c.members[0][0]] == 1e5 && c.of("lx") == nil {
			c.notes = c.notes.Warn("%s starts at 100,000 and falls with age, as the survivors lx of a life table do", name)
		}
	}
	if c.agesReached = c.agesReached && (deaths != nil || c.of("mx") != nil || c.of("qx") != nil); c.agesReached {
		c.notes = c.notes.Warn(agesReached)
	}
	if population != nil && c.counted == yearEnd {
		c.notes = c.notes.State("the population is that of 31 December, and so of 1 January of the next year")
	}
	c.warnOfOpenGroups()
}

const agesReached = "the ages are those reached in the year, so people are on average half a year younger, and life " +
	"expectancy from these numbers is half a year too high; read.Surface converts probabilities to completed ages"

// warnOfOpenGroups names a last group of old people that is not written as open, but has more people or deaths
// than the one before, or more years lived than its width allows, or is given only by its first age.
func (c *counts) warnOfOpenGroups() {
	population, deaths, lx, lived := c.of("population"), c.of("deaths"), c.of("lx"), c.of("Lx")
	var rows []int
	reason := ""
	for _, members := range c.members {
		n := len(members)
		if n < 3 || c.cells[members[n-1]].age < 80 || c.cells[members[n-1]].width != c.cells[members[n-2]].width {
			continue
		}
		last, before := int(members[n-1]), int(members[n-2])
		jumps := func(values []float64) bool { return n > 10 && at(values, last) > 1.2*at(values, before)+50 }
		switch source, _ := c.locate(c.origin("", last)); {
		case jumps(population) && c.cells[last].age >= 85:
			reason = "there are more people at the last age than at the one before"
		case jumps(deaths) && (c.width(last) == 1 || c.cells[last].age >= 90):
			reason = "there are more deaths at the last age than at the one before"
		case at(lived, last) > 1.02*c.width(last)*(at(lx, last)+1):
			reason = "Lx at the last age is more than its survivors can live in it"
		case source.bareGroups:
			reason = "nothing says where the last age group ends"
		default:
			continue
		}
		rows = append(rows, last)
	}
	if len(rows) > len(c.members)/2 {
		c.notes = c.notes.Warn("%s: %s, so it may be an open group; if so, write it as %d+", c.lines("", rows), reason, c.cells[rows[0]].age)
	}
}
