package lifetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Series is one population's tables, in order of year.
type Series []*Table

var (
	errNoTables = errors.New("lifetable: there are no tables; check the years asked for")
	errNoData   = errors.New("no data")
)

// Period builds a table for each calendar year. A year that gives none is left out with a warning.
func Period(s *surface.Surface, opts *Options) (Series, error) { return maker(New).periods(s, opts) }

func (table maker) periods(s *surface.Surface, opts *Options) (Series, error) {
	if err := s.Check(surface.Periods); err != nil {
		return nil, err
	}
	return each(surface.Span(s.FirstYear(), s.LastYear()), func(year int) (*Table, error) { return table(s.Period(year), opts) })
}

// Cohort builds a table for each year of birth that s follows from its first age to 99, or to its
// last age if that is lower. For tables from 65 on, pass s.Ages(65, 110).
func Cohort(s *surface.Surface, opts *Options) (Series, error) { return maker(New).cohorts(s, opts) }

func (table maker) cohorts(s *surface.Surface, opts *Options) (Series, error) {
	s = s.ByCohort()
	if err := s.Check(); err != nil {
		return nil, err
	}
	ages := s.Grid().Ages
	first, last := ages[0], max(ages[0], min(ages[len(ages)-1], 99))
	seen := func(age, born int) bool { return !math.IsNaN(s.Rate(age, born)) || !math.IsNaN(s.Deaths(age, born)) }
	cohorts := slices.DeleteFunc(surface.Span(s.FirstYear(), s.LastYear()), func(born int) bool {
		return !seen(first, born) || !seen(last, born)
	})
	if len(cohorts) == 0 {
		return nil, fmt.Errorf("lifetable: no cohort of %v is followed from age %d to %d; "+
			"start at a later age with Ages, or add forecast years", s.Identity, first, last)
	}
	return each(cohorts, func(born int) (*Table, error) { return table(s.Cohort(born), opts) })
}

func each(years []int, table func(year int) (*Table, error)) (Series, error) {
	var (
		tables         Series
		empty, failed  []int
		absence, cause error
	)
	for _, year := range years {
		switch t, err := table(year); {
		case err == nil:
			tables = append(tables, t)
		case errors.Is(err, errNoData):
			empty, absence = append(empty, year), cmp.Or(absence, err)
		default:
			failed, cause = append(failed, year), cmp.Or(cause, err)
		}
	}
	if len(tables) == 0 {
		return nil, cmp.Or(cause, absence)
	}
	if empty != nil {
		tables.warnBeside(empty, "%v has no data for %s", tables[0].Identity, runs(empty))
	}
	if failed != nil {
		tables.warnBeside(failed, "%d of the years %d-%d have no life table (%v)", len(failed), failed[0], failed[len(failed)-1], cause)
	}
	return tables, nil
}

// warnBeside gives a warning only to the tables beside the missing years, so that it leaves with them.
func (s Series) warnBeside(missing []int, format string, args ...any) {
	warning := meta.Notes{}.Warn(format, args...)
	for _, year := range missing {
		next, _ := slices.BinarySearchFunc(s, year, func(t *Table, year int) int { return t.Year - year })
		for _, t := range s[max(next-1, 0):min(next+1, len(s))] {
			t.Notes = t.Notes.With(warning)
		}
	}
}

// runs writes rising years like "1914-1918, 1940", and counts those after the fifth run.
func runs(years []int) string {
	var parts []string
	for len(years) > 0 {
		if len(parts) == 5 {
			return fmt.Sprintf("%s and %d more", strings.Join(parts, ", "), len(years))
		}
		n, part := 1, fmt.Sprint(years[0])
		for ; n < len(years) && years[n] == years[0]+n; n++ {
			part = fmt.Sprintf("%d-%d", years[0], years[n])
		}
		parts, years = append(parts, part), years[n:]
	}
	return strings.Join(parts, ", ")
}

// Year is the table of one year, or of one cohort on the Cohort axis.
func (s Series) Year(year int) (*Table, error) {
	if len(s) == 0 {
		return nil, errNoTables
	}
	if one := s.Years(year, year); len(one) > 0 {
		return one[0], nil
	}
	return nil, fmt.Errorf("lifetable: %v has no table for %s %d; the tables run from %d to %d",
		s[0].Identity, s[0].Axis, year, s[0].Year, s[len(s)-1].Year)
}

// Years keeps the tables from first to last, both included.
func (s Series) Years(first, last int) Series {
	return slices.DeleteFunc(slices.Clone(s), func(t *Table) bool { return t.Year < first || t.Year > last })
}

// Since keeps the tables from first on.
func (s Series) Since(first int) Series { return s.Years(first, math.MaxInt) }

// Until keeps the tables up to and including last.
func (s Series) Until(last int) Series { return s.Years(math.MinInt, last) }

// Notes joins the notes of all the tables.
func (s Series) Notes() meta.Notes {
	var notes meta.Notes
	for _, t := range s {
		notes = notes.With(t.Notes)
	}
	return notes
}

// Frame stacks the tables, with the columns of [Table.Frame].
func (s Series) Frame() frame.Frame {
	var years, ages []int
	var widths []float64
	var values [len(columnNames)][]float64
	for _, t := range s {
		for i, age := range t.Age {
			years, ages, widths = append(years, t.Year), append(ages, age), append(widths, width(t.Age, i))
		}
		for j, column := range t.columns() {
			values[j] = append(values[j], *column...)
		}
	}
	columns := []series.Series{frame.Column("age", ages), frame.Column("age_width", widths)}
	for j, name := range columnNames {
		columns = append(columns, frame.Column(name, values[j]))
	}
	return s.label(years, frame.New(columns...))
}

// label puts the columns country, sex and year (or cohort) before those of f.
func (s Series) label(years []int, f frame.Frame) frame.Frame {
	if len(s) == 0 {
		return frame.Failed(errNoTables)
	}
	if axis := s[0].Axis.String(); s[0].Year != 0 {
		f = f.With(frame.Column(axis, years)).Select(append([]string{axis}, f.Names()...)...)
	}
	return s[0].Tag(f).Noted(s.Notes())
}

// Measure has a row for each table, with one number in the named column:
//
//	tables.Measure("mode", (*lifetable.Table).ModalAge)
func (s Series) Measure(column string, measure func(*Table) float64) frame.Frame {
	years, values := make([]int, len(s)), make([]float64, len(s))
	for i, t := range s {
		years[i], values[i] = t.Year, measure(t)
	}
	return s.label(years, frame.New(frame.Column(column, values)))
}

// Expectancy has a row for each table, with the remaining life expectancy at an age in column ex.
func (s Series) Expectancy(age int) frame.Frame {
	if len(s) > 0 {
		if err := checkAge(s[0].Age, age); err != nil {
			return frame.Failed(err)
		}
	}
	return s.Measure("ex", func(t *Table) float64 { return t.Expectancy(age) }).Labelled("ex", expectancyLabel(age))
}

func checkAge(ages []int, age int) error {
	if !slices.Contains(ages, age) {
		return fmt.Errorf("lifetable: no age group starts at %d; choose one that does, from %d to %d", age, ages[0], ages[len(ages)-1])
	}
	return nil
}

func expectancyLabel(age int) string {
	if age == 0 {
		return "Life expectancy at birth (years)"
	}
	return fmt.Sprintf("Life expectancy at %d (years)", age)
}
