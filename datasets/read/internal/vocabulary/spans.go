package vocabulary

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A Span is an age or a year as written: one, a range, or everything from one on.
type Span struct {
	First, Last int16
	Ranged      bool // whether Last was written
	Open        bool
	Under       bool // whether the end was written as the first age beyond it
	Month       int8 // of a year written as a date
}

// The limits of ages and years.
const (
	MaxAge    = 150
	FirstYear = 1500
	LastYear  = 2300
)

// Unstated is the first age of an open group that does not give it, as Eurostat's Y_OPEN.
const Unstated = MaxAge + 1

var (
	wholeNumber = pattern(`^(\d{1,4})(?:[.,]0+)?$`)
	halfOpen    = pattern(`(?i)^\[?(\d{1,3}), ?(?:(\d{1,3})\)|inf[)\]])$`)
	ageToken    = pattern(`\d+|-?\pL[\pL ./']*|>=|\.\.|-+|\S`)
	footnote    = pattern(`(?: ?[(\[](?:\pL|\d|(?i:not[ea]s?) ?[\d, ]+)[)\]]| \d\)|\*+|[¹²³⁴⁵†])+$`)
	codeFirst   = pattern(`^[\w.+-]+ ?: ?(\S.*)$`)
)

func number(digits string) int16 {
	n, _ := strconv.ParseInt(digits, 10, 16) // too long a number gives the largest, which is no age or year
	return int16(n)
}

// bare takes from a label its marks of footnotes, and its code if it is written as "Y1: 1 year".
func bare(text string) string {
	if m := codeFirst().FindStringSubmatch(text); m != nil {
		text = m[1]
	}
	return table.Fold(footnote().ReplaceAllString(text, ""))
}

// Age reads such ages as 80, 110+, 1-4, <1, "85 years and over", "unter 1 Jahr", [80,85) and Y_GE85.
func Age(text string) (Span, bool) {
	if len(text) > 80 {
		return Span{}, false
	}
	if own, other, ok := strings.Cut(strings.Replace(text, "\n", " / ", 1), " / "); ok && digitsOf(own) == digitsOf(other) { // in two languages
		if s, ok := Age(other); ok {
			return s, true
		}
		return Age(own)
	} else if ok && digitsOf(other) == "" {
		if s, ok := Age(own); ok && (s.Ranged || s.Open) {
			return s, true
		}
	}
	short := remark().ReplaceAllString(text, "")
	remarked := short != text
	text = bare(text)
	if v, err := strconv.ParseFloat(text, 64); err == nil && strings.Contains(text, "E+") {
		text = strconv.FormatFloat(v, 'f', -1, 64)
	}
	if m := wholeNumber().FindStringSubmatch(text); m != nil {
		return Span{First: number(m[1])}, number(m[1]) <= MaxAge
	}
	switch term, _ := Lookup("age", text); term.Name {
	case "infant":
		return Span{Ranged: true}, true
	case "open":
		return Span{First: Unstated, Open: true}, true
	}
	shape, n := ageShape(text)
	if shape == "?" && remarked {
		s, ok := Age(short)
		return s, ok && (s.Ranged || s.Open) // beside a single age, the remark may say that it is open
	}
	if strings.HasPrefix(shape, "NN") && len(shape) > 2 && shape[2] != 'N' { // after its code
		shape, n = shape[1:], n[1:]
	}
	if shape == "N<N" || shape == "+N<N" { // Russian has one word for "under" and "to"
		if shape = "N-N"; n[1]%5 == 0 || n[1] <= n[0]+1 {
			shape = "N-<N"
		}
	}
	var s Span
	switch shape {
	case "N":
		s = Span{First: n[0]}
	case "N+", "N&+", "+N", "N-", "N-+", "N&++", "+N&+", "+N+", "N++", "N&-+":
		s = Span{First: n[0], Open: true}
	case "N-N", "+N-N":
		s = Span{First: n[0], Last: n[1], Ranged: true}
	case "N-<N", "N+N<", "+N-<N":
		s = Span{First: n[0], Last: n[1] - 1, Ranged: true, Under: true}
	case "N&<", "≤N", "N≤":
		s = Span{Last: n[0], Ranged: true}
	case "<N", "N<", "-<N":
		s = Span{Last: n[0] - 1, Ranged: true, Under: true}
	case "-N": // "up to" takes in 4 or 14, and stops short of 1 or 5. After a bare dash, most numbers are codes.
		if s = (Span{Last: n[0], Ranged: true}); n[0]%5 != 4 {
			s.Last, s.Under = n[0]-1, true
		}
		if text[0] == '-' && n[0] != 4 && n[0] != 14 || s.Under && n[0] != 1 && n[0]%5 != 0 {
			return Span{}, false
		}
	default:
		return s, false
	}
	return s, s.First <= MaxAge && s.Last <= MaxAge && (!s.Ranged || s.First <= s.Last)
}

func digitsOf(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' }), " ")
}

// PartOfYear reports whether text is an age in days, weeks or months.
func PartOfYear(text string) bool {
	shape, _ := ageShape(bare(text))
	return strings.Contains(shape, "N") && strings.HasSuffix(shape, "p") && !strings.Contains(shape, "?")
}

var ageSigns = map[string]string{
	"+": "+", ">=": "+", "≥": "+", "≧": "+", "<": "<", "&": "&", "..": "-", "~": "-", "〜": "-", "[": "", "]": "", ".": "", "_": "",
	"years": "", "and": "&", "to": "-", "until": "-<", "under": "<", "most": "≤", "≤": "≤", "over": "+", "part": "p",
}

// ageShape spells an age with N for each number and a sign for each word: "1 bis unter 5" is N-<N.
func ageShape(text string) (shape string, numbers []int16) {
	if m := halfOpen().FindStringSubmatch(text); m != nil && m[2] == "" {
		return "N+", []int16{number(m[1])}
	} else if m != nil {
		return "N-<N", []int16{number(m[1]), number(m[2])}
	}
	if strings.HasPrefix(strings.ToLower(text), "year") {
		return "?", nil
	}
	tokens := ageToken().FindAllString(text, -1)
	for i, token := range tokens {
		words := split(token)
		sign, known := ageSigns[token]
		switch {
		case token[0] >= '0' && token[0] <= '9':
			sign, numbers = "N", append(numbers, number(token))
		case i == 0 && load().terms[Column][strings.Join(words, "")].Name == "age": // "Alter 5" is not "älter"
		case token == "d" && strings.HasSuffix(shape, "N"):
			sign = "p"
		case words != nil:
			found, rest := scan("age", words)
			if sign = ""; rest != nil {
				return "?", nil
			}
			for _, term := range found {
				sign += ageSigns[term.Name]
			}
		case token[0] == '-', token == "_" && strings.HasSuffix(shape, "N") && i+1 < len(tokens) && tokens[i+1][0] <= '9':
			sign = "-"
		case !known:
			return "?", nil
		}
		shape += sign
	}
	return shape, numbers
}

var (
	yearPrefix = pattern(`(?i)^(?:year|yr|x|y)[ _.]?`)
	yearRange  = pattern(`(\d+)(?: ?(?:-+|/|_|\.\.|~|to|à|a|bis) ?(\d+))?`)
	colonRange = pattern(`^(\d{4}):(\d{4})$`)
	eraYear    = pattern(`({era}) ?(\d{1,2}|元) ?年`)
	remark     = pattern(` ?[(\[][^()]*[)\]]$`)
	withinYear = pattern(`(?i)^\d{4}[ _-]?[WMQ]\d\d?$`)
)

// Year reads such years as 1950, 1950-1954, 2020/22, X1950, "2023 (provisional)", 令和2年 and 31.12.2019.
func Year(text string) (Span, bool) {
	if len(text) > 40 || !strings.ContainsAny(table.Fold(text), "0123456789元") {
		return Span{}, false
	}
	text = colonRange().ReplaceAllString(text, "$1-$2")
	text = yearPrefix().ReplaceAllString(remark().ReplaceAllString(bare(text), ""), "")
	text = strings.TrimSuffix(text, "現在") // as of
	if len(text) == len("1,950") && strings.ContainsAny(text[1:2], ",. '") {
		text = text[:1] + text[2:]
	}
	if m := wholeNumber().FindStringSubmatch(text); m != nil {
		text = m[1]
	}
	years, rest := yearsIn(strings.TrimSuffix(text, "JJ00")) // as Statistics Netherlands codes a year
	named, _ := Lookup(Column, rest)                         // as in "Anul 2021"
	if _, words := scan("year", split(rest)); len(years) == 1 && (words == nil || named.Name == "year") && !strings.ContainsAny(rest, "+-<>") {
		return years[0], true
	}
	// A date, unless it could be a number: 2019.5 is not May.
	if d, err := table.ParseDayFirst(withoutEra(text)); err == nil && d.Month != 0 && len(years) == 1 && (d.Full() || strings.Trim(text, "0123456789.,-/ ") != "") {
		return Span{First: int16(d.Year), Month: int8(d.Month)}, true
	}
	return Span{}, false
}

// WithinYear reports whether text is a week, a month or a quarter, as 2020W01.
func WithinYear(text string) bool { return withinYear().MatchString(text) }

// withoutEra writes years such as 令和2年 as 2020.
func withoutEra(text string) string {
	return eraYear().ReplaceAllStringFunc(table.Fold(text), func(year string) string {
		m := eraYear().FindStringSubmatch(year)
		era, _ := Lookup("era", m[1])
		return " " + strconv.Itoa(int(number(era.Name)+max(number(m[2]), 1))) + " "
	})
}

// yearsIn finds the distinct years and periods in text, and gives what remains.
func yearsIn(text string) (years []Span, rest string) {
	text = withoutEra(text)
	rest = yearRange().ReplaceAllStringFunc(text, func(digits string) string {
		m := yearRange().FindStringSubmatch(digits)
		s, other := Span{First: number(m[1]), Last: number(m[2]), Ranged: m[2] != ""}, ""
		switch ahead := (s.Last - s.First%100 + 100) % 100; {
		case len(m[1]) != 4 && len(m[2]) == 4: // the end of a date
			s, other = Span{First: s.Last}, m[1]
		case len(m[2]) == 2 && ahead > 0 && ahead < 10 && !strings.Contains(text, digits+"-") && !strings.Contains(text, digits+"/"):
			s.Last = s.First + ahead
		case s.Ranged && len(m[2]) != 4:
			s, other = Span{First: s.First}, m[2]
		}
		if s.First < FirstYear || max(s.First, s.Last) > LastYear || s.Ranged && s.Last < s.First {
			return digits
		}
		if !slices.Contains(years, s) {
			years = append(years, s)
		}
		return " " + other + " "
	})
	return years, rest
}
