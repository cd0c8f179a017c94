package vocabulary

import (
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// Sequence explains the labels in a list of ages whose words we do not know. Their numbers must follow one
// another without a gap up to the age reach or beyond, and from 0 unless most labels are known. The first may
// then mean "under", and the last, if it is worded unlike the one before, "and over".
func Sequence(labels []string, reach int16) map[string]Span {
	const fewest = 8
	var texts []string
	var ages []Span
	unknown := map[string]Span{}
	for _, text := range labels {
		numbers := strings.Fields(digitsOf(bare(text)))
		if len(numbers) == 0 || len(numbers) > 2 || number(numbers[0]) > MaxAge || slices.Contains(texts, text) {
			continue
		}
		age, known := Age(text)
		if !known {
			if table.IsNumber(text) && (text != "-1" || ages != nil) || PartOfYear(text) || Read(text) != (Label{}) {
				return nil
			}
			if age = (Span{First: number(numbers[0])}); len(numbers) == 2 {
				age.Last, age.Ranged = number(numbers[1]), true
			}
			unknown[text] = age
		}
		if texts, ages = append(texts, text), append(ages, age); age.Open {
			break
		}
	}
	n := len(ages)
	if n < fewest {
		return nil
	}
	if last := &ages[n-1]; last.Open && last.First%5 == 4 && last.First == max(ages[n-2].First, ages[n-2].Last) && texts[n-1][0] > '9' {
		last.First++ // "over 84" after 80-84
		unknown[texts[n-1]] = *last
	}
	if _, is := unknown[texts[0]]; is && !ages[0].Ranged && ages[0].First > 0 && ages[0].First == ages[1].First {
		ages[0] = Span{Last: ages[0].First - 1, Ranged: true, Under: true}
	}
	if _, is := unknown[texts[n-1]]; is && !ages[n-1].Ranged && wording(texts[n-1]) != wording(texts[n-2]) {
		if ages[n-1].Open = true; strings.HasPrefix(texts[n-1], ">") && ages[n-1].First%5 == 4 {
			ages[n-1].First++
		}
	}
	if !follow(ages) || ages[n-1].First < reach || ages[0].First > 0 && len(unknown) > n/2 {
		return nil
	}
	for k, text := range texts {
		if _, is := unknown[text]; is {
			unknown[text] = ages[k]
		}
	}
	return unknown
}

// wording is a label without its numbers.
func wording(text string) string {
	return strings.Join(strings.FieldsFunc(bare(text), func(r rune) bool { return '0' <= r && r <= '9' }), "#")
}

// follow reports whether each age starts where the one before ends.
func follow(ages []Span) bool {
	for k, age := range ages[1:] {
		before := ages[k]
		end := max(before.First, before.Last)
		if age.First != end+1 && (age.First != end || end == before.First) || age.Ranged && (age.Last < age.First || age.Last > MaxAge) {
			return false
		}
	}
	return true
}
