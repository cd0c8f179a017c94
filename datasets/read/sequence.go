package read

import (
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// ageOf reads a cell as an age, in known words or in those that its place among others has explained.
func (j *job) ageOf(cell string) (vocabulary.Span, bool) {
	if l := j.labels[cell]; l.HasAge && l.Name == vocabulary.Value && l.Sex == "" && l.Year.First == 0 {
		return l.Age, true
	}
	return vocabulary.Age(cell)
}

// learnAges reads labels in unknown words as ages, if their numbers follow one another into old age. It
// returns those labels.
func (j *job) learnAges(labels []string) []string {
	learnt := vocabulary.Sequence(labels, oldAge)
	for text, age := range learnt {
		j.labels[strings.Clone(text)] = vocabulary.Label{Term: vocabulary.Term{Name: vocabulary.Value}, Age: age, HasAge: true}
	}
	return slices.DeleteFunc(slices.Clone(labels), func(text string) bool { _, is := learnt[text]; return !is })
}

// seekAges learns the ages in any row, or in any of the first columns, and reports whether there were some.
func (j *job) seekAges(rows [][]string) bool {
	const keysWithin = 12
	lists := slices.Clone(rows)
	for column := range keysWithin {
		lists = append(lists, columnOf(rows, column))
	}
	return slices.ContainsFunc(lists, func(labels []string) bool { return len(j.learnAges(labels)) > 0 })
}

// noteLearnt learns the ages among labels, and warns of the last, whose words may or may not make it open.
func (j *job) noteLearnt(t *table.Table, labels []string) {
	learnt := j.learnAges(labels)
	if len(learnt) == 0 {
		return
	}
	last := learnt[len(learnt)-1]
	t.Notes = t.Notes.State("ages such as %s are read by their numbers, which follow one another", table.Quote(learnt[0]))
	if age := j.label(last).Age; age.Open {
		t.Notes = t.Notes.Warn("%s ends the ages, and is taken by its place as %d+", table.Quote(last), age.First)
	}
}
