package regress

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
)

// A term is one variable of a regression: a column, its logarithm or a power of it, or the
// indicator of one category of a column.
type term struct {
	Name     string // as in the column parameter: "year", "log(mx)", "year^2", "sex: male"
	Column   string
	Log      bool
	Power    float64  // 0 means 1
	Category string   // the text that counts as 1
	Others   []string // the texts that count as 0
	Times    []term   // in an interaction, the terms that multiply this one
}

// parse reads "y ~ a + b" into the response and the predictors.
func parse(f frame.Frame, formula string) (term, []term, error) {
	left, right, ok := strings.Cut(formula, "~")
	if !ok {
		return term{}, nil, fmt.Errorf("regress: %q is not a formula; write it like \"log(mx) ~ year + sex\"", formula)
	}
	var predictors []term
	products := expand(f, right)
	for _, p := range products {
		terms, err := p.terms(f, products)
		if err != nil {
			return term{}, nil, err
		}
		predictors = append(predictors, terms...)
	}
	return parseTerm(f, left), predictors, nil
}

// variable gives the term that a text names, or the indicators of its categories.
func variable(f frame.Frame, text string) ([]term, error) {
	t := parseTerm(f, text)
	column, factor := argument(text, "factor")
	if factor && f.Has(column) {
		return categories(f, column)
	}
	if !f.Has(t.Column) {
		return nil, fmt.Errorf("regress: there is no column %q among %s; a term is a column, log(column), column^2, "+
			"factor(column) or a*b, and Derive makes any other", t.Column, strings.Join(f.Names(), ", "))
	}
	if _, err := f.Floats(t.Column); err == nil || t.Name != t.Column {
		return []term{t}, nil
	}
	return categories(f, t.Column)
}

// argument is the x of "function(x)".
func argument(text, function string) (string, bool) {
	inner, ok := strings.CutPrefix(text, function+"(")
	return strings.TrimSpace(strings.TrimSuffix(inner, ")")), ok && strings.HasSuffix(inner, ")")
}

func parseTerm(f frame.Frame, text string) term {
	text = strings.TrimSpace(text)
	t := term{Name: text, Column: text}
	if f.Has(text) {
		return t
	}
	if inner, ok := argument(text, "I"); ok {
		return parseTerm(f, inner)
	}
	if inner, ok := argument(text, "log"); ok {
		t.Column, t.Log = inner, true
	} else if base, exponent, ok := strings.Cut(text, "^"); ok {
		if power, err := strconv.ParseFloat(strings.TrimSpace(exponent), 64); err == nil && power != 0 {
			t.Column, t.Power = strings.TrimSpace(base), power
		}
	}
	return t
}

// categories has an indicator for each value in a column but the first in alphabetical order, or the least number.
func categories(f frame.Frame, column string) ([]term, error) {
	texts, err := f.Strings(column)
	if err != nil {
		return nil, err
	}
	slices.Sort(texts)
	texts = slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return text == "" })
	if slices.ContainsFunc(texts, func(text string) bool { _, err := strconv.ParseFloat(text, 64); return err == nil }) {
		if _, err := f.Floats(column); err != nil {
			return nil, err // numbers with a slip among them, which must not pass for categories
		}
		slices.SortFunc(texts, func(a, b string) int {
			x, _ := strconv.ParseFloat(a, 64) // Floats has read them all
			y, _ := strconv.ParseFloat(b, 64)
			return cmp.Compare(x, y)
		})
	}
	if len(texts) < 2 {
		return nil, fmt.Errorf("regress: column %q has only one category; leave it out", column)
	}
	var terms []term
	for _, text := range texts[1:] {
		others := slices.DeleteFunc(slices.Clone(texts), func(other string) bool { return other == text })
		terms = append(terms, term{Name: column + ": " + text, Column: column, Category: text, Others: others})
	}
	return terms, nil
}

// values is the term in each row, NaN for a category that the fit did not see.
func (t term) values(f frame.Frame) ([]float64, error) {
	if t.Category != "" {
		texts, err := f.Strings(t.Column)
		values := make([]float64, len(texts))
		for i, text := range texts {
			if text == t.Category {
				values[i] = 1
			} else if !slices.Contains(t.Others, text) {
				values[i] = math.NaN()
			}
		}
		return values, err
	}
	values, err := f.Floats(t.Column)
	for i, v := range values {
		if t.Log {
			values[i] = math.Log(v)
		} else if t.Power != 0 {
			values[i] = math.Pow(v, t.Power)
		}
	}
	return values, err
}

// evaluate gives each term's values, and nil for a term without a column.
func evaluate(f frame.Frame, terms ...term) ([][]float64, error) {
	columns := make([][]float64, len(terms))
	for j, t := range terms {
		if t.Column == "" {
			continue
		}
		var err error
		if columns[j], err = t.values(f); err != nil {
			return nil, err
		}
		others, err := evaluate(f, t.Times...)
		if err != nil {
			return nil, err
		}
		for _, other := range others {
			floats.Mul(columns[j], other)
		}
	}
	return columns, nil
}
