package oldest

import (
	"math"

	"github.com/lexis/lexis/lib/frame"
)

// ceiling is the age that the predecessor of the i-th titleholder has, or would have, at the accession.
// Nobody between the two ages is alive then.
func (s Succession) ceiling(i int) float64 {
	return s.Reigns[i-1].EndAge + s.Reigns[i].Start - s.Reigns[i-1].End
}

// LogLik is the log-likelihood of a succession (27). Each titleholder contributes the density of the age
// at death, or survival if living. Each but the first adds the log birth rate, less the number expected
// to be alive who are older but were born after the predecessor. It is NaN if p or s is not valid.
func (p Process) LogLik(s Succession) float64 {
	if p.check() != nil || s.Check() != nil {
		return math.NaN()
	}
	sum := 0.0
	for i, r := range s.Reigns {
		l := p.cohort(r.End, r.EndAge)
		if sum += l.LogSurvival(r.EndAge) - l.LogSurvival(p.EntryAge); !r.Living {
			sum += math.Log(l.Hazard(r.EndAge))
		}
		if i > 0 {
			sum += math.Log(p.Births(r.Start-r.StartAge+p.EntryAge)) - p.skipped(s, i)
		}
	}
	return sum
}

// firstTerm is what (27) leaves out: that the first titleholder was born, and outlived everybody older.
func (p Process) firstTerm(r Reign) float64 {
	return math.Log(p.Births(r.End-r.EndAge+p.EntryAge)) - p.At(r.End).Older(r.EndAge)
}

// Residuals checks a succession against the process, which need not have been fitted to it. There is a row
// for each titleholder but the first: name, start, end, end_age, living, and
//
//   - skipped, the number expected to be alive between the predecessor's age and the successor's;
//   - hazard, the cumulative hazard of the reign, which is censored if the holder is living;
//   - exceeds, the probability of anybody so old at the instant the reign ended.
//
// If the process is right, skipped and hazard are independent unit exponentials. A large skipped means a
// successor younger than expected, and a large hazard a longer reign.
func (p Process) Residuals(s Succession) frame.Frame {
	for _, err := range []error{p.check(), s.Check()} {
		if err != nil {
			return frame.Failed(err)
		}
	}
	b := frame.NewBuilder("name", "start", "end", "end_age", "living", "skipped", "hazard", "exceeds")
	for i := 1; i < len(s.Reigns); i++ {
		r := s.Reigns[i]
		b.Add(r.Name, r.Start, r.End, r.EndAge, r.Living, p.skipped(s, i), p.endured(s, i), p.At(r.End).Exceeds(r.EndAge))
	}
	return b.Frame().Noted(s.Notes)
}

// skipped is the number of people expected between the i-th titleholder and the predecessor.
func (p Process) skipped(s Succession, i int) float64 {
	return p.After(s.Reigns[i].Start, s.ceiling(i)).Older(s.Reigns[i].StartAge)
}

// endured is the cumulative hazard of the i-th reign.
func (p Process) endured(s Succession, i int) float64 {
	r := s.Reigns[i]
	l := p.cohort(r.End, r.EndAge)
	return l.LogSurvival(r.StartAge) - l.LogSurvival(r.EndAge)
}
