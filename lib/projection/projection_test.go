package projection_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// rates are for 2000-2060 and ages from 60.
func rates(lastAge int, mx func(age, year int) float64) *surface.Surface {
	g := surface.Grid{FirstYear: 2000, LastYear: 2060, Ages: surface.Span(60, lastAge)}
	var values []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			values = append(values, mx(age, year))
		}
	}
	return verify.Must(surface.FromRates(surface.Identity{Sex: surface.Female}, g, values))
}

func constant(mx float64) *surface.Surface { return rates(110, func(int, int) float64 { return mx }) }

// stationary is the population aged 60-110+ in 2000 under a hazard of 0.5, with one birthday 110 a year.
func stationary() *surface.Population {
	g := surface.Grid{FirstYear: 2000, LastYear: 2000, Ages: surface.Span(60, 110), LastWidth: math.Inf(1)}
	var counts []float64
	for _, age := range g.Ages {
		counts = append(counts, 2*(math.Exp(-0.5*float64(age-110))-math.Exp(-0.5*float64(age-109))))
	}
	counts[50] = 2
	return verify.Must(surface.NewPopulation(surface.Identity{Sex: surface.Female}, g, counts))
}

type ensemble []*surface.Surface

func (e ensemble) Len() int                    { return len(e) }
func (e ensemble) Path(i int) *surface.Surface { return e[i] }

func TestACohortMeetsTheRatesOfItsDiagonal(t *testing.T) {
	mx := func(age, year int) float64 { return 0.001*float64(age) + 0.01*float64(year-2000) }
	p := verify.Must(projection.New(stationary(), rates(144, mx), &projection.Options{LastYear: 2061}))
	path, want := verify.Must(p.Path(0)), stationary().Count(70, 2000)
	for h := range 61 {
		want *= math.Exp(-(mx(70+h, 2000+h) + mx(71+h, 2000+h)) / 2)
	}
	verify.Near(t, "survivors", path.Count(131, 2061)/want, 1, 1e-12)
	verify.Near(t, "AtLeast", verify.Must(p.AtLeast(100)).At(2030)[0]/path.AtLeast(100, 2030), 1, 1e-12)
	verify.Near(t, "ByAge", verify.Must(p.ByAge(2030).Where("age", 100).Value("population"))/path.Count(100, 2030), 1, 1e-12)

	again := verify.Must(projection.New(path, rates(144, mx), &projection.Options{FirstYear: 2020, LastYear: 2061}))
	verify.Near(t, "restarted", verify.Must(again.Path(0)).Count(131, 2061)/want, 1, 1e-12)
}

func TestNobodyIsLostAtTheOldestAge(t *testing.T) {
	path := verify.Must(verify.Must(projection.New(stationary(), constant(0), nil)).Path(0))
	verify.Near(t, "total", path.AtLeast(120, 2060)/stationary().AtLeast(60, 2000), 1, 1e-12)
	verify.Near(t, "open group", path.Count(144, 2060)/stationary().AtLeast(84, 2000), 1, 1e-12)
}

func TestAStationaryPopulationHasClosedForms(t *testing.T) {
	p := verify.Must(projection.New(stationary(), constant(0.5), &projection.Options{SpreadOpenAge: true}))
	passing := func(age float64) float64 { return math.Exp(-0.5 * (age - 110)) } // a year
	highest := p.HighestAge(2020)
	verify.Near(t, "someone is 113", verify.Must(highest.Where("age", 113).Value("at_least")), -math.Expm1(-2*passing(113)), 1e-9)
	verify.Near(t, "total probability", floats.Sum(verify.Must(highest.Floats("probability"))), 1, 1e-8)
	verify.Near(t, "life span", verify.Must(p.LifeSpan()).At(2020)[0], 110, 0) // 1.30 are aged 109, and 0.79 are 110
	for _, age := range []float64{115, 122.45} {
		outlived := verify.Must(p.Outlived(age))
		for _, year := range []int{2000, 2030} {
			verify.Near(t, "outlived", outlived.At(year)[0], -math.Expm1(-passing(age)*float64(2+year-1999)), 1e-9)
		}
	}
}

func TestProbabilitiesAreAveragedOverPaths(t *testing.T) {
	reached := func(rates surface.Ensemble) float64 {
		return verify.Must(verify.Must(projection.New(stationary(), rates, nil)).HighestAge(2010).Where("age", 114).Value("at_least"))
	}
	low, high := constant(0.4), constant(0.6)
	verify.Near(t, "mixture", reached(ensemble{low, high}), (reached(low)+reached(high))/2, 1e-12)
}

func TestCountsEndWithTheStartingCohorts(t *testing.T) {
	counts := verify.Must(verify.Must(projection.New(stationary(), constant(0.5), nil)).AtLeast(100))
	if counts.At(2040) == nil || counts.At(2041) != nil || len(counts.Notes.Warnings) != 1 {
		t.Errorf("got the years %v and the warnings %q", counts.Years, counts.Notes.Warnings)
	}
}

func TestClosing(t *testing.T) {
	logistic := func(age, _ int) float64 { return 1 / (1 + math.Exp(-0.11*float64(age-105))) }
	count := func(lastAge int, closing lifetable.Closing) (float64, []string) {
		p := verify.Must(projection.New(stationary(), rates(lastAge, logistic), &projection.Options{Closing: closing}))
		return verify.Must(p.AtLeast(105)).At(2030)[0], p.Notes.Warnings
	}
	want, _ := count(110, nil)
	closed, _ := count(95, lifetable.Kannisto)
	verify.Near(t, "closed", closed/want, 1, 1e-5)
	if _, warnings := count(95, nil); len(warnings) != 1 {
		t.Errorf("rates that end at 95 earned the warnings %q", warnings)
	}
}

func TestBadInput(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	p, men := verify.Must(projection.New(stationary(), constant(0.5), nil)), stationary()
	men.Sex = surface.Male
	grouped := verify.Must(surface.NewPopulation(surface.Identity{},
		surface.Grid{FirstYear: 2000, LastYear: 2000, Ages: []int{60, 65}}, []float64{1, 1}))
	holed := verify.Must(projection.New(stationary(), ensemble{constant(0.5), constant(math.NaN())}, nil))
	for want, err := range map[string]error{
		"give a population":   failure(projection.New(nil, constant(0.5), nil)),
		"one sex":             failure(projection.New(men, constant(0.5), nil)),
		"single years":        failure(projection.New(grouped, constant(0.5), nil)),
		"not 2005":            failure(projection.New(stationary(), constant(0.5).Since(2005), nil)),
		"over 2000-2100":      failure(projection.New(stationary(), constant(0.5), &projection.Options{LastYear: 2100})),
		"at age 60 in 2000":   failure(holed.AtLeast(100)),
		"choose from 60-144":  failure(p.AtLeast(20)),
		"past age NaN":        failure(p.Outlived(math.NaN())),
		"no path 1":           failure(p.Path(1)),
		"1990 is not project": p.HighestAge(1990).Err,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
