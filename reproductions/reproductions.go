// Package reproductions lists the studies that Lexis can run. Each has a package of its own below
// this one, with its settings, claims and figures.
package reproductions

import (
	"fmt"
	"strings"

	"github.com/lexis/lexis/reproductions/kiss"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/mccarthy"
	"github.com/lexis/lexis/reproductions/paper"
	"github.com/lexis/lexis/reproductions/pearce"
	"github.com/lexis/lexis/reproductions/synthesis"
	"github.com/lexis/lexis/reproductions/zuo"
)

// All lists the studies in the order of their notebooks.
func All() []paper.Paper {
	return []paper.Paper{zuo.Paper, kiss.Paper, matsukura.Paper, mccarthy.Paper, pearce.Paper, synthesis.Paper}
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
