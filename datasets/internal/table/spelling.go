package table

import (
	"regexp"
	"strings"
)

// A form says how far a date's spelling settles it.
type form int

const (
	notDate     form = iota
	certain          // 2003-01-02, 20030102, 2 Jan 2003, Jan. 2, 2003, 2003-01
	eitherOrder      // 02/01/2003, given as if the day came first
	bareNumber       // 2003 or 37623, given as the year
	shortYear        // 02/01/03
)

var timeOfDay = regexp.MustCompile(`(?i)[T ]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$`)

func spelling(text string) (Date, form) {
	if strings.Contains(text, ":") {
		text = timeOfDay.ReplaceAllString(text, "")
	}
	var numbers, lengths [3]int
	count, month, ok := dateParts(text, &numbers, &lengths)
	a, b, c := numbers[0], numbers[1], numbers[2]
	var d Date
	switch {
	case !ok:
		return d, notDate
	case month == 0 && count == 3 && lengths[0] == 4:
		d = Date{a, b, c}
	case month == 0 && count == 3 && lengths[2] == 4:
		return Date{c, b, a}, eitherOrder
	case month == 0 && count == 1 && lengths[0] == 8:
		d = Date{a / 10000, a / 100 % 100, a % 100}
	case month != 0 && count == 2 && lengths[1] == 4:
		d = Date{b, month, a}
	case month != 0 && count <= 2 && lengths[0] == 4:
		d = Date{a, month, b}
	case month == 0 && count == 3, month != 0 && count == 2:
		return d, shortYear
	default:
		if n, ok := bare(text); ok {
			return Date{Year: n}, bareNumber
		}
		if month == 0 && count == 2 && lengths[0] == 4 {
			d = Date{Year: a, Month: b}
		} else if month == 0 && count == 2 {
			d = Date{Year: b, Month: a}
		}
	}
	if !d.valid() {
		return Date{}, notDate
	}
	return d, certain
}

// dateParts finds up to three numbers and a month's name, and fails on any other word or sign.
func dateParts(text string, numbers, lengths *[3]int) (count, month int, ok bool) {
	const separators = " -/.,"
	for i, end := 0, 0; i < len(text); i = end {
		if end = i + 1; strings.IndexByte(separators, text[i]) >= 0 {
			continue
		}
		for end < len(text) && isDigit(text[end]) == isDigit(text[i]) && strings.IndexByte(separators, text[end]) < 0 {
			end++
		}
		if isDigit(text[i]) {
			if count == len(numbers) {
				return 0, 0, false
			}
			n, _ := digits(text[i:min(end, i+9)])
			numbers[count], lengths[count] = int(n), end-i
			count++
			continue
		}
		m, known := monthWords[strings.ToLower(text[i:end])]
		if !known || m != 0 && month != 0 {
			return 0, 0, false
		}
		month += m
	}
	return count, month, true
}

// monthWords has the months in English, French, German, Spanish, Italian and Dutch, and as 0 the
// other words that dates hold.
var monthWords = func() map[string]int {
	words := map[string]int{}
	for month, names := range []string{
		"st nd rd th er of de 年 月 日 monday tuesday wednesday thursday friday saturday sunday",
		"january jan janvier janv januar enero ene gennaio gen januari",
		"february feb février févr februar febrero febbraio februari",
		"march mar mars märz mär mrz marzo maart mrt",
		"april apr avril avr abril abr aprile",
		"may mai mayo maggio mag mei",
		"june jun juin juni junio giugno giu",
		"july jul juillet juil juli julio luglio lug",
		"august aug août agosto ago augustus",
		"september sep sept septembre septiembre settembre set",
		"october oct octobre oktober okt octubre ottobre ott",
		"november nov novembre noviembre",
		"december dec décembre déc dezember dez diciembre dic dicembre",
	} {
		for _, name := range strings.Fields(names) {
			words[name] = month
		}
	}
	return words
}()
