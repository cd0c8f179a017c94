package read

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A span is an age or a year as written: one, a range, or everything from one on.
type span struct {
	first, last int16
	ranged      bool // whether last was written
	open        bool
}

const (
	maxAge              = 150
	firstYear, lastYear = 1500, 2300
)

var (
	ageNoise  = regexp.MustCompile(`^(aged?|x|y)[ _.]?| ?(years?|yrs?|ans?|jahren?|anos|años|anni)\b( old| of age)?|歳`)
	single    = regexp.MustCompile(`^(\d{1,4})(?:[.,]0+)?$`)
	between   = regexp.MustCompile(`^\[?(\d{1,4}) ?(?:-+|to|à|a|bis|_|\.\.) ?(\d{1,4})\]?$`)
	upTo      = regexp.MustCompile(`^\[?(\d{1,4}) ?(?:, ?|-<|to under|bis unter) ?(\d{1,4})(\)?)$`)
	below     = regexp.MustCompile(`^(?:<|under|less than|unter|moins de|lt) ?(\d{1,3})$`)
	andOver   = regexp.MustCompile(`^(?:(?:>=|≥|ge) ?(\d{1,3})|\[(\d{1,3}), ?inf[)\]]|(\d{1,3}) ?(?:\+|plus|` + overWords + `))$`)
	yearNoise = regexp.MustCompile(`^(year|x|y)[ _.]?`)
)

const overWords = `(?:and|or|&) (?:over|older|above|more|up)|(?:et|ou) plus|und (?:älter|mehr)|y más|以上`

func parseSpan(text string) (s span, ok bool) {
	number := func(digits string) int16 {
		n, _ := strconv.ParseInt(digits, 10, 16) // the patterns pass at most four digits
		return int16(n)
	}
	if m := single.FindStringSubmatch(text); m != nil {
		return span{first: number(m[1])}, true
	}
	if m := andOver.FindStringSubmatch(text); m != nil {
		return span{first: number(m[1] + m[2] + m[3]), open: true}, true
	}
	if m := between.FindStringSubmatch(text); m != nil {
		s = span{first: number(m[1]), last: number(m[2]), ranged: true}
	} else if m := upTo.FindStringSubmatch(text); m != nil && strings.Contains(text, ",") == (m[3] != "") {
		s = span{first: number(m[1]), last: number(m[2]) - 1, ranged: true}
	} else if m := below.FindStringSubmatch(text); m != nil {
		s = span{last: number(m[1]) - 1, ranged: true}
	}
	return s, s.ranged && s.first <= s.last
}

// parseAge reads such ages as 80, 110+, 1-4, <1, "85 years and over", [80,85) and Eurostat's Y_GE85.
func parseAge(text string) (span, bool) {
	text = strings.ToLower(table.Fold(text))
	if strings.HasPrefix(text, "year") {
		return span{}, false
	}
	s, ok := parseSpan(strings.TrimSpace(ageNoise.ReplaceAllString(text, "")))
	return s, ok && s.first <= maxAge && s.last <= maxAge
}

// parseYear reads such years as 1950, 1950-1954 and R's X1950.
func parseYear(text string) (span, bool) {
	text = yearNoise.ReplaceAllString(strings.ToLower(table.Fold(text)), "")
	if len(text) == len("1,950") && strings.ContainsAny(text[1:2], ",. '") {
		text = text[:1] + text[2:]
	}
	s, ok := parseSpan(text)
	return s, ok && !s.open && s.first >= firstYear && max(s.first, s.last) <= lastYear
}

// widths gives each span's width. A range includes its last value, unless the ranges chain as
// 80-85, 85-90 do.
func widths(spans []span) (width func(span) float64, chained bool) {
	var starts, ends [lastYear + 1]bool
	for _, s := range spans {
		if s.open || s.ranged && s.last > s.first {
			starts[s.first], ends[s.last] = true, ends[s.last] || s.ranged
		}
	}
	meeting, apart := 0, 0
	for _, s := range spans {
		if s.ranged && s.last > s.first && slices.Contains(starts[s.first+1:s.last], true) {
			apart = len(starts) // they overlap, as running periods such as 2018-2020 do
			break
		}
	}
	for at, end := range ends[:lastYear] {
		if end && starts[at] {
			meeting++
		} else if end && starts[at+1] {
			apart++
		}
	}
	chained = meeting > apart
	return func(s span) float64 {
		switch {
		case s.open:
			return math.Inf(1)
		case !s.ranged:
			return 1
		case chained && s.last > s.first:
			return float64(s.last - s.first)
		}
		return float64(s.last-s.first) + 1
	}, chained
}

// abridged finds the groups that bare ages such as 0, 1, 5, 10 start, and gives the width of each.
// It is nil unless, from age 5 on, the ages go in steps of five or ten years.
func abridged(ages []span) map[int16]float64 {
	var present [maxAge + 1]bool
	for _, s := range ages {
		if s.ranged || s.first > 1 && s.first%5 != 0 {
			return nil
		}
		present[s.first] = true
	}
	var starts []int16
	for age, is := range present {
		if is {
			starts = append(starts, int16(age))
		}
	}
	groups := map[int16]float64{}
	for i := 1; i < len(starts); i++ {
		step := float64(starts[i] - starts[i-1])
		if step > 10 {
			return nil
		}
		groups[starts[i-1]], groups[starts[i]] = step, step
	}
	if len(starts) < 3 || slices.Max(starts) < 10 {
		return nil
	}
	return groups
}
