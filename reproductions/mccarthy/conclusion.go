package mccarthy

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// firstChance is the first year in which anyone known to be alive in 2025 can pass the record.
const firstChance = 2032

// A tally counts the populations in which something holds, among those in which it can be measured.
type tally struct{ some, all int }

func tallied(margins []float64) tally { return tally{count(margins, positive), len(margins)} }

func (t tally) String() string { return fmt.Sprintf("%d of %d populations", t.some, t.all) }

func (t tally) most() bool { return 2*t.some > t.all }

// leads is by how much postponement exceeds compression between two cohorts, at each mode.
func leads(fs Fits, from, to int) []float64 {
	return measure(fs, func(m *cohort.Model) float64 {
		g := gained(m.Mode(), from, to)
		return g.postponement.Value - g.compression.Value
	})
}

// dominance counts the populations in which compression is the larger part before 1900, and those
// in which postponement is after it.
func dominance(fs Fits) (compressing, postponing tally) {
	early := tallied(leads(fs, 1850, earlier))
	return tally{early.all - early.some, early.all}, tallied(leads(fs, 1910, 1940))
}

func gmaRises(fs Fits, from, to int) []float64 {
	return measure(fs, func(m *cohort.Model) float64 { return rise(m.Mode().GMA(), from, to) })
}

// beyondPrecedent is the postponement of the cohorts of 1900-1950 less the most in any earlier fifty years.
func beyondPrecedent(m *cohort.Model) float64 {
	mode := m.Mode()
	var before []float64
	for from := earlier - 50; from >= m.FirstCohort; from -= 10 {
		before = append(before, gained(mode, from, from+50).postponement.Value)
	}
	return gained(mode, earlier, later).postponement.Value - highest(before)
}

// recordFalls is the probability that a woman passes the record in some years.
func recordFalls(fs Fits, first, last int) (float64, error) {
	e, err := cohort.Outlive(fs.Of(surface.Female), Record, &cohort.OutliveOptions{FirstYear: first, LastYear: last})
	if err != nil {
		return math.NaN(), err
	}
	return e.Probability(last), nil
}

// A headline holds the measurements on which the paper's conclusion rests.
type headline struct {
	compressing, postponing, unprecedented tally
	gmaRise                                float64 // the median, from the cohort of 1910 to that of 1940
	by2060                                 float64 // the probability that the record falls
}

func newHeadline(fs Fits) (h headline, err error) {
	h.compressing, h.postponing = dominance(fs)
	h.unprecedented = tallied(measure(fs, beyondPrecedent))
	h.gmaRise = frame.Median(gmaRises(fs, 1910, 1940))
	h.by2060, err = recordFalls(fs, firstChance, 2060)
	return h, err
}

func (h headline) claims() paper.Claims {
	return paper.Claims{
		paper.Statement("fig7-before", "Figure 7: compression dominates before 1900", "dominant",
			fmt.Sprintf("larger in %v, cohorts 1850-1900", h.compressing), h.compressing.most()),
		paper.Statement("fig7-after", "Figure 7: postponement dominates after 1900", "dominant",
			fmt.Sprintf("larger in %v, cohorts 1910-1940", h.postponing), h.postponing.most()),
		paper.Statement("unprecedented", "Abstract: the postponement of cohorts 1900-1950 has no precedent", "unprecedented",
			fmt.Sprintf("above that of any earlier 50 years in %v with long series", h.unprecedented),
			h.unprecedented.all > 0 && h.unprecedented.some == h.unprecedented.all),
		paper.Statement("gma-rapid", "Introduction: the GMA rises rapidly in cohorts 1910-1940", "rapidly",
			fmt.Sprintf("by a median of %.1f years", h.gmaRise), h.gmaRise > steadyGMA).
			Remark(fmt.Sprintf("We read this as over %g years", steadyGMA)),
		paper.Statement("records-by-2060", "Discussion: the record is likely to be broken by 2060", "significant potential",
			fmt.Sprintf("probability %.3f that a woman passes %g in %d-2060", h.by2060, Record, firstChance), h.by2060 > 0.5).
			Remark("This is the model's own forecast, which no data yet test"),
	}
}

// levellingAge is the GMA in words that need no paper.
const levellingAge = "the age at which mortality levels off"

// conclude takes the backtests of all populations.
func (s *study) conclude(h headline, tests frame.Frame) paper.Conclusion {
	c := paper.Conclusion{
		Stated: "Earlier cohorts lived longer mostly by compression, their deaths crowding towards a fixed age. Those born in " +
			"1900-1950 are postponing death to higher ages as none did before, so the longevity record is likely to fall by 2060.",
		Found:  h.String(),
		Added:  s.backtestFinding(tests) + " " + s.sexFinding(),
		Figure: "figure-7",
	}
	for _, claim := range h.claims() {
		c.Claims = append(c.Claims, claim.ID)
	}
	return c
}

func (h headline) String() string {
	moves := "rises"
	if h.gmaRise < 0 {
		moves = "falls"
	}
	return fmt.Sprintf("For those born in 1850-1900, compression gave most of the gain in life expectancy at 50 in %v. "+
		"For those born in 1910-1940, postponement gives most of it in %v, and in the model %s %s by a median of %.0f years.",
		h.compressing, h.postponing, levellingAge, moves, math.Abs(h.gmaRise))
}

// backtestFinding gives the coverage at the first and the last origin, and judges that of all origins together.
func (r *reader) backtestFinding(tests frame.Frame) string {
	coverage := Coverage(tests, "origin")
	covered, origins := r.column(coverage, "covered"), r.column(coverage, "origin")
	if len(covered) == 0 {
		return ""
	}
	judgement := "hold up"
	if overall := frame.Mean(r.column(tests, "covered")); overall < 0.5 {
		judgement = "are far too confident"
	} else if overall < 0.9 {
		judgement = "are too confident"
	}
	last := len(covered) - 1
	return fmt.Sprintf("The model's forecasts for living cohorts %s. Given data up to %.0f, its 95%% intervals for %s "+
		"contain the later estimate %.0f%% of the time, and given data up to %.0f, %.0f%% of the time. "+
		"The later estimate rests on all the data at hand, pandemic years included.",
		judgement, origins[0], levellingAge, 100*covered[0], origins[last], 100*covered[last])
}

// sexFinding counts the countries in which men's GMA is above women's, in an extinct and a living cohort.
func (s *study) sexFinding() string {
	menAhead := func(born int) int {
		gma := s.modes.Where("cohort", born).Select("country", "sex", "gma").Wider("sex", "gma")
		return gma.Keep(func(r frame.Row) bool { return r.Float("male") > r.Float("female") }).Nrow()
	}
	return fmt.Sprintf("It also forecasts lower mortality for men than for women at the highest ages in %d of %d countries "+
		"for those born in %d, against %d for those born in 1910.", menAhead(later), len(Countries()), later, menAhead(1910))
}
