package lifetable_test

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

const slope = 0.1

// gompertz is a hazard whose modal age at death is 85 in 2000, and rises by 0.2 a year.
func gompertz(age float64, year int) float64 {
	return slope * math.Exp(slope*(age-85-0.2*float64(year-2000)))
}

func gompertzSurface(first, last int) *surface.Surface {
	g := surface.Grid{FirstYear: first, LastYear: last, Ages: surface.Span(0, 110), LastWidth: math.Inf(1)}
	var rates []float64
	for year := first; year <= last; year++ {
		for _, age := range g.Ages {
			rates = append(rates, gompertz(float64(age)+0.5, year))
		}
	}
	return verify.Must(surface.FromRates(surface.Identity{}, g, rates))
}

func gompertzExpectancy(age float64) float64 {
	return quad.Fixed(func(x float64) float64 { return math.Exp((gompertz(age, 2000) - gompertz(x, 2000)) / slope) }, age, 130, 200, nil, 0)
}

func TestGompertzTable(t *testing.T) {
	full := verify.Must(lifetable.New(gompertzSurface(2000, 2000).Period(2000), nil))
	verify.Near(t, "e0", full.Expectancy(0), gompertzExpectancy(0), 0.01)
	verify.Near(t, "e65", full.Expectancy(65), gompertzExpectancy(65), 0.01)
	verify.Near(t, "the deviation", full.Deviation(0), math.Pi/slope/math.Sqrt(6), 0.1) // Gumbel's, less the tail below age 0

	short := verify.Must(full.Abridge())
	if !slices.Equal(short.Age[:4], []int{0, 1, 5, 10}) || short.Expectancy(65) != full.Expectancy(65) {
		t.Errorf("abridged ages are %v", short.Age)
	}
	rebuilt := verify.Must(lifetable.FromRates("", short.Age, short.Mx, nil))
	verify.Near(t, "e0 from grouped rates", rebuilt.Expectancy(0), full.Expectancy(0), 0.02)
	verify.Near(t, "5a80", rebuilt.Ax[17], short.Ax[17], 0.01)
}

func TestIdentities(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		ages := rapid.SampledFrom([][]int{surface.Span(0, 30), {0, 1, 5, 10, 15, 20, 30}}).Draw(t, "ages")
		mx := rapid.SliceOfN(rapid.Float64Range(1e-6, 3), len(ages), len(ages)).Draw(t, "mx")
		table := verify.Must(lifetable.FromRates(surface.Male, ages, mx, nil))
		if math.Abs(frame.Sum(table.Dx)-1e5) > 1e-6 || math.Abs(frame.Sum(table.PersonYears)/table.Tx[0]-1) > 1e-9 {
			t.Fatal("deaths or person-years do not add up")
		}
		for i, m := range mx {
			if table.Qx[i] < 0 || table.Qx[i] > 1 || !(table.Ex[i] > 0) || math.Abs(table.Dx[i]-m*table.PersonYears[i]) > 1e-6 {
				t.Fatalf("at age %d, qx = %v, ex = %v, and dx/Lx = %v", ages[i], table.Qx[i], table.Ex[i], table.Dx[i]/table.PersonYears[i])
			}
		}
	})
}

func TestProbabilitiesGiveTheSameTable(t *testing.T) {
	full := verify.Must(lifetable.New(gompertzSurface(2000, 2000).Period(2000), nil))
	short := verify.Must(full.Abridge())
	for _, table := range []*lifetable.Table{full, verify.Must(lifetable.FromRates("", short.Age, short.Mx, nil))} {
		verify.Near(t, "e0", verify.Must(lifetable.FromProbabilities("", table.Age, table.Qx, nil)).Ex[0], table.Ex[0], 0.002)
	}
	tables := verify.Must(lifetable.Period(gompertzSurface(2000, 2002), nil))
	for _, f := range []frame.Frame{tables.Frame(), tables.Frame().Select("year", "age", "age_width", "qx")} {
		verify.Near(t, "e0 from a frame", verify.Must(verify.Must(lifetable.FromFrame(f, nil)).Year(2002)).Ex[0], tables[2].Ex[0], 0.002)
	}
}

func kannisto(age int) float64 { return 1 / (1 + math.Exp(3-0.13*(float64(age)+0.5-80))) }

func kannistoCounts(last int, people float64) *surface.Surface {
	g := surface.Grid{FirstYear: 2000, LastYear: 2000, Ages: surface.Span(65, last)}
	var deaths, exposure []float64
	for _, age := range g.Ages {
		deaths, exposure = append(deaths, people*kannisto(age)), append(exposure, people)
		people *= math.Exp(-kannisto(age))
	}
	return verify.Must(surface.New(surface.Identity{}, g, deaths, exposure))
}

func TestKannistoExtendsItsOwnLaw(t *testing.T) {
	counts := kannistoCounts(100, 1e4).Period(2000)
	rates := counts
	rates.Deaths, rates.Exposure = nil, nil
	for _, s := range []surface.Schedule{counts, rates} {
		table := verify.Must(lifetable.New(s, nil))
		verify.Near(t, "m110", table.Mx[110-65], kannisto(110), 1e-7)
	}
}

func TestObservedPoolsThinAges(t *testing.T) {
	table := verify.Must(lifetable.FromCounts("", []int{100, 101, 102, 103, 104}, []float64{5, 2, 0, 0, 1}, []float64{10, 4, 1, 0, 1},
		&lifetable.Options{Closing: lifetable.Observed}))
	if !slices.Equal(table.Age, []int{100, 101}) || table.Mx[1] != 3.0/6 {
		t.Errorf("ages %v have rates %v", table.Age, table.Mx)
	}
}

func TestCohortFollowsTheDiagonal(t *testing.T) {
	cohorts := verify.Must(lifetable.Cohort(gompertzSurface(2000, 2050).Ages(65, 110), nil))
	if cohorts[0].Year != 1935 || cohorts[len(cohorts)-1].Year != 1951 {
		t.Errorf("cohorts run from %d to %d", cohorts[0].Year, cohorts[len(cohorts)-1].Year)
	}
	verify.Near(t, "m80 of 1940", verify.Must(cohorts.Year(1940)).Mx[15], gompertz(80.5, 2020), 1e-12)
	paths := verify.Must(lifetable.CohortExpectancy(gompertzSurface(2000, 2050), 65, nil))
	verify.Near(t, "cohort e65", paths.At(1935)[0], cohorts[0].Ex[0], 0)
}

// The standard error of life expectancy has a closed form (Chiang 1984).
func TestResampleAgreesWithChiang(t *testing.T) {
	counts := kannistoCounts(110, 1e5)
	observed := &lifetable.Options{Closing: lifetable.Observed}
	table, variance := verify.Must(lifetable.New(counts.Period(2000), observed)), 0.0
	for i, age := range table.Age[:40] {
		effect := table.Lx[i] / table.Lx[0] * (0.5 + table.Ex[i+1]) * table.Qx[i] * (1 - table.Qx[i]/2)
		variance += effect * effect / counts.Deaths(age, 2000)
	}
	replicates := verify.Must(lifetable.Resample(counts, &lifetable.ResampleOptions{Replicates: 2000, Seed: 1}))
	paths := verify.Must(lifetable.Expectancy(replicates, 65, observed))
	verify.Near(t, "the ratio of standard errors", paths.Estimate(2000).SE/math.Sqrt(variance), 1, 0.05)

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !slices.Equal(paths.At(2000), verify.Must(lifetable.Expectancy(replicates, 65, observed)).At(2000)) {
		t.Error("the number of processors changed the replicates")
	}
}

func TestErrors(t *testing.T) {
	s := gompertzSurface(2000, 2001)
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"no death rate at age 1": failure(lifetable.FromRates("", []int{0, 1, 2}, []float64{0.1, math.NaN(), 1}, &lifetable.Options{Closing: lifetable.Observed})),
		"too young":              failure(lifetable.Period(s.Ages(0, 40), nil)),
		"no cohort":              failure(lifetable.Cohort(s, nil)),
		"per 1,000":              failure(lifetable.FromProbabilities("", []int{0, 1}, []float64{12, 1000}, nil)),
		"starts at 120":          failure(lifetable.Expectancy(s, 120, nil)),
		"no table for year 1990": failure(verify.Must(lifetable.Period(s, nil)).Year(1990)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkPeriod(b *testing.B) {
	s := gompertzSurface(1950, 2049).Ages(0, 100)
	for b.Loop() {
		verify.Must(lifetable.Period(s, nil))
	}
}

func TestKannistoBlamesRatesThatItCannotReach(t *testing.T) {
	s := surface.Schedule{Age: surface.Span(80, 99), LastWidth: 1}
	for i := range s.Age {
		s.Mx = append(s.Mx, 1.2+0.1*float64(i))
	}
	if _, err := lifetable.Kannisto(s); err == nil || !strings.Contains(err.Error(), "rates above 1") {
		t.Errorf("got %v", err)
	}
}
