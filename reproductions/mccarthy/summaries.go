package mccarthy

import (
	"math"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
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
	parts, _ := parallel.Map("Sampling", fs, func(m *cohort.Model) (Summary, error) { // frames carry errors
		s := m.SampleSince(since)
		ages := frame.Bind(s.GMA().Frame().Tag("quantity", gmaName), s.LastSurvivor().Frame().Tag("quantity", lastName))
		split, err := s.Decades()
		if err != nil {
			return Summary{ages, frame.Failed(err)}, nil
		}
		return Summary{ages, split.Frame()}, nil
	})
	return Summary{
		Ages:  stack(parts, func(s Summary) frame.Frame { return s.Ages }),
		Gains: stack(parts, func(s Summary) frame.Frame { return s.Gains }),
	}
}

// Extinct has the modal fit of each cohort that reached 100 in the data, with its decade of birth.
func Extinct(fs Fits) frame.Frame {
	return fs.Frame().Between("last_age", 100, math.Inf(1)).
		Derive("decade", func(r frame.Row) float64 { return 10 * math.Floor(r.Float("cohort")/10) }).
		Labelled("decade", "Decade of birth")
}

// ObservedGains has the ten-year gains in e50 from the life tables of extinct cohorts: country, sex,
// cohort (the later one) and gain.
func ObservedGains(d Data) frame.Frame {
	b := frame.NewBuilder("country", "sex", "cohort", "gain")
	for _, s := range d {
		before := math.NaN()
		for born := (s.FirstYear() - 41) / 10 * 10; born+100 <= s.LastYear(); born += 10 {
			e50 := math.NaN()
			if table, err := lifetable.New(s.Cohort(born).Ages(50, 100), nil); err == nil { // a gap leaves no table
				e50 = table.Expectancy(50)
			}
			if !math.IsNaN(e50 - before) {
				b.Add(s.Country, s.Sex, born, e50-before)
			}
			before = e50
		}
	}
	f := b.Frame()
	for _, s := range d {
		f = f.Noted(s.Notes)
	}
	return f
}

// Oldest stacks [datasets.OldestObserved] for the fitted populations: country, sex, cohort, age (to a tenth
// of a year) and record ("died", or "alive when listed"). The lists are incomplete, so an age is a lower bound.
func Oldest(fs Fits) frame.Frame {
	oldest := stack(fs, func(m *cohort.Model) frame.Frame {
		f, err := datasets.OldestObserved(m.Country, m.Sex)
		if err != nil {
			return frame.Failed(err)
		}
		return f
	}).Derive("age", func(r frame.Row) float64 { return math.Round(10*r.Float("age")) / 10 })
	those := func(alive, record string) frame.Frame {
		return oldest.Keep(func(r frame.Row) bool { return r.Text("alive") == alive }).Tag("record", record)
	}
	return frame.Bind(those("false", "died"), those("true", "alive when listed")).Drop("alive", "source")
}

// RecordCoverage sets the people that [Oldest] finds in the cohorts of 1875-1899, which had passed 114 when
// the GRG's list was made, against the last survivor's 95% interval. For each group it has the number of
// cohorts on record, and the shares below, inside and above.
func RecordCoverage(last, oldest frame.Frame, by string) frame.Frame {
	both := last.Between("cohort", 1875, 1899).Join(oldest, "country", "sex", "cohort")
	table := both.Summarise("age", length, by).Rename("cohorts", "age")
	for k, name := range []string{"below", "inside", "above"} {
		share := both.Derive(name, func(r frame.Row) float64 {
			low, high := r.Float("age") < r.Float("lower95"), r.Float("age") > r.Float("upper95")
			return indicator([]bool{low, !low && !high, high}[k])
		})
		table = table.Join(share.Summarise(name, frame.Mean, by), by)
	}
	return table
}

// LastSurvivor is the rows of Ages for the last survivor.
func (s Summary) LastSurvivor() frame.Frame { return s.Ages.Where("quantity", lastName) }

// Medians reduces some columns of a table to their medians in each group.
func Medians(f frame.Frame, by []string, columns ...string) frame.Frame {
	var table frame.Frame
	for i, column := range columns {
		if next := f.Summarise(column, median, by...); i == 0 {
			table = next
		} else {
			table = table.Join(next, by...)
		}
	}
	return table
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Table1 gives the years and cohorts behind each country's fit, as the paper's Table 1 does.
func Table1(fs Fits) frame.Frame {
	columns := []string{"start", "end", "first_cohort", "last_extinct", "first_in_prior_b", "last_in_prior"}
	return fs.Of(surface.Female).rows(columns, func(m *cohort.Model, add func(...any)) {
		add(m.FirstCohort+50, m.LastYear, m.FirstCohort, m.LastYear-100, max(m.FirstCohort, cohort.PriorBFrom), m.LastYear-90)
	}).Drop("sex")
}

// Table2 tests a constant slope against a variable one, as the paper's Table 2 does. It has a row for
// each population and criterion, with our two values and the model that they prefer, then the paper's.
func Table2(fs Fits) frame.Frame {
	columns := []string{"criterion", "constant", "variable", "prefers", "paper_constant", "paper_variable", "paper_prefers"}
	return fs.rows(columns, func(m *cohort.Model, add func(...any)) {
		ours, theirs := bothCriteria(m)
		for k, name := range []string{"AIC", "BIC"} {
			add(name, ours[2*k], ours[2*k+1], ours.prefers(k), theirs[2*k], theirs[2*k+1], theirs.prefers(k))
		}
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
