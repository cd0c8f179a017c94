// Package vocabulary says what the labels in other people's tables mean: names of columns, sexes,
// ages, years and units, in many languages. The words are in words.txt and languages.txt, so that a
// new office or language is some new lines there.
package vocabulary

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/lexis/lexis/datasets/internal/table"
)

var (
	//go:embed words.txt
	commonWords string
	//go:embed languages.txt
	languageWords string
)

// A Kind is one list of words, named by the first word of its lines in words.txt.
type Kind string

// The kinds that other packages ask about.
const (
	Column Kind = "column"
	Person Kind = "person"
	Topic  Kind = "topic"
	Basis  Kind = "basis"
)

// A Term is our name for a phrase. Of two columns with one name, the lower rank is taken.
type Term struct {
	Name string
	Rank int

	within bool // whether the phrase counts among other words
}

// falseFriend is the name of phrases such as "care homes", whose words mean nothing of their kind.
const falseFriend = "none"

type dictionary struct {
	terms   map[Kind]map[string]Term // by table.Key
	phrases map[Kind][]string        // as written
}

// load waits for the first use, since every notebook cell runs the initialisers.
var load = sync.OnceValue(func() dictionary {
	d := dictionary{map[Kind]map[string]Term{}, map[Kind][]string{}}
	digraphs := strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "Ü", "Ue", "ø", "oe", "æ", "ae", "å", "aa") // as names in ASCII have them
	ranks := map[[2]string]int{}
	for line := range strings.Lines(commonWords + languageWords) {
		head, phrases, ok := strings.Cut(strings.TrimSpace(line), ": ")
		if !ok || line[0] == '#' {
			continue
		}
		fields := strings.Fields(head)
		kind, list := Kind(fields[0]), [2]string(fields)
		if d.terms[kind] == nil {
			d.terms[kind] = map[string]Term{}
		}
		for _, phrase := range forms(strings.Split(phrases, ", ")) {
			ranks[list]++
			for _, key := range []string{table.Key(phrase), table.Key(digraphs.Replace(phrase))} {
				if d.terms[kind][key].Name == "" {
					d.terms[kind][key] = Term{list[1], ranks[list], strings.HasSuffix(phrase, "*") || kind != Column && kind != "sex"}
				}
			}
			d.phrases[kind] = append(d.phrases[kind], strings.TrimSuffix(phrase, "*"))
		}
	}
	return d
})

// forms spells out the choices in phrases such as "rate(s|)".
func forms(phrases []string) (all []string) {
	for _, phrase := range phrases {
		before, rest, ok := strings.Cut(phrase, "(")
		if !ok {
			all = append(all, phrase)
			continue
		}
		choices, after, _ := strings.Cut(rest, ")")
		for choice := range strings.SplitSeq(choices, "|") {
			all = append(all, forms([]string{before + choice + after})...)
		}
	}
	return all
}

// Lookup finds the term that is the whole of text.
func Lookup(kind Kind, text string) (Term, bool) {
	term, ok := load().terms[kind][table.Key(text)]
	return term, ok && term.Name != falseFriend
}

// Mentions reports whether text has, among its words, a phrase of that kind and name.
func Mentions(kind Kind, name, text string) bool {
	found, _ := scan(kind, split(text))
	return has(found, name)
}

// Recognises counts the words of text that we know and that are not plain ASCII, which shows whether
// it was decoded from the right code page.
func Recognises(text string) (n int) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if len(word) < 3 || !strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII }) {
			continue
		}
		for _, kind := range []Kind{Column, "sex"} {
			found, _ := scan(kind, split(word))
			if _, whole := Lookup(kind, word); whole && len(table.Key(word)) > 2 || found != nil {
				n++
			}
		}
	}
	return n
}

func has(terms []Term, name string) bool {
	return slices.ContainsFunc(terms, func(t Term) bool { return t.Name == name })
}

// split gives the words of text. A run of digits is a word, and so is each Japanese character.
func split(text string) (words []string) {
	for _, word := range table.Words(text) {
		word = table.Unstroked(word)
		start, last := 0, rune(0)
		for i, r := range word {
			if i > 0 && (unspaced(r) || unspaced(last) || unicode.IsDigit(r) != unicode.IsDigit(last)) {
				words, start = append(words, word[start:i]), i
			}
			last = r
		}
		words = append(words, word[start:])
	}
	return words
}

func unspaced(r rune) bool { return r >= 0x3000 && r < 0xA000 }

// longest finds the longest phrase with which words start, and how many words it takes.
func longest(kind Kind, words []string) (term Term, n int) {
	const mostWords = 8
	key := ""
	for i, word := range words[:min(len(words), mostWords)] {
		key += word
		// Short phrases are not made up of several words, or "de x à x" would hold the symbol ax.
		if t := load().terms[kind][key]; t.within && (i == 0 || len(key) > 3) {
			term, n = t, i+1
		}
	}
	return term, n
}

// scan finds the phrases among words, from the left, and gives the words that remain.
func scan(kind Kind, words []string) (found []Term, rest []string) {
	for len(words) > 0 {
		term, n := longest(kind, words)
		if n == 0 || term.Name == falseFriend {
			rest = append(rest, words[:max(n, 1)]...)
		} else {
			found = append(found, term)
		}
		words = words[max(n, 1):]
	}
	return found, rest
}

// pattern compiles an expression when it is first used. In it, {kind} stands for any phrase of that kind.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		for kind, phrases := range load().phrases {
			if name := "{" + string(kind) + "}"; strings.Contains(expression, name) {
				phrases = slices.SortedFunc(slices.Values(phrases), func(a, b string) int { return len(b) - len(a) })
				expression = strings.ReplaceAll(expression, name, "(?:"+strings.ReplaceAll(strings.Join(phrases, "|"), " ", "[ _-]")+")")
			}
		}
		return regexp.MustCompile(expression)
	})
}
