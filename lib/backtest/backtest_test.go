package backtest_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// invented has the given count, as deaths and as people, at ages 100 and 101+ in 1970-2020.
func invented(count func(year int) float64) backtest.Data {
	g := surface.Grid{FirstYear: 1970, LastYear: 2020, Ages: []int{100, 101}, LastWidth: math.Inf(1)}
	var counts, exposure []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		counts, exposure = append(counts, count(year), count(year)), append(exposure, 1e4, 1e4)
	}
	s, _ := surface.New(surface.Identity{}, g, counts, exposure)
	p, _ := surface.NewPopulation(surface.Identity{}, g, counts)
	return backtest.Data{Mortality: s.WithOtherSex(s), Population: p}
}

func growing() backtest.Data {
	return invented(func(year int) float64 { return 100 * math.Exp(0.05*float64(year-1970)) })
}

// holds reports whether a number can be reached from v, even through private fields and spare capacity.
func holds(v reflect.Value, number float64) bool {
	switch v.Kind() {
	case reflect.Float64:
		return v.Float() == number
	case reflect.Pointer, reflect.Interface:
		return !v.IsNil() && holds(v.Elem(), number)
	case reflect.Struct:
		for i := range v.NumField() {
			if holds(v.Field(i), number) {
				return true
			}
		}
	case reflect.Slice:
		for i := range v.Cap() {
			if holds(v.Slice(0, v.Cap()).Index(i), number) {
				return true
			}
		}
	}
	return false
}

func TestAForecasterCannotSeePastItsOrigin(t *testing.T) {
	const origin, secret = 2000, 777
	data := invented(func(year int) float64 {
		if year > origin+1 {
			return secret
		}
		return 100
	})
	if !holds(reflect.ValueOf(data), secret) {
		t.Fatal("the search misses the future even in the full data")
	}
	spy := func(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
		if holds(reflect.ValueOf(past), secret) || past.Mortality.LastYear() != origin || past.Population.Grid().LastYear != origin+1 {
			t.Error("the past holds some of the future")
		}
		return noChange(past, lastYear, seed)
	}
	result, err := backtest.Run([]backtest.Data{data}, backtest.Count(100), []backtest.Forecaster{{Forecast: spy}},
		&backtest.Options{Origins: []int{origin}})
	if err != nil {
		t.Fatal(err)
	}
	if year, err := result.Frame().Where("horizon", 1).Value("year"); year != origin+2 {
		t.Errorf("horizon 1 is %v (%v)", year, err)
	}
}

// The true distribution covers at its stated rate, and beats one that is too narrow.
func TestScoresOfKnownForecasters(t *testing.T) {
	var populations []backtest.Data
	for i := range 20 {
		rng := infer.Rand(3, i)
		draws := map[int]float64{}
		for year := 1970; year <= 2020; year++ {
			draws[year] = 100 * math.Exp(0.1*rng.NormFloat64())
		}
		populations = append(populations, invented(func(year int) float64 { return draws[year] }))
	}
	normal := func(name string, sd float64) backtest.Forecaster {
		return backtest.Forecaster{Name: name, Forecast: func(past backtest.Data, last int, seed uint64) (*infer.Paths, error) {
			paths, rng := infer.NewPaths("", surface.Span(past.Mortality.LastYear(), last), 500), infer.Rand(seed, 0)
			for _, values := range paths.Values {
				for i := range values {
					values[i] = 200 * math.Exp(sd*rng.NormFloat64())
				}
			}
			return paths, nil
		}}
	}
	result, err := backtest.Run(populations, backtest.Count(100), []backtest.Forecaster{normal("true", 0.1), normal("narrow", 0.02)},
		&backtest.Options{Origins: []int{1974, 1989, 2004}})
	if err != nil {
		t.Fatal(err)
	}
	get := func(method, column string) float64 {
		v, _ := result.Summary().Where("method", method).Value(column)
		return v
	}
	if !(math.Abs(get("true", "coverage95")-0.95) < 0.025 && math.Abs(get("true", "crps")-0.1/math.SqrtPi) < 0.005 &&
		math.Abs(get("true", "width95")-0.392) < 0.01 && get("narrow", "crps") > 1.15*get("true", "crps")) {
		t.Errorf("the scores are\n%v", result.Summary())
	}
	if _, err := result.Chart().PNG(); err != nil {
		t.Error(err)
	}
}

func TestAFailureDropsTheCaseForAll(t *testing.T) {
	shaky := func(past backtest.Data, last int, seed uint64) (*infer.Paths, error) {
		if past.Mortality.LastYear() == 1990 {
			return nil, errors.New("too short")
		}
		return noChange(past, last, seed)
	}
	forecasters := []backtest.Forecaster{{Name: "steady", Forecast: noChange}, {Name: "shaky", Forecast: shaky}}
	result, err := backtest.Run([]backtest.Data{growing()}, backtest.Count(100), forecasters, nil)
	if err != nil || result.Frame().Where("origin", 1990).Nrow() != 0 || !strings.Contains(result.Summary().String(), "shaky: too short") {
		t.Errorf("got %v, %v", result.Summary(), err)
	}
	if _, err := backtest.Run([]backtest.Data{growing()}, backtest.Count(100), forecasters, &backtest.Options{Origins: []int{1990}}); err == nil {
		t.Error("a backtest with no case left gave no error")
	}
}

func TestExpectancyIsScoredFromTheYearAfterTheOrigin(t *testing.T) {
	steady := func(past backtest.Data, last int, _ uint64) (*infer.Paths, error) {
		return &infer.Paths{Years: []int{last}, Values: [][]float64{{2}}}, nil
	}
	result, err := backtest.Run([]backtest.Data{invented(func(int) float64 { return 5e3 })}, backtest.Expectancy(101),
		[]backtest.Forecaster{{Forecast: steady}}, &backtest.Options{Origins: []int{2000}, Horizon: 1})
	if err != nil {
		t.Fatal(err)
	}
	if crps, err := result.Frame().Where("year", 2001).Value("crps"); crps != 0 {
		t.Errorf("e = 1/m scores %v (%v)", crps, err)
	}
}
