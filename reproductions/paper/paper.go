// Package paper is what every reproduction gives: claims, figures and tables.
package paper

import (
	"cmp"
	"fmt"
	"regexp"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Paper is a study that Lexis can run.
type Paper struct {
	ID       string // its name on the command line, and its folder in a report
	Title    string
	Citation string
	Summary  string // the question and our approach, in a few sentences that hold for any data
	Run      func(Settings) (*Result, error)
}

// Settings are what a user may vary between runs.
type Settings struct {
	Seed uint64
}

// DefaultSeed is the seed of the committed results.
const DefaultSeed = 1

// A Result is all that a run finds.
type Result struct {
	Claims  Claims
	Figures []Figure
	Tables  []Table

	Conclusion Conclusion
	Caveat     string // a computed sentence to stand beside the counts of verdicts, such as what needs a download
}

// A Figure is written as ID.png and ID.svg, and its numbers as ID.csv.
type Figure struct {
	ID      string // lower case, with hyphens
	Caption string
	Chart   *chart.Chart
	Replica bool // whether it redraws a figure of the paper, and is not one of ours
}

// A Table is written as ID.csv.
type Table struct {
	ID       string // lower case, with hyphens
	Caption  string
	Frame    frame.Frame
	FileOnly bool // too long to read, or too close to the source data to publish: pages only name it
	Replica  bool // whether it restates a table of the paper, and is not one of ours
}

// Notes joins the notes of all of r.
func (r *Result) Notes() meta.Notes {
	notes := r.Claims.notes()
	for _, f := range r.Figures {
		notes = notes.With(f.Chart.Notes())
	}
	for _, t := range r.Tables {
		notes = notes.With(t.Frame.Notes)
	}
	return notes
}

var fileName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

// Check reports a malformed claim, a table that holds an error, or names that would collide as files.
func (r *Result) Check() error {
	err, taken := cmp.Or(r.Claims.check(), r.checkConclusion()), map[string]bool{}
	name := func(id string) {
		if taken[id] || !fileName.MatchString(id) {
			err = cmp.Or(err, fmt.Errorf("paper: %q cannot name a figure or table; use lower case and hyphens, each name once", id))
		}
		taken[id] = true
	}
	for _, f := range r.Figures {
		name(f.ID)
	}
	for _, t := range r.Tables {
		if name(t.ID); t.Frame.Err != nil {
			err = cmp.Or(err, fmt.Errorf("table %s: %w", t.ID, t.Frame.Err))
		}
	}
	return err
}
