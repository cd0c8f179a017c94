package read

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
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
	// A handful of people can give any rate, but not over much of a table.
	if rows := c.tooHigh("mx"); len(rows) > len(c.cells)/5 && c.Per == 0 {
		problems = append(problems, fmt.Sprintf("%s: mx is too high for a rate per person-year; %s", c.lines("mx", rows), c.remedy("mx", rows)))
	}
	if problems != nil {
		return errors.New(c.place() + ", " + strings.Join(problems, "\n  and "))
	}
	return nil
}

// tooHigh gives the rows whose mx or qx cannot be per person.
func (c *counts) tooHigh(name string) []int {
	values := c.of(name)
	if values == nil {
		return nil
	}
	return c.rowsWhere(func(row int) bool {
		return values[row] > 1 && (name == "qx" || c.cells[row].age < 95 || values[row] > 20)
	})
}

// likeSurvivors reports whether a measure starts at a power of ten and falls from there, as lx does.
func (c *counts) likeSurvivors(name string) bool {
	values, rows := c.of(name), c.members[0]
	if values == nil || len(rows) < 3 {
		return false
	}
	power := math.Log10(values[rows[0]])
	return power >= 0 && math.Abs(power-math.Round(power)) < 1e-9 && values[rows[1]] < values[rows[0]] &&
		slices.IsSortedFunc(rows, func(a, b int32) int { return int(math.Copysign(1, values[b]-values[a])) })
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
		if people := c.of(name); people != nil && ratio(deaths, func(row int) float64 { return people[row] }) > 2 {
			c.notes = c.notes.Warn("deaths are mostly several times the %s; check that the columns are not swapped, and their units", name)
		}
	}
	if mx := c.of("mx"); mx != nil && c.of("lx") == nil {
		c.warn("mx", func(row int) bool { return mx[row] > 1 && c.cells[row].age < 80 && !(at(exposure, row) < 100) },
			"mx is above 1 at CELL; check the cell, and whether the rates are per 1,000 or the like")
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
	c.warnOfOpenGroups(population)
}

const agesReached = "the ages are those reached in the year, so people are on average half a year younger, and life " +
	"expectancy from these numbers is half a year too high; read.Surface converts probabilities to completed ages"

// warnOfOpenGroups knows a last group of old people by its being larger than the one before.
func (c *counts) warnOfOpenGroups(population []float64) {
	var rows []int
	for _, members := range c.members {
		if n := len(members); n > 10 && population != nil {
			last, before := members[n-1], members[n-2]
			if c.cells[last].age >= 85 && c.cells[last].width == c.cells[before].width && population[last] > 1.2*population[before]+50 {
				rows = append(rows, int(last))
			}
		}
	}
	if len(rows) > len(c.members)/2 {
		c.notes = c.notes.Warn("%s: there are more people at the last age than at the one before, so it may be an open "+
			"group; if so, write it as %d+", c.lines("population", rows), c.cells[rows[0]].age)
	}
}
