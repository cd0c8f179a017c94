package lifetimes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lexis/lexis/internal/spelt"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// FromFrame reads a table with a row for each person. It needs age, or both birth and death.
//
//	age               exact age in years at death, or when last seen
//	birth, death      dates such as 1897-08-02; a bare year of death is taken as 1 July
//	censored          true or 1 for someone alive at that age (or alive, or event with the opposite sense)
//	age_upper         for a death known only to fall after age and by this age
//	ltrunc, rtrunc    the ages between which the death would have been listed; either may be missing
//	entry_age         the age at which someone came under observation; it serves as ltrunc if there is none
//	ltrunc2, rtrunc2  a second, later window
//	id, country, sex, cohort
//
// Other columns become traits. If the list covers certain years of death, [Records.DiedBetween]
// works out the windows.
func FromFrame(t frame.Table) (Records, error) {
	f := frame.From(t)
	if f.Err != nil {
		return Records{}, fmt.Errorf("lifetimes: %w", f.Err)
	}
	if !f.Has("age") && (!f.Has("birth") || !f.Has("death")) {
		return Records{}, fmt.Errorf("lifetimes: a list of people needs the column age, or birth and death; "+
			"this table has %s", strings.Join(f.Names(), ", "))
	}
	if f.Has("deaths") || f.Has("exposure") || f.Has("mx") {
		return Records{}, errors.New("lifetimes: this table holds counts or rates by age, not a row for each " +
			"person; read it with surface.FromFrame")
	}
	r := Records{People: make([]Record, f.Nrow()), Notes: f.Notes}
	table := cells{}
	for _, name := range f.Names() {
		var err error
		if table[name], err = f.Strings(name); err != nil {
			return Records{}, fmt.Errorf("lifetimes: %w", err)
		}
	}
	if f.Has("entry_age") && !f.Has("ltrunc") {
		table["ltrunc"], r.Notes = table["entry_age"], r.Notes.State("people enter late, and are at risk from their entry_age")
	}
	whole, undated := true, 0
	for i := range r.People {
		p, err := table.record(i)
		if err != nil {
			return Records{}, fmt.Errorf("lifetimes: row %d: %w", i+1, err)
		}
		r.People[i], whole = p, whole && p.Age == math.Trunc(p.Age) && !p.Censored()
		if f.Has("death") && p.Death.IsZero() && !p.Censored() {
			undated++
		}
	}
	if whole && r.Len() >= 10 {
		r.Notes = r.Notes.Warn("every age is a whole number and is taken as exact; if these are ages last " +
			"birthday, add a column age_upper of age + 1")
	}
	if undated > 0 {
		r.Notes = r.Notes.Warn("%d records have no date of death and are taken as deaths; mark the living in a "+
			"column censored", undated)
	}
	return r, r.Check()
}

var ownColumns = []string{"id", "country", "sex", "cohort", "age", "birth", "death", "censored", "alive", "event",
	"age_upper", "ltrunc", "rtrunc", "ltrunc2", "rtrunc2"}

// cells are a table's text by column.
type cells map[string][]string

// row reads one row of cells and keeps the first mistake.
type row struct {
	cells cells
	index int
	err   error
}

func (c cells) record(i int) (Record, error) {
	r := row{cells: c, index: i}
	p := Record{ID: r.text("id"), Country: r.text("country"), Sex: r.sex(), Upper: r.number("age_upper", 0)}
	var birthYearOnly bool
	p.Birth, birthYearOnly = r.date("birth")
	p.Death, p.YearOnly = r.date("death")
	if p.Cohort = int(r.number("cohort", 0)); p.Cohort == 0 && !p.Birth.IsZero() {
		p.Cohort = p.Birth.Year()
	}
	if birthYearOnly {
		p.Birth = time.Time{}
	}
	if r.flag("censored", false) || r.flag("alive", false) || !r.flag("event", true) {
		p.Upper = cmp.Or(p.Upper, math.Inf(1))
	}
	if p.Age = r.number("age", math.NaN()); math.IsNaN(p.Age) && r.err == nil {
		if p.Birth.IsZero() || p.Death.IsZero() || p.YearOnly {
			return p, errors.New("there is no age, nor full dates of birth and death; for someone alive give " +
				"the age when last seen and mark the row in a column censored")
		}
		p.Age = yearsBetween(p.Birth, p.Death)
	}
	for _, n := range []string{"", "2"} {
		if r.text("ltrunc"+n) != "" || r.text("rtrunc"+n) != "" {
			p.Windows = append(p.Windows, Window{r.number("ltrunc"+n, 0), r.number("rtrunc"+n, math.Inf(1))})
		}
	}
	for name := range c {
		if !slices.Contains(ownColumns, name) {
			if p.Traits == nil {
				p.Traits = map[string]string{}
			}
			p.Traits[name] = r.text(name)
		}
	}
	return p, r.err
}

func (r *row) text(column string) string {
	if r.cells[column] == nil {
		return ""
	}
	text := strings.TrimSpace(r.cells[column][r.index])
	if text == "NA" || text == "." {
		return ""
	}
	return text
}

func (r *row) reject(column, want string) {
	if r.err == nil {
		r.err = fmt.Errorf("column %s has %q; give %s", column, r.text(column), want)
	}
}

func (r *row) number(column string, missing float64) float64 {
	if r.text(column) == "" {
		return missing
	}
	v, err := strconv.ParseFloat(r.text(column), 64)
	if err != nil {
		r.reject(column, "a number")
	}
	return v
}

func (r *row) flag(column string, missing bool) bool {
	if spelt.Missing(r.text(column)) {
		return missing
	}
	yes, ok := spelt.Yes(r.text(column))
	if !ok {
		r.reject(column, spelt.Answers)
	}
	return yes
}

func (r *row) sex() surface.Sex {
	switch text := strings.ToLower(r.text("sex")); text {
	case "f":
		return surface.Female
	case "m":
		return surface.Male
	default:
		return surface.Sex(text)
	}
}

func (r *row) date(column string) (date time.Time, yearOnly bool) {
	text := r.text(column)
	if text == "" {
		return time.Time{}, false
	}
	if yearOnly = len(text) == len("2006"); yearOnly {
		text += "-07-01"
	}
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		r.reject(column, "a date such as 1897-08-02")
	}
	return date, yearOnly
}
