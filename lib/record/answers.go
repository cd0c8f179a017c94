package record

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/surface"
)

// Falls is the probability that somebody has passed an age, such as [Age], by the end of each year. It counts
// from when the titleholder was last seen or, if the forecast knows of none, from its start.
func (f *Forecast) Falls(age float64) (*oldest.Fall, error) {
	return memo.Do("record.Forecast.Falls", func() (*oldest.Fall, error) { return f.yearOfFall(age) }, f, age)
}

func (f *Forecast) yearOfFall(age float64) (*oldest.Fall, error) {
	if err := cmp.Or(f.check(), checkAge(age)); err != nil {
		return nil, err
	}
	from := cmp.Or(f.paths[0].known, float64(f.FirstYear))
	fall := &oldest.Fall{Notes: f.Notes, Age: age, Years: surface.Span(int(from), f.LastYear)}
	equal := f.resample(max(len(f.paths), 200))
	fall.Paths = infer.NewPaths(fmt.Sprintf("Probability that age %.2f has been passed", age), fall.Years, len(equal))
	fall.Paths.Notes, fall.Probability = f.Notes, make([]float64, len(fall.Years))
	expected, chances := make([]float64, len(f.paths)), make([]float64, len(f.paths))
	for j, year := range fall.Years {
		end := float64(year + 1)
		for i, p := range f.paths {
			expected[i] += p.passing(age, max(from, end-1), end)
			chances[i] = -math.Expm1(-expected[i])
			if when := p.born + age; when >= from && when <= end {
				chances[i] += (1 - chances[i]) * p.holderReaches(age)
			}
			fall.Probability[j] += p.weight * chances[i]
		}
		for k, i := range equal {
			fall.Paths.Values[j][k] = chances[i]
		}
	}
	return fall, nil
}

func checkAge(age float64) error {
	if !(age >= firstAge && age < 1000) {
		return fmt.Errorf("record: the age is %v; give one of %d or more", age, firstAge)
	}
	return nil
}

// Frame is that of the fall of the record, Falls([Age]).
func (f *Forecast) Frame() frame.Frame {
	fall, err := f.Falls(Age)
	if err != nil {
		return frame.Failed(err)
	}
	return fall.Frame()
}

// resample picks n equally likely paths, at evenly spaced points of their weights.
func (f *Forecast) resample(n int) []int {
	picked, i, below := make([]int, n), 0, f.paths[0].weight
	for k := range picked {
		for ; below < (float64(k)+0.5)/float64(n) && i < len(f.paths)-1; below += f.paths[i].weight {
			i++
		}
		picked[k] = i
	}
	return picked
}

// Options steer [Forecast.Oldest] and [Forecast.Count].
type Options struct {
	Draws int // 0 means 1,000
	Seed  uint64
}

// Oldest draws the age of the oldest person on each 1 January, or 110 if nobody is that old. Luck is drawn anew
// for each year, so the draws give each year's distribution and not a succession.
func (f *Forecast) Oldest(opts *Options) (*infer.Paths, error) {
	return memo.Do("record.Forecast.Oldest", func() (*infer.Paths, error) { return f.simulateOldest(opts) }, f, opts)
}

func (f *Forecast) simulateOldest(opts *Options) (*infer.Paths, error) {
	return f.draw("Age of the oldest person (years)", opts, (*path).oldest)
}

// Count draws the number of people aged 110 and over on each 1 January, with luck as in [Forecast.Oldest].
func (f *Forecast) Count(opts *Options) (*infer.Paths, error) {
	return f.draw("People aged 110 and over", opts, func(p *path, rng *rand.Rand, t float64) float64 {
		count := 0.0
		if expected := p.older(t, firstAge); expected > 0 {
			count = distuv.Poisson{Lambda: expected, Src: rng}.Rand()
		}
		if rng.Float64() < p.holderReaches(t-p.born) {
			count++
		}
		return count
	})
}

func (f *Forecast) draw(label string, opts *Options, value func(*path, *rand.Rand, float64) float64) (*infer.Paths, error) {
	const mostDraws = 1_000_000
	o := *cmp.Or(opts, &Options{})
	if o.Draws < 0 || o.Draws > mostDraws {
		return nil, fmt.Errorf("record: Draws is %d; choose from 1 to %d", o.Draws, mostDraws)
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	picked := f.resample(cmp.Or(o.Draws, 1000))
	draws := infer.NewPaths(label, surface.Span(f.FirstYear, f.LastYear), len(picked))
	draws.Notes = f.Notes
	for k, i := range picked {
		rng := infer.Rand(o.Seed, k)
		for j, year := range draws.Years {
			draws.Values[j][k] = value(&f.paths[i], rng, float64(year))
		}
	}
	return draws, nil
}

// Older is the number of people expected above an age at time t, on the median path. Before conditioning,
// it shows how surprised a model is that nobody is older than the titleholder.
func (f *Forecast) Older(t, age float64) float64 {
	return f.median(func(p *path) float64 { return p.older(t, max(age, firstAge)) })
}

// Thinning has the two numbers that decide the record: how many reach 110 in a year, and the constant yearly hazard
// that would leave as many of them alive at [Age]. Each is the median over the paths, since extreme ones rule the mean.
func (f *Forecast) Thinning(year int) (reaching110, hazard float64) {
	if f.check() != nil || year < f.FirstYear || year > f.LastYear {
		return math.NaN(), math.NaN()
	}
	of := func(p *path) *cohort { return &p.cohorts[year-firstAge-p.first] }
	return f.median(func(p *path) float64 { return of(p)[0] }),
		f.median(func(p *path) float64 { return math.Log(of(p)[0]/of(p).at(Age)) / (Age - firstAge) })
}

func (f *Forecast) median(value func(*path) float64) float64 {
	if f.check() != nil {
		return math.NaN()
	}
	var values []float64
	for _, i := range f.resample(max(len(f.paths), 200)) {
		values = append(values, value(&f.paths[i]))
	}
	return infer.Quantiles(values, 0.5)[0]
}
