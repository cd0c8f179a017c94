package read

import (
	"cmp"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// inferFunctions names the columns of a life table whose words we do not know, or know only in part, by the
// identities that their numbers obey. One column must be the survivors, and at least one more must follow from it.
func (h *header) inferFunctions() {
	bySlot := map[slot][]int{}
	for column, c := range h.columns {
		if c.measured() || c.Name == "" {
			bySlot[c.slot] = append(bySlot[c.slot], column)
		}
	}
	for _, columns := range bySlot {
		if len(columns) < 2 || h.find("age") < 0 || !slices.ContainsFunc(columns, h.unsure) {
			continue
		}
		var most map[int]function
		for _, mark := range []byte{'.', ','} {
			if found := h.functionsAmong(columns, mark); len(found) > max(len(most), 1) {
				most = found
			}
		}
		for _, column := range columns {
			f, found := most[column]
			taken := slices.ContainsFunc(columns, func(other int) bool { return h.columns[other].Name == f.name && !h.unsure(other) })
			if c := &h.columns[column]; found && h.unsure(column) && !taken {
				c.shown, c.loose, c.unit.Per = c.Name != f.name, false, f.per
				c.Term = vocabulary.Term{Name: f.name, Rank: vocabulary.WorkedOut}
			}
		}
	}
}

// inferStacked does the same for the labels of a column that may name each row's measure, by setting the
// numbers of the first population side by side.
func (p *part) inferStacked(column int, labels []string) {
	const mostLabels, mostRows = 20, 100_000
	t := p.table
	value := slices.IndexFunc(p.columns, heading.measured)
	if len(labels) < 2 || len(labels) > mostLabels || !p.has("age") || table.IsNumber(labels[0]) {
		return
	}
	var body [][]string
	var first []string
	rowOf, last := map[string][]string{}, make([]string, len(p.columns))
	for i := range min(t.Len(), mostRows) {
		for k := range last {
			last[k] = cmp.Or(t.Cell(i, k), last[k]) // a label may hold until the next
		}
		age, at := last[p.keys["age"]], slices.Index(labels, last[column])
		if at < 0 || t.Cell(i, value) == "" || !p.label(age).HasAge {
			continue
		} else if first == nil {
			first = slices.Clone(last)
		}
		if slices.ContainsFunc([]string{"country", "sex", "year"}, func(key string) bool { return p.has(key) && last[p.keys[key]] != first[p.keys[key]] }) {
			continue
		} else if rowOf[age] == nil {
			rowOf[age] = append([]string{age}, make([]string, len(labels))...)
			body = append(body, rowOf[age])
		}
		rowOf[age][at+1] = cmp.Or(rowOf[age][at+1], t.Cell(i, value))
	}
	for k, c := range p.header([][]string{append([]string{"age"}, labels...)}, body).columns[1:] {
		if c.shown && c.named() {
			p.labels[labels[k]] = vocabulary.Label{Term: c.Term, Unit: c.unit}
			t.Notes = t.Notes.State("by the identities of a life table, %s is %s", table.Quote(labels[k]), c.Name)
		}
	}
}

func (h *header) unsure(column int) bool {
	c := h.columns[column]
	initial := c.Rank > 0 && c.count() && slices.ContainsFunc(c.cells, func(cell string) bool { return cell == "d" || cell == "e" })
	return initial || c.Name == "" || c.Name == vocabulary.Value || c.symbol == "" && (c.loose || c.Rank >= inherited)
}

// A function is a column of a life table, with the base of its rates if they have one.
type function struct {
	name string
	per  float64
}

// firstSchedule gives the rows that have the keys of the first, and their ages, for as long as these rise.
func (h *header) firstSchedule() (rows [][]string, ages []float64) {
	age := h.find("age")
	for _, row := range h.body {
		l, same := h.label(cellOf(row, age)), true
		for column, c := range h.columns {
			if cell := cellOf(row, column); rows != nil && cell != "" && (c.Name == "sex" || c.Name == "year" || c.Name == "country") {
				same = same && cell == cellOf(rows[0], column)
			}
		}
		if n := len(ages); !l.HasAge || !same {
			continue
		} else if n > 0 && (float64(l.Age.First) <= ages[n-1] || n > 2 && float64(l.Age.First)-ages[n-1] > 1.25*(ages[n-1]-ages[n-2])) {
			break
		}
		rows, ages = append(rows, row), append(ages, float64(l.Age.First))
	}
	return rows, ages
}

// functionsAmong finds the survivors among columns read with a decimal mark, and what follows from them.
func (h *header) functionsAmong(columns []int, mark byte) map[int]function {
	const fewest = 8
	rows, ages := h.firstSchedule()
	numbers := func(column int) []float64 {
		return mapped(rows, func(row []string) float64 { return table.Number(cellOf(row, column), mark) })
	}
	for _, first := range columns {
		lx := numbers(first)
		if len(lx) < fewest || h.columns[first].Name != "lx" && (!h.unsure(first) || !survivorlike(lx)) {
			continue
		}
		found := map[int]function{first: {name: "lx"}}
		for _, column := range columns {
			if f := (survivors{ages, lx}).explain(numbers(column)); column != first && f.name != "" {
				found[column] = f
			}
		}
		return found
	}
	return nil
}

// survivorlike reports whether numbers start at a power of ten and fall from there.
func survivorlike(values []float64) bool {
	power := math.Log10(values[0])
	return power >= 0 && math.Abs(power-math.Round(power)) < 1e-9 && values[1] < values[0] &&
		slices.IsSortedFunc(values, func(a, b float64) int { return int(math.Copysign(1, b-a)) })
}

// survivors are lx at rising ages.
type survivors struct{ ages, lx []float64 }

func (s survivors) dying(i int) float64 { return s.lx[i] - s.lx[i+1] }
func (s survivors) width(i int) float64 { return s.ages[i+1] - s.ages[i] }
func (s survivors) lived(i int) float64 { return s.width(i) * (s.lx[i] + s.lx[i+1]) / 2 }

// explain gives the one function that a column can be, or none.
func (s survivors) explain(v []float64) function {
	step, l := resolution(v), resolution(s.lx)
	// misfit sums the errors, from the second age on, since infants die early in their year. It is infinite
	// if many ages, or all together, are further off than rounding and a share of the deaths allow.
	misfit := func(got, want, rounding func(i int) float64, share float64) float64 {
		var sum, net, deaths float64
		off, n := 0, len(v)-2
		for i := 1; i <= n; i++ {
			e := got(i) - want(i)
			if !(math.Abs(e) <= rounding(i)+share*s.width(i)*s.dying(i)) {
				off++
			}
			sum, net, deaths = sum+math.Abs(e), net+e, deaths+s.width(i)*s.dying(i)
		}
		if off > n/10 || !(math.Abs(net) <= (share+0.02)*deaths+min(rounding(1), deaths)) {
			return math.Inf(1)
		}
		return sum
	}
	fits := func(got, want, rounding func(i int) float64, share float64) bool {
		return !math.IsInf(misfit(got, want, rounding, share), 1)
	}
	years := func(i int) float64 { return step + l*s.width(i) }
	var found []function
	if fits(func(i int) float64 { return v[i] }, s.dying, func(int) float64 { return step + l }, 0) {
		found = append(found, function{name: "dx"})
	}
	if fits(func(i int) float64 { return v[i] }, s.lived, years, 0.2) {
		found = append(found, function{name: "Lx"})
	}
	if fits(func(i int) float64 { return v[i] - v[i+1] }, s.lived, years, 0.2) {
		found = append(found, function{name: "Tx"})
	}
	if step < 1 && fits(func(i int) float64 { return v[i]*s.lx[i] - v[i+1]*s.lx[i+1] }, s.lived,
		func(i int) float64 { return step*s.lx[i] + l*v[i] }, 0.2) {
		found = append(found, function{name: "ex"})
	}
	for _, per := range []float64{0, 1e2, 1e3, 1e4, 1e5} {
		base := max(per, 1)
		rounding := func(i int) float64 { return l + step/base*s.lx[i]*s.width(i) }
		q := misfit(func(i int) float64 { return v[i] / base * s.lx[i] }, s.dying, rounding, 0.001)
		m := misfit(func(i int) float64 { return v[i] / base * s.lived(i) }, s.dying, rounding, 0.005)
		if q < m/2 {
			found = append(found, function{"qx", per})
		} else if m < q/2 {
			found = append(found, function{"mx", per})
		} else if !math.IsInf(q, 1) {
			return function{} // at young ages the two are alike
		}
	}
	if len(found) != 1 {
		return function{}
	}
	return found[0]
}
