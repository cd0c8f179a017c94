package mccarthy

import (
	"math"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// The names of the two ages, in the column quantity.
const (
	gmaName  = "Gompertzian maximum age"
	lastName = "last survivor"
)

// A Summary holds posterior medians and intervals by population and cohort.
type Summary struct {
	Ages  frame.Frame // the GMA and the last survivor's age, told apart by the column quantity
	Gains frame.Frame // the ten-year gains in life expectancy, with the columns of [cohort.Split.Frame]
}

// Summarise draws from each posterior once, for the cohorts born from a year on.
func (fs Fits) Summarise(since int) Summary {
	return fs.summarise(func(m *cohort.Model) *cohort.Sample { return m.SampleSince(since) })
}

func (fs Fits) summarise(draw func(*cohort.Model) *cohort.Sample) Summary {
	parts := many.Each(fs.set(), func(m *cohort.Model) Summary {
		s := draw(m)
		ages := frame.Bind(s.GMA().Frame().Tag("quantity", gmaName), s.LastSurvivor().Frame().Tag("quantity", lastName))
		split, err := s.Decades()
		if err != nil {
			return Summary{ages, frame.Failed(err)}
		}
		return Summary{ages, split.Frame()}
	})
	return Summary{
		Ages:  many.Frame(parts, func(s Summary) frame.Frame { return s.Ages }),
		Gains: many.Frame(parts, func(s Summary) frame.Frame { return s.Gains }),
	}
}

// Extinct has the modal fit of each cohort that reached 100 in the data, with its decade of birth.
func Extinct(fs Fits) frame.Frame { return extinct(fs.Frame()) }

func extinct(modes frame.Frame) frame.Frame {
	return modes.Between("last_age", 100, math.Inf(1)).
		Derive("decade", func(r frame.Row) float64 { return 10 * math.Floor(r.Float("cohort")/10) }).
		Labelled("decade", "Decade of birth")
}

// boxed keeps the extinct cohorts of Figures 3 and 4: those born in 1701, 1711 and so on, with deaths at all ages.
func boxed(extinct frame.Frame) frame.Frame {
	return extinct.Keep(func(r frame.Row) bool { return r.Float("cohort") == r.Float("decade")+1 && r.Float("cells") >= allAges })
}

// ObservedGains has the ten-year gains in e50 from the life tables of extinct cohorts: country, sex,
// cohort (the later one) and gain.
func ObservedGains(d Data) frame.Frame {
	return many.Frame(d.set(), func(s *surface.Surface) frame.Frame {
		var cohorts []int
		var gains []float64
		before := math.NaN()
		for born := (s.FirstYear() - 41) / 10 * 10; born+100 <= s.LastYear(); born += 10 {
			e50 := math.NaN()
			if table, err := lifetable.New(s.Cohort(born).Ages(50, 100), nil); err == nil { // a gap leaves no table
				e50 = table.Expectancy(50)
			}
			if !math.IsNaN(e50 - before) {
				cohorts, gains = append(cohorts, born), append(gains, e50-before)
			}
			before = e50
		}
		return frame.New(frame.Column("cohort", cohorts), frame.Column("gain", gains))
	})
}

// LastSurvivor is the rows of Ages for the last survivor.
func (s Summary) LastSurvivor() frame.Frame { return s.Ages.Where("quantity", lastName) }

// Medians reduces some columns of a table to their medians in each group.
//
// Deprecated: use [frame.Grouped.Summarise] with [frame.Median].
func Medians(f frame.Frame, by []string, columns ...string) frame.Frame {
	medians := make([]frame.Summary, len(columns))
	for i, column := range columns {
		medians[i] = frame.Stat(column, column, frame.Median)
	}
	return f.By(by...).Summarise(medians...)
}

// Table1 gives the years and cohorts behind each country's fit, as the paper's Table 1 does. Its first
// cohort is the first that is fitted, where the paper's is the first whose men have deaths at all 51 ages.
func Table1(fs Fits) frame.Frame {
	return many.Frame(fs.set().Where("sex", surface.Female), func(m *cohort.Model) frame.Frame {
		b := frame.NewBuilder("start", "end", "first_cohort", "last_extinct", "first_in_prior_b", "last_in_prior")
		b.Add(m.FirstCohort+50, m.LastYear, m.FirstCohort, m.LastYear-100, max(m.FirstCohort, cohort.PriorBFrom), m.LastYear-90)
		return b.Frame()
	}).Drop("sex")
}

// Table2 tests a constant slope against a variable one, as the paper's Table 2 does. It has a row for
// each population and criterion, with our two values and the model that they prefer, then the paper's.
func Table2(fs Fits) frame.Frame {
	return many.Frame(fs.set(), func(m *cohort.Model) frame.Frame {
		b := frame.NewBuilder("criterion", "constant", "variable", "prefers", "paper_constant", "paper_variable", "paper_prefers")
		ours, theirs := bothCriteria(m)
		for k, name := range []string{"AIC", "BIC"} {
			b.Add(name, ours[2*k], ours[2*k+1], ours.prefers(k), theirs[2*k], theirs[2*k+1], theirs.prefers(k))
		}
		return b.Frame()
	}).Showing(2 * len(fs))
}

// bothCriteria gives a model's criteria and the paper's, which are NaN for a country that it lacks.
func bothCriteria(m *cohort.Model) (ours, theirs printedCriteria) {
	ours = printedCriteria{m.ConstantSlope.AIC, m.AIC, m.ConstantSlope.BIC, m.BIC}
	row, ok := printed(m.Country)
	switch {
	case !ok:
		return ours, printedCriteria{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	case m.Sex == surface.Male:
		return ours, row.male
	}
	return ours, row.female
}

// prefers names the slope that AIC (0) or BIC (1) chooses.
func (c printedCriteria) prefers(criterion int) string {
	switch gap := c[2*criterion+1] - c[2*criterion]; {
	case gap < 0:
		return "variable"
	case gap >= 0:
		return "constant"
	}
	return ""
}
