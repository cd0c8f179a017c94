package pearce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
)

// The rows of the tables of tests.
const (
	constantTest = "constant hazard"
	binomialTest = "same share dying below and above 110"
	stepTest     = "same hazard below and above 110"
	regionTest   = "same in all regions"
	sexTest      = "same for both sexes"
)

func sexTestIn(region string) string { return sexTest + ", " + region }

// A testTable collects tests as rows.
type testTable struct {
	rows  []frame.Frame
	notes meta.Notes
}

func (t *testTable) add(name string, test lifetimes.Test, err error) {
	if err != nil {
		t.rows = append(t.rows, frame.Failed(err))
		return
	}
	t.rows = append(t.rows, test.Frame().Tag("hypothesis", name))
}

// addNested tests the exponential law against a family that contains it.
func (t *testTable) addNested(name string, family law.Family, records lifetimes.Records, threshold float64) {
	opts := &lifetimes.Options{Threshold: threshold}
	null, errNull := lifetimes.Fit(records, law.ExponentialFamily(), opts)
	full, errFull := lifetimes.Fit(records, family, opts)
	if err := cmp.Or(errNull, errFull); err != nil {
		t.add(name, lifetimes.Test{}, err)
		return
	}
	test, err := null.Against(full, nil)
	t.add(name, test, err)
}

// addGroups adds the tests by region, by sex, and by sex within each region, as far as the records allow.
func (t *testTable) addGroups(records lifetimes.Records, threshold float64) {
	records = records.Above(threshold)
	add := func(name string, r lifetimes.Records, column string) {
		if levels, err := r.Levels(column); err == nil && len(levels) < 2 {
			return
		}
		groups, err := lifetimes.FitGroups(r, law.ExponentialFamily(), column, &lifetimes.Options{Threshold: threshold})
		if err != nil {
			t.notes = t.notes.Warn("No test of %q: %v", name, err)
			return
		}
		t.add(name, groups.Test, nil)
	}
	add(regionTest, records.WithTrait("region", Region), "region")
	add(sexTest, records, "sex")
	for _, region := range []string{northAmerica, northernEurope, southernEurope, japan} {
		add(sexTestIn(region), records.Keep(func(p lifetimes.Record) bool { return Region(p) == region }), "sex")
	}
}

func (t *testTable) frame() frame.Frame {
	f := frame.Bind(t.rows...)
	f.Notes = t.notes.State("BIC is df·ln n less the statistic: positive values favour the hypothesis")
	return f
}

// Assumptions is Table 1: likelihood-ratio tests of one constant hazard beyond 110, against a generalised
// Pareto law and against differences by region and sex. The columns are hypothesis, n, statistic, df, p
// and bic.
func Assumptions(records lifetimes.Records) frame.Frame {
	t := testTable{notes: records.Notes}
	t.addNested(constantTest, law.GeneralisedParetoFamily(), records, Threshold)
	t.addGroups(records, Threshold)
	return t.frame()
}

// A Framing is a view of the ages from 105 at which each person could have been listed.
type Framing string

// The framings of [From105].
const (
	// OwnWindow is our reconstruction of the paper's: each death is truncated only by the years of its own
	// age group, as if those held at every age from 105. That is wrong wherever the years differ, and
	// most of all for a country with no list below 110.
	OwnWindow Framing = "own window"
	// TwoWindows gives the ages below and above 110 each their own years.
	TwoWindows Framing = "two windows"
	// USAFrom110 is TwoWindows without the USA's deaths below 110, which are only a small part of all
	// that there were.
	USAFrom110 Framing = "two windows, USA from 110"
)

// From105 is Table A-3: the tests of [Assumptions] on all deaths from age 105, under a framing. The first
// row compares the ages below and above 110. Under OwnWindow it is the paper's binomial test, which
// ignores truncation; otherwise it tests for a step in the hazard.
func From105(records lifetimes.Records, framing Framing) frame.Frame {
	const first = 105
	records, err := reframed(records.Above(first), framing)
	if err = cmp.Or(err, records.Check()); err != nil {
		return frame.Failed(err)
	}
	t := testTable{notes: records.Notes}
	switch {
	case records.Above(Threshold).Len() == records.Len():
		t.notes = t.notes.Warn("There are no deaths below 110 to compare with.")
	case framing == OwnWindow:
		t.add(binomialTest, binomials(records, first), nil)
	default:
		t.addNested(stepTest, stepFamily, records, first)
	}
	t.addGroups(records, first)
	return t.frame().Tag("framing", string(framing))
}

// Framings stacks [From105] under each framing that makes a difference to the records.
func Framings(records lifetimes.Records) frame.Frame {
	return framings(records, From105(records, OwnWindow))
}

func framings(records lifetimes.Records, ownWindow frame.Frame) frame.Frame {
	tables := []frame.Frame{ownWindow, From105(records, TwoWindows)}
	if slices.ContainsFunc(records.People, func(p lifetimes.Record) bool { return p.Country == "USA" && p.Age < Threshold }) {
		tables = append(tables, From105(records, USAFrom110))
	}
	return frame.Bind(tables...)
}

func reframed(records lifetimes.Records, framing Framing) (lifetimes.Records, error) {
	switch framing {
	case TwoWindows:
		return records, nil
	case USAFrom110:
		records = records.Keep(func(p lifetimes.Record) bool { return p.Country != "USA" || p.Age >= Threshold })
		for i, p := range records.People {
			if p.Country == "USA" {
				records.People[i].Windows = slices.DeleteFunc(slices.Clone(p.Windows),
					func(w lifetimes.Window) bool { return w.From < Threshold })
			}
		}
		return records, nil
	case OwnWindow:
		windows, err := datasets.IDLWindows()
		records.People = slices.Clone(records.People)
		for i, p := range records.People {
			for _, w := range windows {
				if w.Country != p.Country || p.Age < w.Ages.From || p.Age >= w.Ages.To {
					continue
				}
				if p.Windows = []lifetimes.Window{{From: p.AgeOn(w.First), To: p.AgeOn(w.Last)}}; p.Observable() {
					records.People[i] = p
				} else {
					records.Notes = records.Notes.Warn("Some records are of a later release than the windows, and keep their own.")
				}
			}
		}
		return records, err
	}
	return records, fmt.Errorf("pearce: the framing %q is unknown; choose OwnWindow, TwoWindows or USAFrom110", framing)
}

// binomials tests whether the same share of the years of age entered end in death below and from 110.
func binomials(records lifetimes.Records, first float64) lifetimes.Test {
	var entered, deaths [2]float64
	for _, p := range records.People {
		last := math.Floor(p.Age)
		entered[0] += min(last+1, Threshold) - first
		if last < Threshold {
			deaths[0]++
		} else {
			entered[1], deaths[1] = entered[1]+last+1-Threshold, deaths[1]+1
		}
	}
	return lifetimes.Test{Test: sameShare(entered[:], deaths[:]), N: records.Len()}
}

// sameShare is the likelihood-ratio test that several binomial samples have one probability.
func sameShare(trials, events []float64) infer.Test {
	logLik := func(n, k float64) (sum float64) {
		for _, count := range []float64{k, n - k} {
			if count > 0 {
				sum += count * math.Log(count/n)
			}
		}
		return sum
	}
	gain := -logLik(frame.Sum(trials), frame.Sum(events))
	for i := range trials {
		gain += logLik(trials[i], events[i])
	}
	return infer.ChiSquared(2*gain, len(trials)-1)
}

// A step is a hazard with one level below 110 and another from there on.
type step struct{ below, above float64 }

func (s step) Hazard(age float64) float64 {
	if age < Threshold {
		return s.below
	}
	return s.above
}

func (s step) LogSurvival(age float64) float64 { return -s.Hazard(age) * (age - Threshold) }

var stepFamily = law.Family{
	Name: "step at 110",
	Parameters: func(g law.Guess) []infer.Parameter {
		return []infer.Parameter{infer.Positive("below", g.Hazard), infer.Positive("above", g.Hazard)}
	},
	New: func(_ float64, theta []float64) law.Law { return step{theta[0], theta[1]} },
}.At(Threshold)
