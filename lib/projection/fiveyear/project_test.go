package fiveyear_test

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
)

var (
	model  = verify.Must(fiveyear.Fit(women, men, nil))
	median = verify.Must(fiveyear.FromMedian(inventedBounds("Erewhon")))
)

func count(p *fiveyear.Projection, sex surface.Sex, first, last, year int) float64 {
	return verify.Must(p.Count(sex, first, last)).At(year)[0]
}

func TestPathsHaveThePublishedQuantiles(t *testing.T) {
	bounds := inventedBounds("Erewhon")
	e0 := verify.Must(fiveyear.FromBounds(bounds, &fiveyear.PathOptions{Paths: 40_000}))
	got := e0.Frame()
	for _, column := range []string{"median", "lower95", "lower80", "upper80", "upper95"} {
		want := verify.Must(bounds.Floats(column))
		for i, q := range verify.Must(got.Floats(column)) {
			verify.Near(t, column, q, want[i], 0.1*0.6*math.Sqrt(float64(i%12+1)))
		}
	}
	verify.Near(t, "correlation of steps 1 and 4", stat.Correlation(e0.Female.At(2020), e0.Female.At(2035), nil), 0.5, 0.02)
	verify.Near(t, "correlation of the sexes", stat.Correlation(e0.Female.At(2050), e0.Male.At(2050), nil), 1, 1e-9)
	other := verify.Must(fiveyear.FromBounds(inventedBounds("Utopia"), &fiveyear.PathOptions{Paths: 40_000}))
	verify.Near(t, "correlation of countries", stat.Correlation(e0.Female.At(2050), other.Female.At(2050), nil), 0, 0.02)
}

// With no improvement a cohort lives out the last period's rates, which can be integrated directly.
func TestACohortFollowsItsLifeTable(t *testing.T) {
	p := verify.Must(model.Project(inventedPeople(), median, &fiveyear.ProjectOptions{Speedup: -1}))
	survival := func(age float64) float64 { // a group's rate is that of its middle
		hazard := 0.0
		for x := 40.005; x < age; x += 0.01 {
			odds := 3e-5 * math.Pow(0.92, 13) * math.Exp(0.11*(x-2.5))
			hazard += 0.01 * odds / (1 + odds)
		}
		return math.Exp(-hazard)
	}
	lived := func(age float64) (sum float64) {
		for x := age + 0.05; x < age+5; x += 0.1 {
			sum += 0.1 * survival(x)
		}
		return sum
	}
	verify.Near(t, "aged 80–84 in 2060", count(p, surface.Female, 80, 84, 2060)/100_000, lived(80)/lived(40), 0.003)
	verify.Near(t, "reaching 80 by 2060", verify.Must(p.Reaching(surface.Female, 80)).At(2060)[0]/100_000, 5*survival(80)/lived(40), 0.003)
}

func TestSplittingKeepsTheCentenarians(t *testing.T) {
	whole := verify.Must(model.Project(inventedPeople(), median, nil))
	split := verify.Must(model.Project(inventedPeople(), median, &fiveyear.ProjectOptions{SplitCentenarians: true, FirstAge: 100}))
	verify.Near(t, "unsplit, aged 110+ in 2025", count(whole, surface.Total, 110, 130, 2025), 0, 0)
	verify.Near(t, "centenarians in 2020", count(split, surface.Total, 100, 130, 2020), 2*1024, 1e-9)
	verify.Near(t, "aged 110–114 in 2035", count(split, surface.Male, 110, 114, 2035), count(whole, surface.Male, 110, 114, 2035), 1e-9)

	// Had the cohort now aged 105–109 been twice as large at 95–99, its share would be twice as high.
	share := func(people frame.Frame) float64 {
		p := verify.Must(model.Project(people, median, &fiveyear.ProjectOptions{SplitCentenarians: true}))
		return count(p, surface.Female, 105, 109, 2020) / count(p, surface.Female, 100, 104, 2020)
	}
	earlier := func(year, factor float64) frame.Frame {
		return inventedPeople().Derive("year", func(frame.Row) float64 { return year }).
			Derive("population", func(r frame.Row) float64 { return factor * r.Float("population") })
	}
	verify.Near(t, "ratio of shares", share(frame.Bind(earlier(2010, 2), earlier(2015, 1), inventedPeople()))/share(inventedPeople()), 2, 1e-9)
}

func TestSpeedupScalesTheGains(t *testing.T) {
	at := func(speedup float64, e0 fiveyear.Expectancies) float64 {
		return count(verify.Must(model.Project(inventedPeople(), e0, &fiveyear.ProjectOptions{Speedup: speedup})), surface.Female, 100, 130, 2080)
	}
	if slow, usual, fast := at(-0.5, median), at(0, median), at(0.5, median); !(slow < usual && usual < fast) {
		t.Errorf("centenarians at three paces: %v, %v, %v", slow, usual, fast)
	}
	verify.Near(t, "frozen, whatever the path", at(-1, verify.Must(fiveyear.FromBounds(inventedBounds("Erewhon"), nil))), at(-1, median), 1e-6)
}

func TestTheUnbornAreMissing(t *testing.T) {
	p := verify.Must(model.Project(inventedPeople(), median, &fiveyear.ProjectOptions{LastYear: 2034}))
	if got := count(p, surface.Total, 0, 130, 2025); !math.IsNaN(got) {
		t.Errorf("the whole population of 2025 is %v", got)
	}
	if rows := p.Frame().Nrow(); rows != 2*(27+26+25) {
		t.Errorf("the frame has %d rows (%v)", rows, p.Frame().Err)
	}
}

func TestProcessorsChangeNothing(t *testing.T) {
	run := func(processors int) [][]float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		e0 := verify.Must(fiveyear.FromBounds(inventedBounds("Erewhon"), &fiveyear.PathOptions{Paths: 100, Seed: 3}))
		return verify.Must(verify.Must(model.Project(inventedPeople(), e0, nil)).Count(surface.Total, 100, 130)).Values
	}
	if !reflect.DeepEqual(run(1), run(4)) {
		t.Error("the counts differ")
	}
}

func TestBadInputIsExplained(t *testing.T) {
	people, bounds := inventedPeople(), inventedBounds("Erewhon")
	project := func(people frame.Frame, e0 fiveyear.Expectancies, o fiveyear.ProjectOptions) error {
		_, err := model.Project(people, e0, &o)
		return err
	}
	paths := func(bounds frame.Frame, n int) error {
		_, err := fiveyear.FromBounds(bounds, &fiveyear.PathOptions{Paths: n})
		return err
	}
	old := verify.Must(model.Project(people, median, &fiveyear.ProjectOptions{FirstAge: 100}))
	_, young := old.Count(surface.Male, 65, 130)
	_, sexless := old.Reaching("", 110)
	var none fiveyear.ProjectOptions
	for want, err := range map[string]error{
		"both sexes; make":     project(people, fiveyear.Expectancies{}, none),
		"the male population":  project(people.Where("sex", "female"), median, none),
		"counts from age 100":  project(people.Between("age", 0, 95), median, none),
		"paths are of Utopia":  project(people, verify.Must(fiveyear.FromMedian(inventedBounds("Utopia"))), none),
		"population is of":     project(people.Tag("country", "Utopia"), median, none),
		"rates end in 2020":    project(people, verify.Must(fiveyear.FromMedian(bounds.Between("year", 2030, 2100))), none),
		"allow 2025 to 2080":   project(people, median, fiveyear.ProjectOptions{LastYear: 2100}),
		"multiple of 5":        project(people, median, fiveyear.ProjectOptions{FirstAge: 101}),
		"(path 1, period 20":   project(people, median, fiveyear.ProjectOptions{Speedup: -1000}),
		"Speedup is NaN":       project(people, median, fiveyear.ProjectOptions{Speedup: math.NaN()}),
		"positive number":      paths(bounds, -1),
		"0 male rows":          paths(bounds.Where("sex", "female"), 0),
		"five years apart":     paths(bounds.Where("year", 2020, 2030), 0),
		"rise from lower95":    paths(bounds.Derive("upper95", func(r frame.Row) float64 { return r.Float("median") }), 0),
		"upper80":              paths(bounds.Drop("upper80"), 0),
		"start at 100, 105, …": young,
		"female, male or":      sexless,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkProject takes 13 countries from their bounds to 2080.
func BenchmarkProject(b *testing.B) {
	people, bounds := inventedPeople(), inventedBounds("Erewhon")
	for _, paths := range []int{1000, 10_000} {
		b.Run(fmt.Sprintf("paths=%d", paths), func(b *testing.B) {
			for b.Loop() {
				for country := range uint64(13) {
					e0 := verify.Must(fiveyear.FromBounds(bounds, &fiveyear.PathOptions{Paths: paths, Seed: country}))
					verify.Must(verify.Must(fiveyear.Fit(women, men, nil)).Project(people, e0, &fiveyear.ProjectOptions{FirstAge: 100}))
				}
			}
		})
	}
}
