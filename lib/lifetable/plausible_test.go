package lifetable_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/standard"
	"github.com/lexis/lexis/lib/surface"
)

func times(factor float64, values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

func TestSlipsOfUnitsAreRefusedEverywhere(t *testing.T) {
	rates, counts := gompertzSurface(2000, 2000).Period(2000), kannistoCounts(100, 1e5).Period(2000)
	perThousand, swapped := rates, counts
	perThousand.Mx = times(1000, rates.Mx)
	swapped.Deaths, swapped.Exposure, swapped.Mx = counts.Exposure, counts.Deaths, nil
	published := verify.Must(lifetable.New(rates, nil)).Frame().With(frame.Column("mx", perThousand.Mx))
	held := verify.Must(surface.New(surface.Identity{}, kannistoCounts(100, 1).Grid(), swapped.Deaths, swapped.Exposure))
	failure := func(_ any, err error) error { return err }
	for want, errs := range map[string][]error{
		"per 1,000": {
			failure(lifetable.FromRates("", rates.Age, perThousand.Mx, nil)),
			failure(lifetable.FromRates("", rates.Age, times(100, rates.Mx), nil)),
			failure(lifetable.New(perThousand.Ages(80, 100), nil)),
			failure(lifetable.FromFrame(perThousand.Frame(), nil)),
			failure(lifetable.FromFrame(published, nil)),
			failure(lifetable.Expectancy(perThousand.Held(2000, 2001), 0, nil)),
			failure(surface.FromFrame(perThousand.Frame())),
		},
		"swapped": {
			failure(lifetable.FromCounts("", counts.Age, counts.Exposure, counts.Deaths, nil)),
			failure(lifetable.FromCounts("", counts.Age, counts.Deaths, times(0.001, counts.Exposure), nil)),
			failure(surface.FromFrame(swapped.Frame())),
			failure(law.Fit(swapped, law.GompertzFamily(), nil)),
			failure(lifetable.Resample(held, nil)),
			failure(leecarter.Fit(held, nil)),
			failure(standard.Rates(held, nil)),
		},
		"choose from 1 to": {failure(lifetable.Resample(kannistoCounts(100, 1e5), &lifetable.ResampleOptions{Replicates: 1e9}))},
	} {
		for i, err := range errs {
			if !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("case %d: got %v, want an error with %q", i, err, want)
			}
		}
	}
}

func TestImplausibleTablesHaveWarnings(t *testing.T) {
	rates, tiny := gompertzSurface(2000, 2000).Period(2000), kannistoCounts(100, 30).Period(2000)
	falling := make([]float64, 21)
	for i := range falling {
		falling[i] = 0.9 - 0.03*float64(i)
	}
	closed := verify.Must(lifetable.New(surface.Schedule{Age: surface.Span(80, 100), Mx: falling}, nil))
	if tail := closed.Mx[20:]; !slices.IsSorted(tail) {
		t.Errorf("the closing falls: %v", tail)
	}
	for want, table := range map[string]*lifetable.Table{
		"84, was taken as the open": verify.Must(lifetable.FromRates("", rates.Age[:85], rates.Mx[:85], nil)),
		"of all causes":             verify.Must(lifetable.FromRates("", rates.Age, times(0.001, rates.Mx), nil)),
		"fewer than 50 deaths":      verify.Must(lifetable.New(tiny, nil)),
		"implausibly high":          verify.Must(lifetable.FromRates("", rates.Age[:50], times(1000, rates.Mx[:50]), nil)),
		"fall with age":             closed,
		"rates fall":                verify.Must(lifetable.FromRates("", surface.Span(80, 100), falling, nil)),
		"leaps to 1 at age 85": verify.Must(lifetable.FromProbabilities("", rates.Age[:86],
			append(slices.Clone(rates.Mx[:85]), 1), nil)),
	} {
		if !strings.Contains(fmt.Sprint(table.Notes.Warnings), want) {
			t.Errorf("the warnings are %q, want one with %q", table.Notes.Warnings, want)
		}
	}
	full := verify.Must(lifetable.New(rates, nil))
	pooled := verify.Must(full.Abridge(surface.Span(0, 85)...))
	if w := verify.Must(lifetable.FromRates("", pooled.Age, pooled.Mx, nil)).Notes.Warnings; w != nil {
		t.Errorf("a true open group has the warnings %q", w)
	}
	advised := verify.Must(lifetable.FromRates("", rates.Age[:85], rates.Mx[:85], &lifetable.Options{Closing: lifetable.Kannisto}))
	verify.Near(t, "e0 by the way out", advised.Ex[0], full.Ex[0], 0.3)
}

// Under de Moivre's law with a limit of 101, an annuity without interest is (102 − x)/2.
func TestTableEndsWhereAllHaveDied(t *testing.T) {
	var lx, qx []float64
	for age := 60; age <= 100; age++ {
		lx, qx = append(lx, float64(101-age)), append(qx, 1/float64(101-age))
	}
	ended := verify.Must(lifetable.FromProbabilities("", surface.Span(60, 100), qx, nil))
	for name, table := range map[string]*lifetable.Table{
		"qx":        ended,
		"padded qx": verify.Must(lifetable.FromProbabilities("", surface.Span(60, 102), append(qx, 1, 1), nil)),
		"lx":        verify.Must(lifetable.FromSurvivors("", surface.Span(60, 101), append(lx, 0), nil)),
		"a frame":   verify.Must(lifetable.FromFrame(ended.Frame().Select("age", "qx"), nil))[0],
		"published": verify.Must(lifetable.FromFrame(ended.Frame(), nil))[0],
	} {
		if len(table.Age) != 41 || table.Qx[40] != 1 || table.Notes.Warnings != nil {
			t.Fatalf("%s: ages %v, qx %v, warnings %q", name, table.Age, table.Qx, table.Notes.Warnings)
		}
		verify.Near(t, name+": e60", table.Ex[0], 20.5, 1e-9)
		verify.Near(t, name+": the annuity at 100", table.Annuity(100, 0.03), 1, 0)
		verify.Near(t, name+": the same for a life", verify.Must(table.Life(100).Annuity(0.03, nil)), 1, 0)
		verify.Near(t, name+": the assurance at 100", verify.Must(table.Life(100).Assurance(0.03, nil)), 1/1.03, 1e-12)
		verify.Near(t, name+": the annuity at 60", table.Annuity(60, 0), 21, 1e-9)
	}
}

func TestSlipsOfArgumentsGiveNoNumber(t *testing.T) {
	table := verify.Must(lifetable.New(gompertzSurface(2000, 2000).Period(2000), nil))
	if a, s := table.Annuity(65, 3), table.Survival(80, 60); !math.IsNaN(a) || !math.IsNaN(s) {
		t.Errorf("the annuity is %v and survival %v, want NaN", a, s)
	}
}

func TestYearsWithoutDataAreNamed(t *testing.T) {
	s := gompertzSurface(1910, 1930)
	gap := s.WithRates(func(age, year int) float64 {
		if year >= 1914 && year <= 1918 || year == 1925 {
			return math.NaN()
		}
		return s.Rate(age, year)
	})
	tables := verify.Must(lifetable.Period(gap, nil))
	if w := tables.Notes().Warnings; len(w) != 1 || !strings.HasSuffix(w[0], "no data for 1914-1918, 1925") {
		t.Errorf("the warnings are %q", w)
	}
}

func TestRealExtremesRaiseNoAlarm(t *testing.T) {
	testenv.RealData(t)
	deserved := func(country, what, warning string) bool {
		if country == "SWE" { // in 1770 and 1814 the rates do fall, by half, which shows unless they are weighted by exposure
			return (what == "rates" || what == "observed") && strings.Contains(warning, "fall with age")
		}
		return country == "BEL" && regexp.MustCompile("no data for 1914-1918|has no death rate at age|the data end at age 85").MatchString(warning)
	}
	for _, country := range strings.Fields(`AUS AUT BEL CAN CHE DEUTNP DEUTW DNK ESP FIN FRATNP GBRTENW GBR_NP IRL ITA JPN NLD NOR NZL_NP PRT SWE USA`) {
		for _, sex := range []surface.Sex{surface.Female, surface.Male, surface.Total} {
			s := verify.Must(datasets.HMD(country, sex))
			quiet := func(what string, warnings []string, err error) {
				for _, w := range warnings {
					if !slices.Contains(s.Notes.Warnings, w) && !deserved(country, what, w) {
						t.Errorf("%v, %s: %s", s.Identity, what, w)
					}
				}
				if err != nil && !strings.Contains(err.Error(), "no cohort") {
					t.Errorf("%v, %s: %v", s.Identity, what, err)
				}
			}
			for _, from := range []int{0, 80, 90, 100, 105} {
				notes, err := s.Ages(from, 110).Vet()
				quiet(fmt.Sprint("from ", from), notes.Warnings, err)
			}
			rates := verify.Must(surface.FromFrame(s.Frame().Drop("deaths", "exposure")))
			for what, v := range map[string]*surface.Surface{"counts": s, "rates": rates, "from 65": s.Ages(65, 110), "85+": s.OpenAt(85), "100+": s.OpenAt(100)} {
				tables, err := lifetable.Period(v, nil)
				quiet(what, tables.Notes().Warnings, err)
				tables, err = lifetable.Cohort(v, nil)
				quiet(what+" by cohort", tables.Notes().Warnings, err)
			}
			tables, err := lifetable.Period(s, &lifetable.Options{Closing: lifetable.Observed})
			quiet("observed", tables.Notes().Warnings, err)
			tables, err = datasets.HMDLifeTables(country, sex)
			quiet("published", slices.DeleteFunc(tables.Notes().Warnings, func(w string) bool { return sex == surface.Total }), err)
		}
	}
}
