package meta

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Key names one population among many by its values in some columns, such as JPN and female in
// country and sex.
type Key struct{ Columns, Values []string }

// String is, for instance, "JPN female". A number follows its column's name, as in "JPN base 65".
func (k Key) String() string {
	var words []string
	for i, value := range k.Values {
		if _, err := strconv.ParseFloat(value, 64); err == nil && k.Columns[i] != "year" {
			words = append(words, k.Columns[i])
		}
		if value != "" {
			words = append(words, value)
		}
	}
	return strings.Join(words, " ")
}

// and is k followed by the parts of inner that it lacks.
func (k Key) and(inner Key) Key {
	k = Key{slices.Clip(k.Columns), slices.Clip(k.Values)}
	for i, column := range inner.Columns {
		if !slices.Contains(k.Columns, column) {
			k = Key{append(k.Columns, column), append(k.Values, inner.Values[i])}
		}
	}
	return k
}

// only is the part of k in the given columns.
func (k Key) only(columns ...string) (part Key) {
	for i, column := range k.Columns {
		if slices.Contains(columns, column) {
			part = Key{append(part.Columns, column), append(part.Values, k.Values[i])}
		}
	}
	return part
}

func (k Key) equal(other Key) bool {
	return slices.Equal(k.Columns, other.Columns) && slices.Equal(k.Values, other.Values)
}

// A tie is a warning and the populations that earned it. With none, it is about the whole result.
type tie struct {
	rest   string // what follows their names, as ": the fit did not converge" or " has no deaths"
	owners []Key
}

const mostNamed = 4

func (t tie) String() string {
	var names []string
	for _, owner := range t.owners[:min(len(t.owners), mostNamed)] {
		names = append(names, owner.String())
	}
	who := strings.Join(names, ", ")
	if more := len(t.owners) - mostNamed; more > 0 {
		who += fmt.Sprintf(" and %d more", more)
	}
	if len(t.owners) > 1 && strings.HasPrefix(t.rest, " ") {
		who = "each of " + who
	}
	return who + t.rest
}

func (n Notes) ties() []tie {
	ties := make([]tie, len(n.Warnings))
	for i, warning := range n.Warnings {
		if ties[i] = n.tied[warning]; ties[i].owners == nil {
			ties[i].rest = warning
		}
	}
	return ties
}

// warned returns n with further warnings, the populations that share one gathered under it.
func (n Notes) warned(more []tie) Notes {
	if len(more) == 0 {
		return n
	}
	all := n.ties()
	for _, t := range more {
		i := slices.IndexFunc(all, func(u tie) bool { return u.rest == t.rest && (u.owners == nil) == (t.owners == nil) })
		if i < 0 {
			all = append(all, t)
			continue
		}
		all[i].owners = slices.Clip(all[i].owners)
		for _, owner := range t.owners {
			if !slices.ContainsFunc(all[i].owners, owner.equal) {
				all[i].owners = append(all[i].owners, owner)
			}
		}
	}
	n.Warnings, n.tied = nil, nil
	for _, t := range all {
		if t.owners != nil && slices.ContainsFunc(all, func(u tie) bool { return u.owners == nil && ": "+u.rest == t.rest }) {
			continue // it is said of the whole result
		}
		text := t.String()
		if n.Warnings = union(n.Warnings, []string{text}); t.owners != nil {
			if n.tied == nil {
				n.tied = map[string]tie{}
			}
			n.tied[text] = t
		}
	}
	return n
}

func (n Notes) withOnly(ties []tie) Notes {
	n.Warnings, n.tied = nil, nil
	return n.warned(ties)
}

// About returns n with its warnings named for a population and tied to it, so that they leave a
// frame with its rows.
func (n Notes) About(k Key) Notes {
	if k.String() == "" || len(k.Columns) != len(k.Values) {
		return n
	}
	ties := n.ties()
	for i, t := range ties {
		owners := []Key{k}
		if t.owners == nil {
			ties[i].rest = afterName(t.rest, k)
		} else {
			owners = make([]Key, len(t.owners))
			for j, inner := range t.owners {
				owners[j] = k.and(inner)
			}
		}
		ties[i].owners = owners
	}
	return n.withOnly(ties)
}

// afterName is what a warning says after the name of its population, with which it may start already.
func afterName(warning string, k Key) string {
	name := k.only("country", "sex").String()
	if rest, ok := strings.CutPrefix(warning, name); ok && name != "" && strings.IndexAny(rest, ": ") == 0 {
		return rest
	}
	return ": " + warning
}

// Without returns n less the warnings of the populations that are gone.
func (n Notes) Without(gone func(Key) bool) Notes {
	if n.tied == nil {
		return n
	}
	var kept []tie
	for _, t := range n.ties() {
		left := slices.DeleteFunc(slices.Clone(t.owners), gone)
		if t.owners == nil || len(left) > 0 {
			kept = append(kept, tie{t.rest, left})
		}
	}
	return n.withOnly(kept)
}
