package paper

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Claims are a paper's ledger.
type Claims []Claim

// On names the data behind all of the claims, as [Claim.On] does.
func (cs Claims) On(notes ...meta.Notes) Claims {
	return cs.each(func(c Claim) Claim { return c.On(notes...) })
}

func (cs Claims) each(change func(Claim) Claim) Claims {
	out := make(Claims, len(cs))
	for i, c := range cs {
		out[i] = change(c)
	}
	return out
}

// Only keeps the claims with one of the verdicts.
func (cs Claims) Only(verdicts ...Verdict) Claims {
	return slices.DeleteFunc(slices.Clone(cs), func(c Claim) bool { return !slices.Contains(verdicts, c.Verdict()) })
}

// Frame is the ledger to read, in full: claim, published, measured, verdict, note, kind and cause.
func (cs Claims) Frame() frame.Frame {
	ledger := cs.Ledger()
	notes, _ := ledger.Strings("note") // an error stays in the ledger
	for i := len(notes) - 1; i > 0; i-- {
		if notes[i] != "" && notes[i] == notes[i-1] {
			notes[i] = "As above."
		}
	}
	return ledger.With(frame.Column("note", notes)).Drop("id", "data").Showing(len(cs)).Titled(cs.String())
}

// Ledger has the columns id, claim, published, measured, verdict, data, note, kind and cause.
func (cs Claims) Ledger() frame.Frame {
	if err := cs.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("id", "claim", "published", "measured", "verdict", "data", "note", "kind", "cause")
	for _, c := range cs {
		b.Add(c.ID, c.Text, c.Published, c.Measured(), c.Verdict(), c.Data(), c.Note(), c.Kind(), c.Cause())
	}
	return b.Frame().Noted(meta.From(cs.notes().Sources...))
}

// String counts the verdicts on the results, and the causes of their differences.
func (cs Claims) String() string {
	results := cs.Results()
	differ := fmt.Sprintf("%d differ", len(results.Only(Differs)))
	if causes := len(results.Differences()); causes < len(results.Only(Differs)) {
		differ += fmt.Sprintf(" (distinct causes: %d)", causes)
	}
	text := fmt.Sprintf("%d results: %d reproduced, %d close, %s, %d not checked", len(results),
		len(results.Only(Reproduced)), len(results.Only(Close)), differ, len(results.Only(NotChecked)))
	if others := len(cs) - len(results); others > 0 {
		text += fmt.Sprintf("; inputs and checks of consistency: %d", others)
	}
	return text
}

func (cs Claims) notes() meta.Notes {
	var notes meta.Notes
	for _, c := range cs {
		notes = notes.With(c.data)
	}
	return notes
}

func (cs Claims) check() error {
	for i, c := range cs {
		if err := c.check(cs[:i]); err != nil {
			return fmt.Errorf("paper: claim %q: %w", c.ID, err)
		}
	}
	return nil
}
