package standard_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/standard"
	"github.com/lexis/lexis/lib/surface"
)

// town is invented: ages 0-39, 40-64 and 65+, in 2020 and 2021.
func town() *surface.Surface {
	g := surface.Grid{FirstYear: 2020, LastYear: 2021, Ages: []int{0, 40, 65}, LastWidth: math.Inf(1)}
	s, _ := surface.New(surface.Identity{}, g, []float64{10, 100, 1000, 0, 150, 1250}, []float64{5e4, 2e4, 2e4, 5e4, 2e4, 2e4})
	return s
}

func value(f frame.Frame, column string) float64 { return verify.Must(f.Value(column)) }

func TestRateOfFrenchMen(t *testing.T) {
	testenv.RealData(t)
	f := verify.Must(standard.Rates(verify.Must(datasets.HMD("FRATNP", surface.Male)), nil)).Where("year", 2019)
	for column, want := range map[string]float64{"rate": 1054.835, "se": 1.9552, "lower": 1051.007, "upper": 1058.676} {
		verify.Near(t, column, value(f, column), want, 5e-4)
	}
}

func TestStandardsAreMergedAndCut(t *testing.T) {
	// The European standard has 47,000 under 40, 33,500 at 40-64 and 19,500 above.
	verify.Near(t, "all ages", value(verify.Must(standard.Rates(town(), nil)).Head(1), "rate"), 47000*2e-4+33500*5e-3+19500*0.05, 1e-9)
	verify.Near(t, "under 65", value(verify.Must(standard.Rates(town().Ages(0, 40), nil)).Head(1), "rate"), (47000*2e-4+33500*5e-3)/0.805, 1e-9)
	verify.Near(t, "the WHO's people", value(standard.WHO().Summarise("population", frame.Sum), "population"), 100_035, 0)
	own := &standard.Options{Standard: frame.New(frame.Column("age", []string{"65+", "0-64"}), frame.Column("population", []int{2, 7}))}
	f := verify.Must(standard.Rates(town(), own)).Head(1)
	verify.Near(t, "on its own people", value(f, "rate"), value(f, "crude"), 1e-9)
	held := verify.Must(standard.Rates(town().GroupAges(0, 65).Period(2020).Held(2030, 2030), own))
	verify.Near(t, "from rates alone", value(held, "rate"), value(f, "rate"), 1e-9)
}

func TestOneGroupHasGarwoodsInterval(t *testing.T) {
	f := verify.Must(standard.Rates(town().Ages(0, 0), nil))
	verify.Near(t, "10 deaths, lower", value(f.Head(1), "lower"), 2*4.795389, 1e-5)
	verify.Near(t, "10 deaths, upper", value(f.Head(1), "upper"), 2*18.390356, 1e-5)
	verify.Near(t, "no deaths, upper", value(f.Tail(1), "upper"), -2*math.Log(0.025), 1e-9)
}

// scaled is an ensemble whose paths are a surface's rates times normal factors with mean 1 and deviation 0.1.
type scaled struct{ *surface.Surface }

func (scaled) Len() int { return 500 }

func (s scaled) Path(i int) *surface.Surface {
	factor := distuv.Normal{Mu: 1, Sigma: 0.1}.Quantile((float64(i) + 0.5) / 500)
	return s.WithRates(func(age, year int) float64 { return factor * s.Rate(age, year) })
}

func TestExcessCoversChanceAndThePaths(t *testing.T) {
	baseline := town().Period(2020).Held(2019, 2025)
	exact := verify.Must(standard.Excess(town(), baseline, &standard.ExcessOptions{Ages: []int{0, 65}}))
	for i, want := range []float64{0, 0, 40, 250} {
		verify.Near(t, "by age", verify.Must(exact.ByAge().Floats("excess"))[i], want, 1e-9)
	}
	verify.Near(t, "ratio", value(exact.Frame().Where("year", 2021), "ratio"), 1400.0/1110, 1e-12)
	verify.Near(t, "Poisson alone", value(exact.Total(), "lower"), 290-1.96*math.Sqrt(2220), 4)
	uncertain := verify.Must(standard.Excess(town(), scaled{baseline}, nil)).Total()
	verify.Near(t, "excess", value(uncertain, "excess"), 290, 1e-6)
	verify.Near(t, "with the paths", value(uncertain, "upper")-value(uncertain, "lower"), 2*1.96*math.Sqrt(2220+222*222), 15)
	if young := verify.Must(standard.Excess(town(), baseline.Ages(0, 40), nil)); value(young.Total(), "observed") != 260 || len(young.Notes.Warnings) != 1 {
		t.Errorf("against a baseline without the old:\n%v", young.Total())
	}
}

func TestBadInputIsExplained(t *testing.T) {
	rates := func(ages ...string) error {
		people := frame.New(frame.Column("age", ages), frame.Column("population", slices.Repeat([]int{1}, len(ages))))
		_, err := standard.Rates(town(), &standard.Options{Standard: people})
		return err
	}
	excess := func(baseline surface.Ensemble) error {
		_, err := standard.Excess(town(), baseline, nil)
		return err
	}
	for want, err := range map[string]error{
		"not an age":       rates("0", "old"),
		"two rows":         rates("0", "0"),
		"must meet":        rates("0-29", "40+"),
		"start and end":    rates("0-39", "40-64"),
		"none in common":   excess(town().Period(2020).Held(1990, 1991)),
		"no baseline":      excess(nil),
		"at age 0 in 2020": excess(town().WithRates(func(int, int) float64 { return math.NaN() })),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func ExampleRates() {
	rates, _ := standard.Rates(town(), &standard.Options{Standard: standard.WHO()})
	fmt.Printf("crude %.0f, standardised %.0f\n", value(rates.Head(1), "crude"), value(rates.Head(1), "rate"))
	// Output: crude 1233, standardised 556
}

func ExampleExcess() {
	excess, _ := standard.Excess(town(), town().Period(2020).Held(2021, 2021), nil)
	fmt.Printf("%.0f more than in 2020\n", value(excess.Total(), "excess"))
	// Output: 290 more than in 2020
}
