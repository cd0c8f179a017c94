package read

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/internal/spelt"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

// meaningOf looks the name of a column of people up in the options, then in the vocabulary, then there
// without its bracketed unit.
func (j *job) meaningOf(header string) (vocabulary.Term, bool) {
	if ours, ok := j.chosen(header); ok {
		return vocabulary.Term{Name: ours}, true
	}
	m, ok := vocabulary.Lookup(vocabulary.Person, header)
	if bracket := strings.IndexAny(header, "(["); !ok && bracket > 0 {
		m, ok = vocabulary.Lookup(vocabulary.Person, header[:bracket])
	}
	return m, ok
}

// agesAtDeath are the names that show an age to be that of someone who has died.
var agesAtDeath = []string{"ageatdeath", "deathage", "lifespan"}

// listsPeople tells a header of people from one of counts by year of birth, which has a measure.
func (j *job) listsPeople(names []string) bool {
	has := map[string]bool{}
	for _, name := range names {
		if len(name) > 200 { // prose, or a whole line split at the wrong separator
			continue
		}
		m, known := j.meaningOf(name)
		has[m.Name], has["dead"] = true, has["dead"] || slices.Contains(agesAtDeath, table.Key(name))
		l := j.label(name)
		if !known && l.Measured() && l.Name != vocabulary.Value && l.Rank < vocabulary.WorkedOut && len(name) > 1 || m.Rank == 0 && known && l.Measured() {
			return false
		}
		has["status"] = has["status"] || slices.Contains(statusColumns, table.Key(name))
	}
	if has["birth"] && has["death"] {
		return true
	}
	personal := has["birth"] || has["death"] || has["status"] || has["id"] || has["bound"] || has["entry"]
	// Such names as "place of death" or, beside an id, "number" do not make a table of counts.
	firm := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		l := j.label(name)
		vague := l.Rank >= vocabulary.WorkedOut || l.Name == vocabulary.Value && l.Rank > j.label("count").Rank
		coded := l.HasAge && l.Sex != "" // as F1 may be
		return coded || l.Measured() && (l.Loose && isCount(l.Name) || vague && (has["id"] || has["status"]))
	})
	return (has["dead"] || has["days"] || has["age"] && personal) && !j.listsCounts(firm)
}

// statusColumns are those by which a file itself marks the living.
var statusColumns = []string{"censored", "alive", "event"}

// people is a list of people. A column that the file lacks is nil.
type people struct {
	table        *table.Table
	columns      map[string]int
	status       []int // where each of statusColumns is, or −1
	birth, death []table.Date
	stated, age  []float64
	entry        []float64 // the age from which each was followed
	alive        []bool
	unmarked     []int // the rows without a status that Options.AsOf takes to be alive
}

func (j *job) people(t *table.Table) (frame.Frame, error) {
	p := &people{table: t, columns: map[string]int{}}
	t.TakeUnits()
	if err := t.CheckWidths(); err != nil {
		return frame.Frame{}, err
	}
	for _, step := range []func(*job) error{p.findColumns, p.readDates, p.readStatedAges, p.findAges, p.readEntries, p.check} {
		if err := step(j); err != nil {
			return frame.Frame{}, err
		}
	}
	return p.frame(j)
}

func (p *people) findColumns(j *job) error {
	t := p.table
	meanings := mapped(t.Header, func(name string) vocabulary.Term { m, _ := j.meaningOf(name); return m })
	rivals, names := map[string][]int{}, map[int]string{}
	for column, m := range meanings {
		rivals[m.Name] = append(rivals[m.Name], column)
	}
	for _, name := range []string{"id", "country", "sex", "birth", "death", "age", "days", "entry", "entry_date"} {
		column, err := best(t, rivals[name], func(c int) int { return meanings[c].Rank })
		if err != nil {
			return err
		}
		if column >= 0 {
			if p.columns[name] = column; name != "age" && name != "days" && !strings.HasPrefix(name, "entry") {
				names[column] = name
			}
		}
	}
	p.status = mapped(statusColumns, func(name string) int { return t.Index(name) })
	noteNames(t, names)
	return nil
}

// readStatedAges reads the file's own ages, which stand in where the dates give none. With both
// dates at hand, a column of text such as "110 years, 3 days" is simply passed on.
func (p *people) readStatedAges(*job) error {
	column, ok := p.columns["days"]
	unit := float64(lifetimes.DaysPerYear)
	if !ok {
		column, ok = p.columns["age"]
		unit = 1
	}
	if !ok {
		return nil
	}
	values, err := p.table.Numbers(column)
	if err == nil {
		p.stated = mapped(values[0], func(v float64) float64 { return v / unit })
	} else if p.birth == nil || p.death == nil {
		return err
	}
	return nil
}

func dateAt(dates []table.Date, i int) table.Date {
	if dates == nil {
		return table.Date{}
	}
	return dates[i]
}

// markedDead reports whether a status column says that the person in a row has died.
func (p *people) markedDead(row int) (bool, error) {
	for i, column := range p.status {
		if column < 0 || table.Missing(p.table.Cell(row, column)) {
			continue
		}
		yes, ok := spelt.Yes(p.table.Cell(row, column))
		if !ok {
			return false, p.table.Errorf(row, column, "does not say whether the person is alive, which --as-of "+
				"(Options.AsOf) needs; write %s", spelt.Answers)
		}
		return yes == (statusColumns[i] == "event"), nil
	}
	return false, nil
}

func (p *people) findAges(j *job) error {
	t := p.table
	asOf, _ := table.ParseDate(j.AsOf) // checked already; none is the zero date
	hasStatus := t.Index(statusColumns...) >= 0
	allDead := !hasStatus && t.Index(agesAtDeath...) >= 0
	p.age, p.alive = make([]float64, t.Len()), make([]bool, t.Len())
	var living, undated, roughly, ageless, disputed []int
	for i := range p.age {
		birth, end, stated := dateAt(p.birth, i), dateAt(p.death, i), math.NaN()
		if p.stated != nil {
			stated = p.stated[i]
		}
		dead := end.Year != 0 || p.death == nil || allDead
		if !dead && hasStatus && j.AsOf != "" {
			var err error
			if dead, err = p.markedDead(i); err != nil {
				return err
			} else if !slices.ContainsFunc(p.status, func(column int) bool { return column >= 0 && !table.Missing(t.Cell(i, column)) }) {
				p.unmarked = append(p.unmarked, i)
			}
		}
		if !dead {
			end = asOf
			if !hasStatus {
				p.alive[i], living = true, append(living, i)
			}
		}
		switch p.age[i] = stated; {
		case birth.Full() && end.Full():
			p.age[i] = lifetimes.Record{Birth: birth.Time()}.AgeOn(end.Time())
			if math.Abs(p.age[i]-stated) > 1.01 && !p.alive[i] {
				disputed = append(disputed, i)
			}
		case math.IsNaN(stated) && birth.Year != 0 && end.Year > birth.Year:
			p.age[i], roughly = lifetimes.Record{Birth: birth.Middle()}.AgeOn(end.Middle()), append(roughly, i)
		case math.IsNaN(stated):
			ageless = append(ageless, i)
		default:
			undated = append(undated, i)
		}
	}
	if len(undated)+len(ageless) < t.Len() {
		t.Notes = t.Notes.State("age is the days since birth over 365.25")
	}
	if undated != nil {
		t.Notes = t.Notes.State("%s: without two full dates, age is as the file states it", t.Lines(undated...))
	}
	if roughly != nil {
		t.Notes = t.Notes.Warn("%s: a date gives only the year or the month, so its middle is taken and the age is rough", t.Lines(roughly...))
	}
	if living == nil {
		p.alive = nil
	} else {
		t.Notes = t.Notes.Warn("%s: there is no date of death, so the person is taken to be alive", t.Lines(living...))
	}
	if p.unmarked != nil {
		t.Notes = t.Notes.Warn("%s: there is neither a date of death nor a status, so the person is marked as alive", t.Lines(p.unmarked...))
	}
	if ageless != nil {
		t.Notes = t.Notes.Warn("%s: age is missing for want of two full dates; for the living, give the date when they "+
			"were last seen with --as-of (Options.AsOf)", t.Lines(ageless...))
	}
	if disputed != nil {
		t.Notes = t.Notes.Warn("%s: the stated age is over a year from what the dates give", t.Lines(disputed...))
	}
	return nil
}

// check refuses impossible lives, and warns of people who may be listed twice.
func (p *people) check(*job) error {
	t := p.table
	var backwards, endless, repeated []int
	for i, age := range p.age {
		birth, death := dateAt(p.birth, i), dateAt(p.death, i)
		if age < 0 || death.Year != 0 && death.Year < birth.Year {
			backwards = append(backwards, i)
		} else if age > vocabulary.MaxAge {
			endless = append(endless, i)
		}
	}
	if backwards != nil {
		return fmt.Errorf("%s, %s: death comes before birth, or the age is negative; correct the row or remove it",
			t.Name, t.Lines(backwards...))
	}
	if endless != nil {
		return fmt.Errorf("%s, %s: the age is over %d years; correct the row or remove it", t.Name, t.Lines(endless...), vocabulary.MaxAge)
	}
	if column, ok := p.columns["id"]; ok && !rising(t, column) {
		first := make(map[string]int, t.Len())
		for i := range t.Len() {
			if earlier, seen := first[t.Cell(i, column)]; seen && t.Cell(i, column) != "" {
				repeated = append(repeated, earlier, i)
			} else {
				first[t.Cell(i, column)] = i
			}
		}
	}
	if repeated != nil {
		t.Notes = t.Notes.Warn("%s: the id is a duplicate, so someone may be counted twice", t.Lines(repeated...))
	}
	return nil
}

// rising reports whether each cell of a column comes after the last, as serial numbers do. None can
// then be a duplicate.
func rising(t *table.Table, column int) bool {
	for i := 1; i < t.Len(); i++ {
		if a, b := t.Cell(i-1, column), t.Cell(i, column); len(a) > len(b) || len(a) == len(b) && a >= b {
			return false
		}
	}
	return true
}
