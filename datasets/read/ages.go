package read

import (
	"math"
	"slices"

	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// settleAges makes each schedule's age groups follow one another. Offices give single ages beside their
// sums, and open groups that start at one age in some years and at another in others.
func (c *counts) settleAges() {
	for _, m := range c.numbers {
		m.values, m.origins = m.values[:len(c.cells)], m.origins[:len(c.cells)]
	}
	var dropped, sums, inside, overlapping []int
	for _, rows := range c.members {
		if len(rows) == 0 {
			continue
		}
		c.placeOpen(rows)
		if !c.overlap(rows) {
			continue
		}
		slices.SortFunc(rows, func(a, b int32) int {
			return int(c.cells[a].age-c.cells[b].age)<<16 + int(c.cells[b].width-c.cells[a].width)
		})
		filled := slices.DeleteFunc(slices.Clone(rows), c.empty)
		var taken []int32
		for k, row := range filled {
			switch last := len(taken) - 1; {
			case c.divided(row, filled[k+1:]):
				sums = append(sums, int(row))
			case last >= 0 && c.end(row) <= c.end(taken[last]) && (c.cells[row].age == c.cells[taken[last]].age ||
				len(inside) > 0 && c.cells[inside[len(inside)-1]].schedule == c.cells[row].schedule):
				inside = append(inside, int(row))
			default:
				if last >= 0 && int(c.cells[row].age) < c.end(taken[last]) {
					overlapping = append(overlapping, int(row))
				}
				taken = append(taken, row)
			}
		}
		for _, row := range slices.Backward(rows) { // an empty cell stays if it fills a gap, the narrowest first
			if !c.empty(row) {
				continue
			} else if slices.ContainsFunc(taken, func(other int32) bool { return c.meet(row, other) }) {
				dropped = append(dropped, int(row))
			} else {
				taken = append(taken, row)
			}
		}
	}
	if sums != nil {
		c.notes = c.notes.State("left out as sums of narrower age groups: %s", c.lines("", sums))
	}
	if inside != nil {
		c.notes = c.notes.Warn("%s: these ages are only part of a wider group, which is taken instead, first at %s",
			c.lines("", inside), c.cellName(inside[0]))
	}
	if overlapping != nil {
		c.notes = c.notes.Warn("%s: age groups overlap, first at %s, so some people are counted twice",
			c.lines("", overlapping), c.cellName(overlapping[0]))
	}
	c.remove(slices.Concat(dropped, sums, inside))
}

// placeOpen starts an open group that does not state its age after the last group that has a number.
func (c *counts) placeOpen(rows []int32) {
	last := &c.cells[rows[len(rows)-1]]
	if last.age != vocabulary.Unstated {
		return
	}
	start, listed := 0, 0
	for _, row := range rows {
		if c.cells[row].width != open {
			if listed = max(listed, c.end(row)); !c.empty(row) {
				start = max(start, c.end(row))
			}
		}
	}
	if start == 0 {
		start = listed
	}
	last.age = int16(start)
	c.notes = c.notes.State("the open group starts after the last age that has a number, which may differ from year to year")
}

// end is the age at which a row's group ends.
func (c *counts) end(row int32) int { return min(int(c.cells[row].age)+int(c.cells[row].width), open) }

func (c *counts) meet(a, b int32) bool {
	return int(c.cells[a].age) < c.end(b) && int(c.cells[b].age) < c.end(a)
}

func (c *counts) overlap(rows []int32) bool {
	for k := 1; k < len(rows); k++ {
		if int(c.cells[rows[k]].age) < c.end(rows[k-1]) {
			return true
		}
	}
	return false
}

func (c *counts) empty(row int32) bool {
	for _, m := range c.numbers {
		if !math.IsNaN(m.values[row]) {
			return false
		}
	}
	return true
}

// divided reports whether narrower groups among the following rows cover all of a row's.
func (c *counts) divided(row int32, following []int32) bool {
	reached := int(c.cells[row].age)
	for _, other := range following {
		if int(c.cells[other].age) <= reached && c.end(other) <= c.end(row) {
			reached = max(reached, c.end(other))
		}
	}
	return reached == c.end(row)
}

// remove takes rows out, and keeps the order of the rest.
func (c *counts) remove(rows []int) {
	if len(rows) == 0 {
		return
	}
	moved := make([]int32, len(c.cells))
	for _, row := range rows {
		moved[row] = -1
	}
	n := 0
	for row := range c.cells {
		if moved[row] < 0 {
			continue
		}
		for _, m := range c.numbers {
			m.values[n], m.origins[n] = m.values[row], m.origins[row]
		}
		c.cells[n], moved[row] = c.cells[row], int32(n)
		n++
	}
	c.cells = c.cells[:n]
	for _, m := range c.numbers {
		m.values, m.origins = m.values[:n], m.origins[:n]
	}
	for id, members := range c.members {
		c.members[id] = slices.DeleteFunc(mapped(members, func(row int32) int32 { return moved[row] }), func(row int32) bool { return row < 0 })
	}
}

// following gives for each row that of the next age group, or −1 if there is none.
func (c *counts) following() []int32 {
	next := slices.Repeat([]int32{-1}, len(c.cells))
	for _, rows := range c.members {
		for k := 1; k < len(rows); k++ {
			if int(c.cells[rows[k]].age) == c.end(rows[k-1]) {
				next[rows[k-1]] = rows[k]
			}
		}
	}
	return next
}
