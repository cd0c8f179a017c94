package lifetable_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// exponential has a hazard of 0.1 from age 10 on, so that ex is 10.
func exponential() *lifetable.Table {
	return verify.Must(lifetable.FromRates(surface.Male, surface.Span(10, 150), slices.Repeat([]float64{0.1}, 141), nil))
}

func gompertzTable(year int) *lifetable.Table {
	return verify.Must(lifetable.New(gompertzSurface(year, year).Period(year), nil))
}

func TestVariationUnderAConstantHazard(t *testing.T) {
	table := exponential()
	verify.Near(t, "e†", table.Disparity(20), 10, 1e-9)
	verify.Near(t, "entropy", table.Entropy(20), 1, 1e-9)
	verify.Near(t, "Gini", table.Gini(20), 0.5, 2e-3)
	if got := table.Disparity(5) + table.Gini(5); !math.IsNaN(got) {
		t.Errorf("an age outside the table gives %v", got)
	}
}

func TestEntropyIsTheElasticityOfExpectancy(t *testing.T) {
	table := gompertzTable(2000)
	lower := slices.Clone(table.Mx)
	for i := range lower {
		lower[i] *= 0.999
	}
	gain := verify.Must(lifetable.FromRates("", table.Age, lower, nil)).Expectancy(30)/table.Expectancy(30) - 1
	verify.Near(t, "entropy", table.Entropy(30), gain/0.001, 5e-4)
}

func TestAnyMeasureDecomposes(t *testing.T) {
	e0 := func(t *lifetable.Table) float64 { return t.Expectancy(0) }
	from, to := gompertzTable(2000), gompertzTable(2010)
	forth, back := verify.Must(lifetable.Decompose(from, to).Floats("contribution")), verify.Must(lifetable.Decompose(to, from).Floats("contribution"))
	for i, part := range verify.Must(lifetable.DecomposeMeasure(from, to, e0, &lifetable.DecomposeOptions{Stepwise: true}).Floats("contribution")) {
		verify.Near(t, "stepwise is Arriaga's both ways", part, (forth[i]-back[i])/2, 1e-10)
	}
	from, to = verify.Must(from.Abridge()), verify.Must(to.Abridge())
	gini := func(t *lifetable.Table) float64 { return t.Gini(0) }
	verify.Near(t, "Horiuchi's sum, abridged", frame.Sum(verify.Must(lifetable.DecomposeMeasure(from, to, gini, nil).Floats("contribution"))),
		gini(to)-gini(from), 1e-6)
	if err := lifetable.DecomposeMeasure(from, to, func(t *lifetable.Table) float64 { return t.Gini(3) }, nil).Err; err == nil {
		t.Error("a measure without a value was decomposed")
	}
}

func TestContractsObeyTheirIdentities(t *testing.T) {
	type terms = lifetable.ContractOptions
	table, d := gompertzTable(2000), 0.03/1.03
	x, y := table.Life(65), table.Life(60)
	annuity := func(l lifetable.Life, o terms) float64 { return verify.Must(l.Annuity(0.03, &o)) }
	assurance := func(l lifetable.Life, o terms) float64 { return verify.Must(l.Assurance(0.03, &o)) }
	whole := annuity(x, terms{})
	for name, pair := range map[string][2]float64{
		"the table's own":  {whole, table.Annuity(65, 0.03)},
		"A = 1 − dä":       {assurance(x, terms{}), 1 - d*whole},
		"an endowment":     {assurance(x, terms{Term: 10, Endowment: true}), 1 - d*annuity(x, terms{Term: 10})},
		"term + deferred":  {annuity(x, terms{Term: 7}) + annuity(x, terms{Deferred: 7}), whole},
		"in arrears":       {annuity(x, terms{PerYear: 12, Arrears: true}), annuity(x, terms{PerYear: 12}) - 1.0/12},
		"uniform deaths":   {assurance(x, terms{PerYear: 12}), assurance(x, terms{}) * 0.03 / (12 * (math.Pow(1.03, 1.0/12) - 1))},
		"first + last":     {annuity(lifetable.Joint(x, y), terms{}) + annuity(lifetable.LastSurvivor(x, y), terms{}), whole + annuity(y, terms{})},
		"a geometric pair": {annuity(lifetable.Joint(exponential().Life(20), exponential().Life(30)), terms{}), 1 / (1 - 0.95*0.95/(1.05*1.05)/1.03)},
	} {
		verify.Near(t, name, pair[0], pair[1], 1e-9)
	}
	for want, c := range map[string]struct {
		life     lifetable.Life
		interest float64
		terms    terms
	}{
		"0.03 for 3%":    {x, 3, terms{}},
		"negative":       {x, 0.03, terms{Term: -1}},
		"set Term":       {x, 0.03, terms{Endowment: true}},
		"starts at 200":  {lifetable.Joint(x, table.Life(200)), 0.03, terms{}},
		"are grouped":    {verify.Must(table.Abridge()).Life(65), 0.03, terms{}},
		"no life":        {lifetable.Joint(), 0.03, terms{}},
		"count after 10": {exponential().Life(20), -0.2, terms{}},
	} {
		if _, err := c.life.Assurance(c.interest, &c.terms); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestSullivan(t *testing.T) {
	survey := frame.New(frame.Column("sex", []string{"male", "male", "female"}), frame.Column("age", []string{"80+", "5-79", "0"}),
		frame.Column("ill", []float64{0.5, 0.2, 0.9}), frame.Column("n", []int{100, 400, 1}))
	f := lifetable.Sullivan(exponential(), survey, &lifetable.SullivanOptions{Prevalence: "ill", Respondents: "n"})
	old := 10 * math.Pow(0.95/1.05, 70) // the years lived above 80, of the 10 in all
	verify.Near(t, "at 10", verify.Must(f.Where("age", 10).Value("healthy")), 0.8*(10-old)+0.5*old, 1e-9)
	verify.Near(t, "its error", verify.Must(f.Where("age", 10).Value("se")), math.Hypot(0.02*(10-old), 0.05*old), 1e-9)
	verify.Near(t, "at 80", verify.Must(f.Where("age", 80).Value("unhealthy")), 5, 1e-9)
	for want, got := range map[string]frame.Frame{
		"not a percentage":   lifetable.Sullivan(exponential(), survey, &lifetable.SullivanOptions{Prevalence: "n"}),
		`no column "prev`:    lifetable.Sullivan(exponential(), survey, nil),
		"none for year 2000": lifetable.Sullivan(gompertzTable(2000), survey.Tag("year", 1999), nil),
		"starts at 80":       lifetable.Sullivan(verify.Must(exponential().Abridge(10, 90)), survey.Rename("prevalence", "ill"), nil),
	} {
		if !strings.Contains(fmt.Sprint(got.Err), want) {
			t.Errorf("got %v, want an error with %q", got.Err, want)
		}
	}
}

func BenchmarkDecomposeMeasure(b *testing.B) {
	from, to := gompertzTable(2000), gompertzTable(2010)
	for b.Loop() {
		lifetable.DecomposeMeasure(from, to, func(t *lifetable.Table) float64 { return t.Disparity(0) }, nil)
	}
}

func TestTheWarningOfAGapLeavesWithItsYears(t *testing.T) {
	whole := gompertzSurface(2000, 2006)
	tables := verify.Must(lifetable.Period(whole.WithRates(func(age, year int) float64 {
		if year == 2002 {
			return math.NaN()
		}
		return whole.Rate(age, year)
	}), nil))
	for i, c := range []struct {
		tables   lifetable.Series
		warnings int
	}{{tables, 1}, {tables.Until(2002), 1}, {tables.Since(2002), 1}, {tables.Since(2004), 0}} {
		if got := c.tables.Notes().Warnings; len(got) != c.warnings {
			t.Errorf("case %d has the warnings %q", i, got)
		}
	}
}
