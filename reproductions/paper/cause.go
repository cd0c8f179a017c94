package paper

import "slices"

// A Kind is what sort of thing a claim is. Only results count in a scorecard.
type Kind string

// The kinds.
const (
	Finding     Kind = "result"      // something that the paper found, and that data could contradict
	Input       Kind = "input"       // a restated input, or plain arithmetic
	Consistency Kind = "consistency" // printed numbers checked against each other
)

// A Cause is where a difference comes from.
type Cause string

// The causes.
const (
	InPaper     Cause = "paper"   // a slip in the paper, or a statement that its own method does not bear out
	InData      Cause = "data"    // our data are not the paper's
	InReading   Cause = "reading" // our reading, where the paper is unclear
	Unexplained Cause = "unexplained"
)

// As sets the kind of a claim, which is otherwise [Finding].
func (c Claim) As(kind Kind) Claim {
	c.kind = kind
	return c
}

// Kind is what sort of claim c is.
func (c Claim) Kind() Kind {
	if c.kind == "" {
		return Finding
	}
	return c.kind
}

// DueTo gives the cause to note if the claim differs, and its explanation. Claims with the same
// explanation are one difference in [Claims.Differences].
func (c Claim) DueTo(cause Cause, explanation string) Claim {
	c.cause, c.explanation = cause, explanation
	return c
}

// Because gives the explanation to note if the claim differs, and leaves its cause [Unexplained].
//
// Deprecated: use [Claim.DueTo], which also says where the difference comes from.
func (c Claim) Because(cause string) Claim { return c.DueTo(Unexplained, cause) }

// Cause is where the claim's difference comes from, or "" unless it differs.
func (c Claim) Cause() Cause {
	switch {
	case c.Verdict() != Differs:
		return ""
	case c.cause == "":
		return Unexplained
	}
	return c.cause
}

// As sets the kind of all of the claims.
func (cs Claims) As(kind Kind) Claims {
	return cs.each(func(c Claim) Claim { return c.As(kind) })
}

// Results keeps the claims that count in a scorecard.
func (cs Claims) Results() Claims {
	return slices.DeleteFunc(slices.Clone(cs), func(c Claim) bool { return c.Kind() != Finding })
}

// Differences gathers the claims that differ, those with one explanation together, so that a cause
// counts once however many printed numbers it moves.
func (cs Claims) Differences() []Claims {
	var groups []Claims
	for _, c := range cs.Only(Differs) {
		i := slices.IndexFunc(groups, func(g Claims) bool { return c.explanation != "" && g[0].explanation == c.explanation })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], c)
	}
	return groups
}
