package read

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/internal/plausible"
)

// reconcile holds the columns to the identities between them: dx = lx·qx = l(x) − l(x+n), ex = Tx/lx, and
// mx = deaths/exposure. These show what a name or a unit left open, and which cell is wrong.
func (c *counts) reconcile() error {
	dying := c.dying()
	c.findDx(dying)
	c.findQx(dying)
	if err := c.findBase("qx", "the survivors", func(row int) float64 { return at(dying, row) / at(c.of("lx"), row) }); err != nil {
		return err
	}
	deaths, people, qx, basis := c.of("deaths"), c.of("exposure"), c.of("qx"), "the deaths and the exposure"
	if people == nil {
		people = c.of("population")
	}
	rate := func(row int) float64 { return at(deaths, row) / at(people, row) }
	if deaths == nil || people == nil {
		basis, rate = "qx", c.hazard("qx")
		if lx := c.of("lx"); qx == nil && lx != nil {
			basis, rate = "the survivors", func(row int) float64 { return -math.Log1p(-dying[row]/lx[row]) / c.width(row) }
		}
		if len(qx) > 0 && slices.Max(slices.DeleteFunc(append(slices.Clone(qx), 0), math.IsNaN)) > 1 && c.of("lx") == nil {
			rate = func(int) float64 { return nan } // qx has no base yet either
		}
	}
	if err := c.findBase("mx", basis, rate); err != nil {
		return err
	}
	c.settleLastGroups()
	c.checkLifeTable(dying)
	return nil
}

func at(values []float64, row int) float64 {
	if values == nil {
		return nan
	}
	return values[row]
}

// dying gives l(x) − l(x+n) for each row, or nil without lx.
func (c *counts) dying() []float64 {
	lx := c.of("lx")
	if lx == nil {
		return nil
	}
	dying := make([]float64, len(lx))
	for row, next := range c.following() {
		if dying[row] = nan; next >= 0 {
			dying[row] = lx[row] - lx[next]
		}
	}
	return dying
}

// ratio is the median of a measure over what other columns imply, where both are positive.
func ratio(values []float64, implied func(row int) float64) float64 {
	const enough = 2000
	var ratios []float64
	for row := 0; row < len(values); row += 1 + len(values)/enough {
		if r := values[row] / implied(row); r > 0 && !math.IsInf(r, 0) {
			ratios = append(ratios, r)
		}
	}
	return median(ratios)
}

// findDx knows a life table's deaths from observed ones, whatever they are called.
func (c *counts) findDx(dying []float64) {
	deaths := c.of("deaths")
	if deaths == nil || c.of("dx") != nil || c.of("exposure") != nil || c.of("population") != nil {
		return
	}
	radix := !slices.ContainsFunc(c.members, func(rows []int32) bool {
		sum := 0.0
		for _, row := range rows {
			sum += deaths[row]
		}
		return len(rows) < 10 || !(math.Abs(sum-1e5) < 20)
	})
	off := math.Log10(ratio(deaths, func(row int) float64 { return at(dying, row) }))
	if math.Abs(math.Remainder(off, 3)) < 0.01 { // if by a factor of 1,000, a later check says so
		c.notes = c.notes.State("the deaths are those of the life table, the differences of lx, and are called dx")
	} else if radix {
		c.notes = c.notes.Warn("the deaths add up to 100,000, so they are taken for those of a life table and called dx")
	} else {
		return
	}
	c.numbers["dx"] = c.numbers["deaths"]
	delete(c.numbers, "deaths")
}

// findQx knows a "mortality rate" that is a probability, as actuaries and Japanese tables have it.
func (c *counts) findQx(dying []float64) {
	rates, lx := c.of("mx"), c.of("lx")
	if rates == nil || lx == nil || c.of("qx") != nil {
		return
	}
	var offQ, offM float64
	for row, rate := range rates {
		if q := dying[row] / lx[row]; q > 0.01 && q < 1 && lx[row] > lx[0]/100 && rate < 1 {
			offQ, offM = offQ+math.Abs(rate-q), offM+math.Abs(rate+math.Log1p(-q)/c.width(row))
		}
	}
	if offQ < offM/3 {
		c.numbers["qx"], c.notes = c.numbers["mx"], c.notes.State("the rates of mortality equal dx/lx, so they are probabilities, and are called qx")
		delete(c.numbers, "mx")
	}
}

// findBase divides rates by the power of ten that other columns show them to be given per.
func (c *counts) findBase(name, basis string, implied func(row int) float64) error {
	m := c.numbers[name]
	if m == nil {
		return nil
	}
	off := math.Log10(ratio(m.values, implied))
	power := math.Round(off)
	switch {
	case math.IsNaN(off):
	case math.Abs(off) < 0.3:
		m.based = true
	case c.Per != 0 && math.Abs(off+math.Log10(c.Per)) < 0.1:
		return fmt.Errorf("%s: %s agrees with %s as it stands; leave out --per (Options.Per)", c.place(), name, basis)
	case power >= 2 && math.Abs(off-power) < 0.1 && !m.based && c.tooHigh(name) != nil:
		for row := range m.values {
			m.values[row] /= math.Pow10(int(power))
		}
		m.based, c.notes = true, c.notes.State("%s is given per %.0f, to judge by %s, and is divided by that", name, math.Pow10(int(power)), basis)
	default:
		m.based, c.notes = true, c.notes.Warn("%s is about %.3g times what follows from %s; check the units and names of these columns",
			name, math.Pow(10, off), basis)
	}
	return nil
}

// settleLastGroups mends what is known of the end of a life table.
func (c *counts) settleLastGroups() {
	qx, ex := c.of("qx"), c.of("ex")
	if qx == nil {
		return
	}
	var opened []int
	for _, rows := range c.members {
		if n := len(rows); n > 0 && qx[rows[n-1]] == 1 && at(ex, int(rows[n-1])) > c.width(int(rows[n-1])) {
			c.cells[rows[n-1]].width, opened = open, append(opened, int(rows[n-1]))
		}
	}
	if opened != nil {
		c.notes = c.notes.State("%s: all die in this group, and live on beyond its width, so it is open", c.lines("qx", opened))
	}
	// A spreadsheet that takes points for thousands spoils only the numbers from 1 up: 1.00000 becomes 100.000.
	if high := c.tooHigh("qx"); high != nil && len(high) < len(qx)/2 && !slices.ContainsFunc(high, func(row int) bool { return c.cells[row].width != open }) {
		c.notes = c.notes.Warn("%s: qx is %v at %s, but in an open group it is 1, and is taken as that", c.lines("qx", high), qx[high[0]], c.cellName(high[0]))
		for _, row := range high {
			qx[row] = 1
		}
	}
}

// checkLifeTable warns of cells that break an identity by more than rounding can.
func (c *counts) checkLifeTable(dying []float64) {
	lx, dx, qx, tx, ex := c.of("lx"), c.of("dx"), c.of("qx"), c.of("Tx"), c.of("ex")
	if lx == nil {
		return
	}
	l, d, q, t, e := resolution(lx), resolution(dx), resolution(qx), resolution(tx), resolution(ex)
	differ := func(a, b, rounding float64) bool { return math.Abs(a-b) > rounding+0.02*math.Abs(b) }
	const way = "; check the cell, and the names of the columns"
	c.warn("lx", func(row int) bool { return dying[row] < 0 }, "lx rises after CELL, which survivors cannot"+way)
	c.warn("dx", func(row int) bool { return differ(at(dx, row), dying[row], 2*l+d) }, "dx is not the fall in lx, first at CELL"+way)
	c.warn("qx", func(row int) bool { return at(qx, row) <= 1 && differ(qx[row]*lx[row], dying[row], 2*l+q*lx[row]) },
		"lx·qx is not the fall in lx, first at CELL"+way)
	c.warn("ex", func(row int) bool { return differ(at(ex, row)*lx[row], at(tx, row), l*(at(ex, row)+1)+e*lx[row]+t) },
		"ex is not Tx/lx, first at CELL"+way)
	if mx, lived := c.of("mx"), c.of("Lx"); mx != nil {
		m := resolution(mx)
		c.warn("mx", func(row int) bool {
			return differ(mx[row]*at(lived, row), at(dx, row), d+l*(1+mx[row])+m*at(lived, row)) ||
				plausible.High(vocabulary.MaxAge, mx[row], nan) && at(qx, row) <= 1
		}, "mx is not dx/Lx, first at CELL"+way)
	}
}

// resolution is the last decimal place to which numbers are given.
func resolution(values []float64) float64 {
	step := 1.0
	for _, v := range values {
		for step > 1e-9 && math.Abs(v/step-math.Round(v/step)) > 1e-3 {
			step /= 10
		}
	}
	return step
}
