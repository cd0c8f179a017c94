package oldest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Reign is one person's time as the oldest.
type Reign struct {
	Name            string
	Start, StartAge float64 // NaN for the first titleholder, whose accession is not used
	End, EndAge     float64
	Living          bool // whether End is only the last time the holder was known to be alive

	born, start, end time.Time // zero unless the reign came from dates
}

// A Succession is the oldest people, one after another. Its methods return changed copies, and carry
// any error to [Succession.Check].
type Succession struct {
	Notes  meta.Notes
	Reigns []Reign

	calendar Calendar
	err      error
}

// slack is how far two accounts of one instant may differ, in years: calendars differ by a few days.
const slack = 0.02

// Check returns the error of an earlier step, or names the first row that is out of order or inconsistent.
func (s Succession) Check() error {
	if s.err != nil {
		return s.err
	}
	if len(s.Reigns) == 0 {
		return errors.New("oldest: the succession has no titleholders")
	}
	for i, r := range s.Reigns {
		var problem string
		switch previous := s.Reigns[max(i-1, 0)]; {
		case !(r.EndAge >= 0 && r.EndAge <= 1000) || !(math.Abs(r.End) < math.Inf(1)):
			problem = fmt.Sprintf("has the age %.4g in %.6g; check the birth and the death", r.EndAge, r.End)
		case r.Living && i < len(s.Reigns)-1:
			problem = "has no death but has a successor; only the last titleholder may be living"
		case i == 0:
		case r.End < previous.End || r.End < r.Start:
			problem = "died before the predecessor; list the titleholders in order of death"
		case r.born.Before(previous.born) || r.End-r.EndAge < previous.End-previous.EndAge-slack:
			problem = "was born before the predecessor, who was then never the oldest; check both births"
		case !(r.Start >= previous.End && math.Abs(r.End-r.Start-(r.EndAge-r.StartAge)) <= slack):
			problem = "must start at or after the predecessor's death, and age by the length of the reign"
		}
		if problem != "" {
			return rowError(i, r.Name, problem)
		}
	}
	return nil
}

func rowError(i int, name, problem string) error {
	if name != "" {
		name = " (" + name + ")"
	}
	return fmt.Errorf("oldest: row %d%s %s", i+1, name, problem)
}

// change applies an edit to a copy of s, and checks the result.
func (s Succession) change(edit func(*Succession) error) Succession {
	if s.err = s.Check(); s.err == nil {
		s.Reigns = slices.Clone(s.Reigns)
		if s.err = edit(&s); s.err == nil {
			s.err = s.Check()
		}
	}
	return s
}

func (s Succession) last() *Reign { return &s.Reigns[len(s.Reigns)-1] }

// Without leaves a titleholder out, as if that age had been disproved. Who held the title instead is not
// known, so the reign becomes a gap in observation, which the likelihood allows for.
func (s Succession) Without(name string) Succession {
	return s.change(func(s *Succession) error {
		i := slices.IndexFunc(s.Reigns, func(r Reign) bool { return r.Name == name })
		if i < 0 {
			return fmt.Errorf("oldest: no titleholder is named %q; the column name of the frame has them", name)
		}
		s.Reigns, s.Notes = slices.Delete(s.Reigns, i, i+1), s.Notes.State("the reign of %s is taken as unobserved", name)
		return nil
	})
}

// Deaths is the number of reigns that have ended.
func (s Succession) Deaths() int {
	if len(s.Reigns) > 0 && s.last().Living {
		return len(s.Reigns) - 1
	}
	return len(s.Reigns)
}

// Record is the reign that ended at the greatest age, or is now at it.
func (s Succession) Record() Reign {
	var best Reign
	for _, r := range s.Reigns {
		if r.EndAge > best.EndAge {
			best = r
		}
	}
	return best
}

// AgeAt is the titleholder's age at time t, or NaN if no reign covers it.
func (s Succession) AgeAt(t float64) float64 {
	i, _ := slices.BinarySearchFunc(s.Reigns, t, func(r Reign, t float64) int { return int(math.Copysign(1, r.End-t)) })
	if i == len(s.Reigns) || (t < s.Reigns[i].End && !(t >= s.Reigns[i].Start)) {
		return math.NaN()
	}
	return s.Reigns[i].EndAge - (s.Reigns[i].End - t)
}

const ageLabel = "Age of the oldest person (years)"

// Frame has a row for each titleholder: name, start, start_age, end, end_age, reign (in years) and living.
func (s Succession) Frame() frame.Frame {
	if err := s.Check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("name", "start", "start_age", "end", "end_age", "reign", "living")
	for _, r := range s.Reigns {
		b.Add(r.Name, r.Start, r.StartAge, r.End, r.EndAge, r.End-r.Start, r.Living)
	}
	return b.Frame().Noted(s.Notes).Labelled("end", "Year").Labelled("end_age", ageLabel).Labelled("reign", "Reign (years)")
}

// Course has the columns year and age, at the corners of the saw-tooth that the oldest age traces.
// A gap in observation has a missing age.
func (s Succession) Course() frame.Frame {
	if err := s.Check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("year", "age")
	for i, r := range s.Reigns {
		if i > 0 && r.Start > s.Reigns[i-1].End {
			b.Add(r.Start, math.NaN())
		}
		if !math.IsNaN(r.Start) {
			b.Add(r.Start, r.StartAge)
		}
		b.Add(r.End, r.EndAge)
	}
	return b.Frame().Noted(s.Notes).Labelled("age", ageLabel)
}
