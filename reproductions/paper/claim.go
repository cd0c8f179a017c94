package paper

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/meta"
)

// A Verdict is how a claim stands. It is computed, never typed.
type Verdict string

// The verdicts.
const (
	Reproduced Verdict = "reproduced"  // to the printed precision or within Monte Carlo error; a statement holds
	Close      Verdict = "close"       // within a tolerance stated with its reason
	Differs    Verdict = "differs"     // otherwise
	NotChecked Verdict = "not checked" // the data are missing or a stand-in
)

// Verdicts lists the verdicts in that order.
func Verdicts() []Verdict { return []Verdict{Reproduced, Close, Differs, NotChecked} }

// monteCarloErrors is how many standard errors count as within Monte Carlo error.
const monteCarloErrors = 2

// A Claim is a number or statement of a paper beside our measurement of it. Make one with [Number],
// [Statement] or [Missing], and name its data with [Claim.On].
type Claim struct {
	ID        string
	Text      string // what is claimed, in our words, and where in the paper
	Published string

	numeric       bool
	printed       printed
	value         float64
	found         string // a statement's measurement
	holds         bool
	se, tolerance float64
	reason        string // for the tolerance
	kind          Kind
	cause         Cause
	explanation   string // of the cause
	remark        string
	absent        string // why it cannot be checked
	data          meta.Notes
	needsNoData   bool
	malformed     error
}

// Number is a published number, written as the paper prints it: "0.733", "8.7%", "about 1,200" or
// "2.1e-5". measured is in the same unit, so 8.65 for "8.7%". The printed precision is half a unit
// of the last digit.
func Number(id, text, published string, measured float64) Claim {
	p, err := parsePrinted(published)
	return Claim{ID: id, Text: text, Published: published, numeric: true, printed: p, value: measured, malformed: err}
}

// Statement is a published statement, with what we measured and whether it therefore holds.
func Statement(id, text, published, measured string, holds bool) Claim {
	return Claim{ID: id, Text: text, Published: published, found: measured, holds: holds}
}

// Missing is a claim that we lack the means to check, and why.
func Missing(id, text, published, why string) Claim {
	return Claim{ID: id, Text: text, Published: published, absent: cmp.Or(why, "The data are missing.")}
}

// On names the data behind the measurement. If any are simulated, the claim is not checked.
func (c Claim) On(notes ...meta.Notes) Claim {
	c.data = c.data.With(notes...)
	return c
}

// Analytic marks a claim that follows from the paper's formulas and printed inputs, with no data.
func (c Claim) Analytic() Claim {
	c.needsNoData = true
	return c
}

// RoundedTo says that the paper rounded to a coarser unit than its last digit, such as 1000 for "58,000".
func (c Claim) RoundedTo(unit float64) Claim {
	c.printed.unit = unit
	return c
}

// MonteCarlo gives the simulation standard error of the difference. Twice that is added to the printed precision.
func (c Claim) MonteCarlo(se float64) Claim {
	c.se = se
	return c
}

// Within makes a number close if it is off by at most tolerance, in its own unit, for the given reason.
func (c Claim) Within(tolerance float64, reason string) Claim {
	if c.tolerance, c.reason = tolerance, reason; reason == "" {
		c.malformed = errors.New("a tolerance needs its reason")
	}
	return c
}

// Remark adds a note that stands whatever the verdict.
func (c Claim) Remark(remark string) Claim {
	c.remark = remark
	return c
}

// Verdict is how the claim stands.
func (c Claim) Verdict() Verdict {
	switch {
	case c.absent != "" || c.data.Simulated() || c.malformed != nil || len(c.data.Sources) == 0 && !c.needsNoData:
		return NotChecked
	case !c.numeric && c.holds, c.numeric && c.offBy(c.printed.unit/2+monteCarloErrors*c.se):
		return Reproduced
	case c.numeric && c.offBy(c.tolerance):
		return Close
	}
	return Differs
}

// offBy reports whether the measurement is at most this far from the published number.
func (c Claim) offBy(most float64) bool { return math.Abs(c.value-c.printed.value) <= most*(1+1e-9) }

// Measured is our number, with a digit more than the paper's, or what we found of a statement.
func (c Claim) Measured() string {
	if c.numeric {
		return c.printed.like(c.value)
	}
	return c.found
}

// Note explains the verdict.
func (c Claim) Note() string {
	var note string
	switch verdict := c.Verdict(); {
	case c.absent != "":
		note = c.absent
	case c.data.Simulated():
		return "Measured on a SIMULATED stand-in."
	case verdict == Reproduced && c.numeric && !c.offBy(c.printed.unit/2):
		note = fmt.Sprintf("Within Monte Carlo error (standard error %.2g)", c.se)
	case verdict == Close:
		size := fmt.Sprintf("%.3g", c.tolerance)
		if c.tolerance >= 100 {
			size = fmt.Sprintf("%.0f", c.tolerance)
		}
		note = fmt.Sprintf("Within %s: %s", size, c.reason)
	case verdict == Differs:
		note = cmp.Or(c.explanation, "Unexplained")
	}
	return strings.TrimSpace(sentence(note) + " " + sentence(c.remark))
}

func sentence(text string) string {
	if text == "" {
		return ""
	}
	if first := text[0]; first >= 'a' && first <= 'z' && !strings.ContainsAny(strings.Fields(text)[0], "0123456789(=") {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// Data names what the claim was measured on.
func (c Claim) Data() string {
	if c.needsNoData {
		return cmp.Or(c.data.Data(), "none needed")
	}
	return c.data.Data()
}

func (c Claim) check(earlier Claims) error {
	switch {
	case c.malformed != nil:
		return c.malformed
	case c.ID == "" || slices.ContainsFunc(earlier, func(e Claim) bool { return e.ID == c.ID }):
		return errors.New("its ID must be given and unique")
	case c.absent == "" && len(c.data.Sources) == 0 && !c.needsNoData:
		return errors.New("it names no data; call On, or Analytic if it needs none")
	}
	return nil
}
