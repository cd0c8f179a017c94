package vocabulary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/surface"
)

// Measures are the columns of numbers in a table of counts, in the order of our frames.
var Measures = []string{"deaths", "exposure", "population", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"}

// The names of columns that are neither keys nor measures.
const (
	Value = "value" // numbers whose label does not say what they measure
	Other = "other" // numbers that measure something else
	Note  = "note"  // codes, flags and remarks
)

// A Label is what one cell of a header says of the cells under it.
type Label struct {
	Term
	Symbol    string // as written but without brackets, such as "Dx", if that is what names it
	Loose     bool   // whether words that we do not know stand beside the name
	Sex       surface.Sex
	Paired    bool // whether it is a symbol in y, beside which those in x are for men
	Total     bool // whether it says "total", which may be over sexes or over anything else
	Year, Age Span
	HasAge    bool
	Unit      Unit
}

// Measured reports whether l stands over numbers that we take.
func (l Label) Measured() bool { return l.Name == Value || slices.Contains(Measures, l.Name) }

// Penalties of rank, which put a name that is spelt out before one that is worked out.
const (
	WorkedOut   = 1000
	amongOthers = 2000
	asCode      = 4000
)

var (
	symbol      = pattern(`(?:^|[^\pL\d])n?([mqaldepLTEQSDMANCP])(?:_?x(?:$|[^\pL\d])| ?\((?i: ?x(?:, ?(?:x ?\+ ?)?[1n])? ?)\))`)
	bracketed   = pattern(`^([^(\[]+)[(\[].*[)\]]\W*$`)
	sexInitial  = pattern(`^([FM])_?(\d{1,3}(?:\+|[_-]\d{1,3})?)$`)
	ofWomen     = pattern(`^[qldeLT](?:_?y| ?\(y\))$`)
	hump        = pattern(`(\p{Ll})(\p{Lu})`)
	notesByName = pattern(`( \d\d?)+$`)
)

// Read gives the meaning of a label. It is the zero one if nothing in the label is known.
func Read(text string) Label {
	const longestLabel = 300 // longer cells are prose, or a whole line split at the wrong separator
	if len(text) > longestLabel {
		return Label{}
	}
	l := unitless(withoutUnit(text))
	if l == (Label{}) {
		l = respelt(withoutUnit(text))
	}
	if l.Unit = UnitIn(text); l.Name == "lx" && strings.HasPrefix(l.Symbol, "L") {
		l.Name = "Lx"
	} else if l.Name == Value && l.Sex != "" && l.Unit.Per == 100 {
		l.Name = Other // males per 100 females
	}
	return l
}

// respelt reads names such as PopMale, and the actuaries' qy, which is qx for women.
func respelt(text string) Label {
	if ofWomen().MatchString(text) {
		l := unitless(strings.Replace(text, "y", "x", 1))
		l.Sex, l.Paired = cmp.Or(l.Sex, surface.Female), true
		return l
	}
	if spaced := hump().ReplaceAllString(text, "$1 $2"); spaced != text && !strings.Contains(text, " ") {
		if l := unitless(spaced); !l.Loose && l.Measured() {
			return l
		}
	}
	return Label{}
}

func unitless(text string) Label {
	sign := ""
	if m := symbol().FindStringSubmatch(table.Fold(text)); m != nil {
		sign = m[1] + "x"
	}
	if term, ok := Lookup(Column, text); ok {
		return Label{Term: term, Symbol: sign}
	}
	if year, ok := Year(text); ok {
		return Label{Term: Term{Name: Value}, Year: year}
	}
	if age, ok := Age(text); ok {
		return Label{Term: Term{Name: Value}, Age: age, HasAge: true}
	}
	if Summary(text) == "total" {
		return Label{Term: Term{Name: Value}, Total: true}
	}
	if l, ok := withAge(text); ok {
		return l
	}
	if l, ok := roundAge(text); ok {
		return l
	}
	text = bare(text)
	if term, ok := Lookup(Column, withoutAffixes(text)); ok && strings.Contains(text, "_") {
		term.Rank += WorkedOut
		return Label{Term: term}
	}
	before, _, _ := strings.Cut(text, `\`) // the corner of a matrix, as Age\Year
	if m := bracketed().FindStringSubmatch(text); m != nil && len(strings.TrimSpace(m[1])) > len(sign) {
		before = m[1]
	}
	short, isShort := Lookup(Column, notesByName().ReplaceAllString(before, ""))
	if isShort && !(Label{Term: short}).Measured() {
		return Label{Term: short}
	}
	l, words := facets(text)
	if vetoes, _ := scan("veto", words); vetoes != nil {
		return Label{Term: Term{Name: Other}}
	}
	// A symbol says more than words, which take dx for deaths, unless it is one of the capitals that
	// demographers and actuaries use differently.
	if topics, _ := scan(Topic, words); has(topics, "observed") && sign != "" { // as Statbel's "observed deaths (dx)"
		if count := compound(l, words); count.Name == "deaths" || count.Name == "population" {
			count.Loose = false
			return count
		}
	}
	if term, ok := Lookup(Column, sign); ok && (!isShort || !strings.ContainsAny(sign, "DEMN")) {
		l.Term, l.Symbol = term, sign
	} else if l = compound(l, words); isShort && (l.Name == "" || l.Loose) {
		l.Term, l.Loose = short, false
	}
	if !l.Measured() && (l.Sex != "" || l.Year != Span{}) && l.Name != Other {
		l.Term = Term{} // "Males by age" is not the column of ages
	}
	return l
}

// withAge reads a label that has an age beside a sex, a year or a measure, as "Males aged 0-4", "F90+" and
// "kobiety;85;2021;[osoba]" do. A bare number is an age only between separators, since it may mark a footnote.
func withAge(text string) (l Label, ok bool) {
	parts := strings.FieldsFunc(sexInitial().ReplaceAllString(text, "$1;$2"), func(r rune) bool { return r == ';' || r == '|' })
	separated := len(parts) > 1
	if !separated {
		parts = strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == ':' || r == ',' })
	}
	l.Name = Value
	rest := slices.DeleteFunc(slices.Clone(parts), func(part string) bool {
		sex, _ := Lookup("sex", part)
		term, _ := Lookup(Column, part)
		switch year, isYear := Year(part); {
		case l.Sex == "" && (sex.within || sex.Name != "" && separated):
			l.Sex = surface.Sex(sex.Name)
		case l.Year.First == 0 && isYear:
			l.Year = year
		case l.Name == Value && term.within && slices.Contains(Measures, term.Name):
			l.Term = term
		case separated && Summary(part) == "total" && !l.Total:
			l.Total = true
		default:
			return separated && strings.HasPrefix(part, "[")
		}
		return true
	})
	age := strings.Join(rest, " ")
	l.Age, l.HasAge = Age(age)
	if l.Total && l.Sex == "" {
		l.Sex, l.Total = surface.Total, false
	}
	return l, l.HasAge && len(rest) < len(parts) && (separated || strings.Trim(age, "0123456789()*") != "")
}

// roundAge reads a label in which an age stands among known words, as in pop_85_plus and "Deaths - Sex: all - Age: 0-4".
// The age must be more than a bare number.
func roundAge(text string) (Label, bool) {
	const mostWords = 16
	words := strings.FieldsFunc(strings.ReplaceAll(text, " - ", " ; "), func(r rune) bool { return strings.ContainsRune(" _:,()", r) })
	if digitsOf(text) == "" || len(words) > mostWords || strings.Contains(strings.ReplaceAll(strings.ToLower(text), " ", ""), "x+") { // as in "x to x + 1"
		return Label{}, false
	}
	joint := " "
	if !strings.Contains(text, " ") {
		joint = "_"
	}
	for n := len(words) - 1; n > 0; n-- {
		for at := 0; at+n <= len(words); at++ {
			phrase, rest := strings.Join(words[at:at+n], joint), strings.Join(slices.Concat(words[:at], words[at+n:]), " ")
			if digitsOf(phrase) == "" || digitsOf(rest) != "" || table.IsNumber(phrase) {
				continue
			}
			if age, ok := Age(phrase); ok {
				l := unitless(rest)
				if l.Age, l.HasAge = age, true; l.Total && l.Sex == "" {
					l.Sex, l.Total = surface.Total, false
				}
				return l, l.Measured() && !l.Loose && l.Symbol == "" && l.Name != "ex" && l.Name != "lx"
			}
		}
	}
	return Label{}, false
}

// withoutAffixes takes from a name such as CD_SEX or vek_txt what a database has joined to it.
func withoutAffixes(text string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(text, "_"), func(part string) bool {
		term, _ := Lookup("affix", part)
		return term.Name != ""
	}), "_")
}

// facets takes the year and the sex out of a label, and gives its other words.
func facets(text string) (l Label, words []string) {
	years, rest := yearsIn(text)
	if len(years) == 1 {
		l.Year, text = years[0], rest
	}
	found, words := scan("sex", split(text))
	l.Sex = oneSex(found)
	return l, words
}

func oneSex(found []Term) surface.Sex {
	switch {
	case found == nil:
		return ""
	case slices.ContainsFunc(found, func(t Term) bool { return t.Name != found[0].Name }):
		return surface.Total
	}
	return surface.Sex(found[0].Name)
}

// compound names a label by the words that remain beside its sex and year.
func compound(l Label, words []string) Label {
	named := func(words []string, penalty int) bool {
		term, ok := load().terms[Column][strings.Join(words, "")]
		if len(words) == 0 && (l.Sex != "" || l.Total || l.Year != Span{}) {
			term, ok = Term{Name: Value}, true
		}
		if ok {
			l.Term = term
			l.Rank += penalty
		}
		return ok
	}
	if named(words, 0) {
		return l
	}
	for i, word := range words { // such as the f of deaths_f, which only a known name beside it makes a sex
		was := l
		if sex := load().terms["sex"][word]; l.Sex == "" && sex.Name != "" && sex.Name != "unknown" && word != "no" { // not Hungarian nő
			l.Sex = surface.Sex(sex.Name)
		} else if l.Total = load().terms["total"][word].Name == "total"; !l.Total {
			continue
		}
		if named(slices.Delete(slices.Clone(words), i, i+1), 0) && l.Measured() {
			return l
		}
		l = was
	}
	found, rest := scan(Column, words)
	totals, rest := scan("total", rest)
	fillers, rest := scan("filler", rest)
	penalty := WorkedOut
	if has(fillers, "code") {
		penalty = asCode
	}
	l.Total = has(totals, "total")
	if measures := slices.DeleteFunc(slices.Clone(found), func(t Term) bool { return t.Name == "age" }); found != nil {
		if l.Term, l.Loose = append(measures, found[0])[0], rest != nil || len(measures) > 1; l.Loose {
			penalty += amongOthers
		}
		if topics, _ := scan(Topic, rest); l.Name == "deaths" && has(topics, "chance") {
			l.Name = "qx"
		} else if l.Name == "deaths" && has(topics, "rate") {
			l.Name = "mx"
		}
		if l.Rank += penalty; has(fillers, "code") && l.Name != "age" {
			l.Name = Note
		}
		return l
	}
	if len(strings.Join(rest, "")) > 2 && named(rest, penalty) || rest == nil && named(nil, penalty) {
		return l
	}
	if has(fillers, "code") {
		l.Name = Note
	}
	return l
}

// Sex reads a cell in a column of sexes. One that is stated to be unknown is "".
func Sex(text string) (surface.Sex, bool) {
	term, ok := Lookup("sex", bare(text))
	switch {
	case ok && term.Name == "unknown":
		return "", true
	case ok:
		return surface.Sex(term.Name), true
	}
	found, rest := scan("sex", split(bare(text)))
	totals, rest := scan("total", rest)
	_, rest = scan("filler", rest)
	rest = slices.DeleteFunc(rest, func(word string) bool { // the "and" between sexes, and the word for sex
		return len(found) > 1 && load().terms["age"][word].Name != "" || load().terms[Column][word].Name == "sex"
	})
	if found != nil && len(rest) == 1 && strings.Trim(rest[0], "0123456789") == "" { // its code
		rest = nil
	}
	if found == nil && has(totals, "total") {
		return surface.Total, len(rest) == 0
	}
	return oneSex(found), found != nil && len(rest) == 0
}

// Summary says what a label stands for in place of one age or year: a "total", another "summary" such as
// the median age, or those for whom it is "unknown". Otherwise it is "".
func Summary(text string) string {
	if len(text) > 60 {
		return ""
	}
	text = bare(text)
	if term, ok := Lookup("total", text); ok {
		return term.Name
	}
	found, rest := scan("total", split(text))
	if len(found) == 0 || !slices.ContainsFunc(rest, func(word string) bool { return load().terms["age"][word].Name != "years" }) {
		return append(found, Term{})[0].Name
	}
	ages, rest := scan(Column, rest) // as in "Alter unbekannt"
	if _, rest = scan("filler", rest); rest == nil && len(ages) == 1 && ages[0].Name == "age" {
		return found[0].Name
	}
	return ""
}

var flagged = pattern(`^(:|.*\d)(?: +[bcdefinprsuzEPR]{1,4}|[bepr]{1,2}|[ᵖʳᴱ]| ?\*+| ?[(\[]\pL+[)\]])$`)

// Number takes a flag such as the p of "1204 p" off a cell that is not a number. It gives "" for words
// that stand for no number, and otherwise the cell as it is.
func Number(cell string) string {
	if m := flagged().FindStringSubmatch(cell); m != nil {
		return m[1]
	}
	if _, ok := Lookup("missing", cell); ok || strings.Trim(cell, ".*/・…-") == "" {
		return ""
	}
	return cell
}
