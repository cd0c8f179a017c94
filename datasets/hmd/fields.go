package hmd

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lexis/lexis/lib/surface"
)

// Up to 15 digits, a whole number and these powers are exact, so their ratio is correctly rounded.
var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// number reads a count or rate, NaN if it is missing.
func number(field []byte, decimalComma bool) (float64, error) {
	if decimalComma || len(field) == 0 || len(field) >= len(powersOfTen) {
		return unusualNumber(string(field), decimalComma)
	}
	var digits int64
	point := -1
	for i, c := range field {
		switch {
		case c-'0' <= 9:
			digits = 10*digits + int64(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return unusualNumber(string(field), false)
		}
	}
	switch {
	case point < 0:
		return float64(digits), nil
	case len(field) == 1:
		return math.NaN(), nil
	}
	return float64(digits) / powersOfTen[len(field)-1-point], nil
}

var groupMarks = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "'", "", "’", "")

func unusualNumber(field string, decimalComma bool) (float64, error) {
	if missing(field) {
		return math.NaN(), nil
	}
	text := groupMarks.Replace(field)
	switch {
	case decimalComma && strings.Contains(text, ".") && !groupedByPoints().MatchString(text):
		return 0, fmt.Errorf("is %.30q, but other numbers have a decimal comma; use one decimal mark throughout", field)
	case decimalComma:
		text = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	case strings.Contains(text, ",") && groupedByCommas().MatchString(text):
		text = strings.ReplaceAll(text, ",", "")
	}
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsInf(v, 0) || strings.ContainsAny(text, "xX_"):
		return 0, fmt.Errorf("is %.30q, which is not a number; correct it, or write \".\" if it is missing", field)
	case v < 0:
		return 0, fmt.Errorf("is %.30s, and cannot be negative; correct it, or write \".\" if it is missing", field)
	}
	return v, nil
}

func missing(field string) bool {
	switch field {
	case "", ".", "NA", "N/A", "#N/A", "NaN", "nan", "NULL":
		return true
	}
	return false
}

// leading reads the whole number, of up to four digits, that starts a field.
func leading(field []byte) (n int16, rest []byte, ok bool) {
	i := 0
	for ; i < len(field) && i < 4 && field[i]-'0' <= 9; i++ {
		n = 10*n + int16(field[i]-'0')
	}
	if rest = field[i:]; len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && len(bytes.Trim(rest[1:], "0")) == 0 {
		rest = nil // 1950.0, from a column of floats
	}
	return n, rest, i > 0
}

// rangeWidth reads the end of a range such as 1-4, given its start and the text after it.
func rangeWidth(first int16, rest []byte) (int16, bool) {
	end, found := bytes.CutPrefix(rest, []byte("-"))
	if !found {
		end, found = bytes.CutPrefix(rest, []byte("–"))
	}
	last, rest, ok := leading(end)
	return last - first + 1, found && ok && len(rest) == 0 && last >= first
}

func (r *row) setYear(field []byte) error {
	year, rest, ok := leading(field)
	r.year, r.yearWidth = year, 1
	switch {
	case !ok || len(rest) == 0 || string(rest) == "+":
	case string(rest) == "-":
		r.former = true
	default:
		r.yearWidth, ok = rangeWidth(year, rest)
	}
	if !ok || year < 1000 {
		return fmt.Errorf("the year is %.30q; write it like 1950, 1950-1954 or 1973+", field)
	}
	return nil
}

func (r *row) setLastYear(field []byte) error {
	last, rest, ok := leading(field)
	if !ok || len(rest) > 0 || last < r.year {
		return fmt.Errorf("the period from %d ends in %.30q; write a year that is no earlier", r.year, field)
	}
	r.yearWidth = last - r.year + 1
	return nil
}

func (r *row) setAge(field []byte) error {
	age, rest, ok := leading(field)
	switch {
	case !ok || len(rest) == 0:
	case string(rest) == "+":
		r.ageWidth = open
	default:
		r.ageWidth, ok = rangeWidth(age, rest)
	}
	if !ok || age > oldestAge {
		return fmt.Errorf("the age is %.30q; write it like 65, 65-69 or 110+ (a spreadsheet may have made a range into a date)", field)
	}
	r.age = age
	return nil
}

func (r *row) setCohort(field []byte) error {
	cohort, rest, ok := leading(field)
	if (!ok || len(rest) > 0) && !missing(string(field)) {
		return fmt.Errorf("the cohort is %.30q; write a year of birth, or \".\"", field)
	}
	r.cohort = cohort
	return nil
}

func sexOf(field []byte) (surface.Sex, error) {
	switch strings.ToLower(string(field)) {
	case "f", "female", "females":
		return surface.Female, nil
	case "m", "male", "males":
		return surface.Male, nil
	case "b", "t", "both", "total":
		return surface.Total, nil
	}
	return "", fmt.Errorf("the sex is %.30q; write f, m or b", field)
}
