package regress

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
)

// A product is the variables that one part of a formula multiplies: one for "year", two for "year:sex".
type product []string

// expand lists the products on the right of a formula, each once, with a*b as a + b + a:b.
func expand(f frame.Frame, right string) []product {
	var all []product
	for summand := range strings.SplitSeq(right, "+") {
		var crossed []product
		for _, part := range operands(f, summand, "*") {
			p, earlier := product(operands(f, part, ":")), crossed
			crossed = append(crossed, p)
			for _, q := range earlier {
				crossed = append(crossed, slices.Concat(q, p))
			}
		}
		for _, p := range crossed {
			if !p.equal(product{"1"}) && !slices.ContainsFunc(all, p.equal) {
				all = append(all, p)
			}
		}
	}
	return all
}

// operands splits a text at an operator, unless the whole is a column's name.
func operands(f frame.Frame, text, operator string) []string {
	if whole := strings.TrimSpace(text); f.Has(whole) {
		return []string{whole}
	}
	parts := strings.Split(text, operator)
	for i, part := range parts {
		parts[i] = strings.TrimSpace(part)
	}
	return parts
}

func (p product) equal(q product) bool {
	return slices.Equal(slices.Sorted(slices.Values(p)), slices.Sorted(slices.Values(q)))
}

// terms has one term for each combination of p's categories. The first category has none, so the
// model must also hold the rest of the product, which stands for it.
func (p product) terms(f frame.Frame, model []product) ([]term, error) {
	var terms []term
	for i, text := range p {
		next, err := variable(f, text)
		if err != nil {
			return nil, err
		}
		rest := slices.Concat(p[:i], p[i+1:])
		if next[0].Category != "" && len(rest) > 0 && !slices.ContainsFunc(model, rest.equal) {
			return nil, fmt.Errorf("regress: %s needs the term %s too; write %s",
				strings.Join(p, ":"), strings.Join(rest, ":"), strings.Join(p, "*"))
		}
		if i > 0 {
			next = multiply(terms, next)
		}
		terms = next
	}
	return terms, nil
}

func multiply(left, right []term) []term {
	var terms []term
	for _, t := range left {
		for _, by := range right {
			both := t
			both.Name, both.Times = t.Name+" × "+by.Name, append(slices.Clip(t.Times), by)
			terms = append(terms, both)
		}
	}
	return terms
}
