// Package reproductions lists the studies that Lexis can run. Each has a package of its own below
// this one, with its settings, claims and figures.
package reproductions

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lexis/lexis/reproductions/paper"
)

var registered = map[int]paper.Paper{}

// register enters a paper at its notebook's number: func init() { register(1, zuo.Paper) }.
func register(place int, p paper.Paper) { registered[place] = p }

// All lists the studies in the order of their notebooks.
func All() []paper.Paper {
	var all []paper.Paper
	for _, place := range slices.Sorted(maps.Keys(registered)) {
		all = append(all, registered[place])
	}
	return all
}

// Find returns the study with an ID, such as "zuo".
func Find(id string) (paper.Paper, error) {
	var ids []string
	for _, p := range All() {
		if strings.EqualFold(p.ID, id) {
			return p, nil
		}
		ids = append(ids, p.ID)
	}
	return paper.Paper{}, fmt.Errorf("there is no paper %q; choose from %s", id, strings.Join(ids, ", "))
}
