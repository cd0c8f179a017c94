package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Date is a day, or only a month or a year. The zero value is missing.
type Date struct{ Year, Month, Day int }

// Full reports whether d names a day.
func (d Date) Full() bool { return d.Day != 0 }

// Time is midnight UTC on the first day of d.
func (d Date) Time() time.Time {
	return time.Date(d.Year, time.Month(max(d.Month, 1)), max(d.Day, 1), 0, 0, 0, 0, time.UTC)
}

// Middle is the middle of d: 1 July of a year, or the 15th of a month.
func (d Date) Middle() time.Time {
	if d.Month == 0 {
		d.Month = 7
	} else if !d.Full() {
		d.Day = 15
	}
	return d.Time()
}

// String is d in ISO 8601: "1997-08-04", "1997-08", "1997" or "".
func (d Date) String() string {
	switch {
	case d.Full():
		text := []byte("0000-00-00") // several times faster than time.Format, and lists are long
		for n, i := d.Year*1e6+d.Month*1e3+d.Day, len(text)-1; i >= 0; n, i = n/10, i-1 {
			text[i] += byte(n % 10)
		}
		return string(text)
	case d.Month != 0:
		return d.Time().Format("2006-01")
	case d.Year != 0:
		return strconv.Itoa(d.Year)
	}
	return ""
}

func (d Date) valid() bool {
	if d.Year < firstYear || d.Year > lastYear || d.Month < 0 || d.Month > 12 || d.Day < 0 || d.Month == 0 && d.Full() {
		return false
	}
	return d.Day <= 28 || d.Day <= 31 && d.Time().Day() == d.Day
}

const firstYear, lastYear = 1000, 2200

// DateOrder says how to read 01/02/2003.
type DateOrder int

// The orders. With neither, the dates themselves must show it.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

var orderNames = map[DateOrder]string{DayFirst: "day", MonthFirst: "month"}

// A place is row i of the kth column that [Table.Dates] was given.
type place struct{ k, i int }

const notADate = "is not a date; write it like 1997-08-04, or leave it empty if there is none"

// Dates reads columns as dates. They share one order of day and month, which any date such as
// 31/01/2003 settles. Bare numbers are years or, if some cannot be, a spreadsheet's count of days.
func (t *Table) Dates(columns ...int) ([][]Date, error) {
	var unordered, numbers []place
	dates := make([][]Date, len(columns))
	for k, j := range columns {
		dates[k] = make([]Date, t.Len())
		for i := range dates[k] {
			cell := t.Cell(i, j)
			if Missing(cell) {
				continue
			}
			d, form := spelling(Fold(cell))
			switch dates[k][i] = d; form {
			case notDate:
				return nil, t.Errorf(i, j, notADate)
			case shortYear:
				return nil, t.Errorf(i, j, "has no century, which matters for long lives; save years with four digits")
			case bareNumber:
				numbers = append(numbers, place{k, i})
			case eitherOrder:
				unordered = append(unordered, place{k, i})
			}
		}
	}
	if err := t.settleOrder(columns, dates, unordered); err != nil {
		return nil, err
	}
	if err := t.settleNumbers(columns, dates, numbers); err != nil {
		return nil, err
	}
	return dates, nil
}

// DatesFromParts reads dates whose year, month and day each have a column.
func (t *Table) DatesFromParts(year, month, day int) ([]Date, error) {
	dates := make([]Date, t.Len())
	for i := range dates {
		var parts []string
		for _, j := range []int{year, month, day} {
			if Missing(t.Cell(i, j)) {
				break
			}
			parts = append(parts, strings.TrimSuffix(t.Cell(i, j), ".0"))
		}
		var err error
		if dates[i], err = ParseDate(strings.Join(parts, "-")); err != nil && parts != nil {
			return nil, t.Errorf(i, year, "makes no date with its month and day; correct them")
		}
	}
	return dates, nil
}

func (t *Table) settleOrder(columns []int, dates [][]Date, unordered []place) error {
	order := t.opts.DateOrder
	for _, p := range unordered {
		if d := dates[p.k][p.i]; order == 0 && d.Day > 12 {
			order = DayFirst
		} else if order == 0 && d.Month > 12 {
			order = MonthFirst
		}
	}
	for _, p := range unordered {
		d := &dates[p.k][p.i]
		if order == 0 && d.Day != d.Month {
			return t.Errorf(p.i, columns[p.k], "may have the day or the month first, and no other date shows which; "+
				"say so with --date-order dmy or --date-order mdy (Options.DateOrder)")
		}
		if order == MonthFirst {
			d.Day, d.Month = d.Month, d.Day
		}
		if !d.valid() {
			return t.Errorf(p.i, columns[p.k], "is not a date with the %s first; correct it, and use one order throughout",
				orderNames[max(order, DayFirst)])
		}
	}
	if unordered != nil && order != 0 {
		t.Notes = t.Notes.State("dates have the %s first", orderNames[order])
	}
	return nil
}

var (
	namesYear = regexp.MustCompile(`year|yob|yod|cohort`)
	namesDate = regexp.MustCompile(`dat[aeu]|dob|dod|day|fecha`)
)

// settleNumbers turns counts of days into dates. Those from 1904 and 1905 look like years, so beside
// a column of such counts, another that might be either must be named for what it is.
func (t *Table) settleNumbers(columns []int, dates [][]Date, numbers []place) error {
	numbers = t.settleByFormat(columns, dates, numbers)
	counted := make([]bool, len(columns))
	for _, p := range numbers {
		n := dates[p.k][p.i].Year
		counted[p.k] = counted[p.k] || n < 1500 || n > lastYear
	}
	if !slices.Contains(counted, true) {
		return nil
	}
	t.Notes = t.Notes.State("a spreadsheet has turned dates into counts of days, from %d", t.sheet.epoch().Year()+1)
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = Key(t.Header[j])
		counted[k] = !namesYear.MatchString(names[k]) &&
			(counted[k] || namesDate.MatchString(names[k]) || slices.ContainsFunc(dates[k], Date.Full))
	}
	for _, p := range numbers {
		d := &dates[p.k][p.i]
		if counted[p.k] {
			*d = t.sheet.serial(d.Year)
		} else if !namesYear.MatchString(names[p.k]) {
			return t.Errorf(p.i, columns[p.k], "may be a year or a count of days; put year or date in the column's name")
		}
		if !d.valid() {
			return t.Errorf(p.i, columns[p.k], notADate)
		}
	}
	return nil
}

// settleByFormat reads the numbers of a workbook that could be years or days: they are days if formatted
// as dates, and years if not while others are. It gives the numbers that remain.
func (t *Table) settleByFormat(columns []int, dates [][]Date, numbers []place) []place {
	isDate := func(p place) bool { return t.sheet.IsDate(t.Line(p.i), columns[p.k]) }
	yearLike := func(p place) bool { n := dates[p.k][p.i].Year; return n >= 1500 && n <= lastYear }
	if t.sheet.IsDate == nil || !slices.ContainsFunc(numbers, yearLike) || !slices.ContainsFunc(numbers, isDate) {
		return numbers
	}
	return slices.DeleteFunc(numbers, func(p place) bool {
		if !yearLike(p) {
			return false
		}
		if d := &dates[p.k][p.i]; isDate(p) {
			*d = t.sheet.serial(d.Year)
		}
		return true
	})
}

func (s *Sheet) epoch() time.Time {
	if s.From1904 {
		return time.Date(1903, 12, 31, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
}

// serial is a spreadsheet's day n. Excel counts a 29 February 1900 that never was as day 60, and
// has no day 0, which usually stands for an empty cell. Only other programs write negative days.
func (s *Sheet) serial(n int) Date {
	switch {
	case n == 0, n == 60 && !s.From1904:
		return Date{}
	case s.From1904, n > 0 && n < 60:
		n++
	}
	year, month, day := s.epoch().AddDate(0, 0, n).Date()
	return Date{year, int(month), day}
}

// ParseDate reads one date whose spelling leaves nothing open.
func ParseDate(text string) (Date, error) {
	d, form := spelling(Fold(text))
	if form != certain && (form != bareNumber || !d.valid()) {
		return Date{}, fmt.Errorf("%s is not a date like 1997-08-04", Quote(text))
	}
	return d, nil
}

// ParseDayFirst is [ParseDate], but takes 01/02/2003 to have the day first if it can.
func ParseDayFirst(text string) (Date, error) {
	d, form := spelling(Fold(text))
	if d.Month > 12 {
		d.Day, d.Month = d.Month, d.Day
	}
	if form == eitherOrder && d.valid() {
		return d, nil
	}
	return ParseDate(text)
}

// bare reads a number that may be a year or a serial, and drops the time of day from it.
func bare(text string) (int, bool) {
	v, ok := parseWith(text, '.', 0)
	return int(math.Floor(v)), ok && math.Abs(v) < 1e6
}
