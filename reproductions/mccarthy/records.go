package mccarthy

import (
	"math"
	"time"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
)

// The cohorts whose oldest people are judged: the lists are thin before them, and end before later ones had died out.
const firstOnRecord, lastOnRecord = 1875, 1899

const died, aliveWhenListed = "died", "alive when listed"

// Oldest is each cohort's oldest person on record in the fitted populations: country, sex, cohort, age (to a
// tenth of a year) and record ("died", or "alive when listed"). It is [datasets.OldestObserved], brought up to
// date with the deaths of the world's titleholders. The IDL's Canadians are left out, since it covers Québec alone.
// The lists are incomplete, so an age is a lower bound.
func Oldest(fs Fits) frame.Frame {
	holders := deadTitleholders()
	return many.Frame(fs.set(), func(m *cohort.Model) frame.Frame {
		listed, err := datasets.OldestObserved(m.Country, m.Sex)
		if err != nil {
			return frame.Failed(err)
		}
		if m.Country == "CAN" {
			listed = listed.Where("source", "GRG")
		}
		listed = listed.DeriveText("record", func(r frame.Row) string {
			if r.Text("alive") == "true" {
				return aliveWhenListed
			}
			return died
		}).Drop("alive", "source")
		return frame.Bind(listed, holders.Where("country", m.Country).Where("sex", m.Sex)).By("cohort").Highest("age").Sort("cohort")
	}).Derive("age", func(r frame.Row) float64 { return math.Round(10*r.Float("age")) / 10 }).Sort("-record")
}

// deadTitleholders has the columns of [Oldest] for the world's oldest people whose age is not disputed.
func deadTitleholders() frame.Frame {
	all := datasets.TitleholderTable()
	b := frame.NewBuilder("country", "sex", "cohort", "age", "record")
	all.Where("status", "accepted").Keep(func(r frame.Row) bool {
		birth, errBirth := time.Parse(time.DateOnly, r.Text("birth"))
		if death, err := time.Parse(time.DateOnly, r.Text("death")); err == nil && errBirth == nil {
			b.Add(hmd.Code(r.Text("country")), r.Text("sex"), birth.Year(), death.Sub(birth).Hours()/24/daysInYear, died)
		}
		return false
	})
	return b.Frame().Noted(all.Notes)
}

// RecordCoverage sets the deaths that [Oldest] finds in the cohorts of 1875-1899 against the last survivor's
// 95% interval. For each group it has the number of cohorts on record, and the shares below, inside and above.
//
// Those shares are biased. A list that misses the oldest person puts a record below the interval, and one
// that starts at 110 holds only a small country's luckiest cohorts. The last column, surely_above, is the share
// of all the fitted cohorts, on record or not, that are known to lie above. It should not pass 2.5%.
func RecordCoverage(last, oldest frame.Frame, by string) frame.Frame {
	fitted := last.Between("cohort", firstOnRecord, lastOnRecord)
	return fitted.Join(oldest.Where("record", died), "country", "sex", "cohort").
		Derive("below", func(r frame.Row) float64 { return indicator(r.Float("age") < r.Float("lower95")) }).
		Derive("above", func(r frame.Row) float64 { return indicator(r.Float("age") > r.Float("upper95")) }).
		Derive("inside", func(r frame.Row) float64 { return 1 - r.Float("below") - r.Float("above") }).
		By(by).Summarise(frame.Count("cohorts"), frame.Stat("below", "below", frame.Mean),
		frame.Stat("inside", "inside", frame.Mean), frame.Stat("above", "above", frame.Mean)).
		Join(fitted.By(by).Summarise(frame.Count("fitted")), by).
		Derive("surely_above", func(r frame.Row) float64 { return r.Float("above") * r.Float("cohorts") / r.Float("fitted") })
}

// TailCoverage is the [RecordCoverage] of each variant, over all its populations.
func TailCoverage(vs Variants, oldest frame.Frame) frame.Frame {
	return RecordCoverage(lastSurvivors(vs, firstOnRecord, lastOnRecord), oldest, "variant")
}
