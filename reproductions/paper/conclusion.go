package paper

import (
	"fmt"
	"slices"
)

// A Conclusion is what a study comes to. A report opens with it.
type Conclusion struct {
	Stated string   // the paper's main conclusion, in one sentence of ours; for a study of our own, its question
	Claims []string // the IDs of the results on which it rests, whose verdicts decide whether it holds
	Found  string   // what we measured of it, in a sentence whose numbers and judgements are computed
	Added  string   // what we find beyond the paper, in a sentence or two, computed likewise
	Figure string   // the ID of the figure that shows it best
}

// Verdict says in a sentence whether the conclusion holds, from the verdicts of its claims.
func (r *Result) Verdict() string {
	main := r.mainClaims()
	differ, unchecked := len(main.Only(Differs)), len(main.Only(NotChecked))
	checked := len(main) - unchecked
	var text string
	switch {
	case len(main) == 0:
		return ""
	case checked == 0:
		return "It is not checked, for want of real data."
	case differ == 0:
		text = "It holds"
	case differ == checked:
		text = "It does not hold"
	default:
		text = "It holds in part"
	}
	if unchecked > 0 {
		return fmt.Sprintf("%s, as far as it can be checked: the data bear out %d of its %d main results, and %d could not be checked.",
			text, checked-differ, len(main), unchecked)
	}
	return fmt.Sprintf("%s: the data bear out %d of its %d main results.", text, checked-differ, len(main))
}

func (r *Result) mainClaims() Claims {
	return slices.DeleteFunc(r.Claims.Results(), func(c Claim) bool { return !slices.Contains(r.Conclusion.Claims, c.ID) })
}

func (r *Result) checkConclusion() error {
	if len(r.mainClaims()) != len(r.Conclusion.Claims) {
		return fmt.Errorf("paper: the conclusion rests on %q, which must each name one claim of the kind %s", r.Conclusion.Claims, Finding)
	}
	if id := r.Conclusion.Figure; id != "" && !slices.ContainsFunc(r.Figures, func(f Figure) bool { return f.ID == id }) {
		return fmt.Errorf("paper: the conclusion names the figure %q, and there is none", id)
	}
	return nil
}
