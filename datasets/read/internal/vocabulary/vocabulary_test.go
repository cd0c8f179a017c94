package vocabulary

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/internal/table"
)

// Accents do not count, so a word of one language may be another's with a different meaning.
func TestNoPhraseHasTwoMeanings(t *testing.T) {
	for line := range strings.Lines(commonWords + languageWords) {
		head, phrases, ok := strings.Cut(strings.TrimSpace(line), ": ")
		if !ok || line[0] == '#' {
			continue
		}
		fields := strings.Fields(head)
		for _, phrase := range forms(strings.Split(phrases, ", ")) {
			if got := load().terms[Kind(fields[0])][table.Key(phrase)].Name; got != fields[1] {
				t.Errorf("%s %q is both %s and %s", fields[0], phrase, got, fields[1])
			}
		}
	}
}

var (
	ages = map[string]Span{
		"from 85": {First: 85, Open: true}, "from 5 to 9": {First: 5, Last: 9, Ranged: true}, "85 a více": {First: 85, Open: true},
		"14 and under": {Last: 14, Ranged: true}, "bis unter 1 Jahr": {Ranged: true, Under: true}, "Age 0 [note 12]": {},
		"do 1 roku": {Ranged: true, Under: true}, "fino a 4 anni": {Last: 4, Ranged: true}, "от 5 до 9 лет": {First: 5, Last: 9, Ranged: true},
		"85 ΕΤΩΝ ΚΑΙ ΑΝΩ": {First: 85, Open: true}, "1 évesnél fiatalabb": {Ranged: true, Under: true}, "- 4": {Last: 4, Ranged: true},
		"Alter 5": {First: 5}, "85 tai / 85 and over": {First: 85, Open: true}, "5-9 (invented)": {First: 5, Last: 9, Ranged: true},
	}
	units = map[string]Unit{
		"na 100 tys. ludności": {Per: 1e5}, "por 100 mil habitantes": {Per: 1e5}, "per 100k": {Per: 1e5}, "per 10^5": {Per: 1e5},
		"per 1 million": {Per: 1e6}, "1000 elaniku kohta": {Per: 1e3}, "на 1000 человек": {Per: 1e3}, "per 100": {Per: 100},
		"Thousand persons": {Times: 1e3}, "[ezer fő]": {Times: 1e3}, "THS_PER": {Times: 1e3}, "PC": {Per: 100, Percent: true},
		"Radix 100,000": {},
	}
)

func TestAges(t *testing.T) {
	for text, want := range ages {
		if got, ok := Age(text); !ok || got != want {
			t.Errorf("%q: got %+v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"85 (na zaidi)", "85 / na zaidi", "85 na zaidi", "-1", "-9", "0-6 d", "3 months"} {
		if got, ok := Age(text); ok {
			t.Errorf("%q is taken for %+v", text, got)
		}
	}
}

func TestTitles(t *testing.T) {
	for text, want := range map[string]Title{
		"Deaths in care homes, Isle of Man": {Measure: "deaths"},
		"Döda, kvinnor och män":             {Measure: "deaths"},
		"ΘΑΝΑΤΟΙ, ΓΥΝΑΙΚΕΣ":                 {Measure: "deaths", Sex: "female"},
		"KADIN NÜFUSU":                      {Measure: "population", Sex: "female"},
		"Смертность населения":              {},
	} {
		if got := ReadTitle(text); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

// Ranks count the phrases of a name, and must stay below the penalties.
func TestRanksLeaveRoom(t *testing.T) {
	for key, term := range load().terms[Column] {
		if term.Rank >= WorkedOut {
			t.Fatalf("%s has rank %d", key, term.Rank)
		}
	}
}

func TestUnits(t *testing.T) {
	for text, want := range units {
		if got := UnitIn(text); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range ages {
		f.Add("Males 2020 " + text)
	}
	for text := range units {
		f.Add("Deaths 令和2年 " + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l := Read(text)
		if l.HasAge && (l.Age.First < 0 || l.Age.First > Unstated || l.Age.Ranged && l.Age.Last < l.Age.First) {
			t.Errorf("the age is %+v", l.Age)
		}
		if y := ReadTitle(text).Year.First; y != 0 && (y < FirstYear || y > LastYear) {
			t.Errorf("the year is %d", y)
		}
	})
}
