package matsukura

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// The paper's years.
const (
	FirstYear = 1950 // of its data
	Origin    = 2012 // the last year of its data
	Horizon   = 2050 // the last year of its forecast
)

// splice is the age at which Lee-Carter hands over to the frailty model.
const splice = 80

// PublishedVariance is the paper's σ² for Japanese men or women, and 0 for any other sex.
func PublishedVariance(sex surface.Sex) float64 {
	return map[surface.Sex]float64{surface.Male: 0.083, surface.Female: 0.171}[sex]
}

// Options change the forecast. The zero value is our reading of the paper.
type Options struct {
	Paths int // 1,000 by default
	Seed  uint64

	FirstYear int // the first year fitted: by default 1950, or the first of the data if that is later
	FirstAge  int // the youngest age projected, at most 80; leaving out those not needed saves time
	// Variance is σ². By default it is [PublishedVariance], in any country; for both sexes together it
	// is estimated by [FitFrailty].
	Variance float64

	LastCohort       int  // the last year of being 80 whose r is estimated; by default 12 before the origin
	Intercept        bool // fit r with an intercept
	FittedJumpOff    bool // start Lee-Carter from the fitted rates, not the observed
	DriftUncertainty bool // draw each path's Lee-Carter drift
	NoNoise          bool // one central path, with no shocks to k or r
	SpreadOpenAge    bool // as in [projection.Options]; set it to ask about records
}

// An Outlook is a projected population with the models behind it. The centenarians are AtLeast(100).
type Outlook struct {
	*projection.Projection
	Observed  *surface.Surface    // the years fitted
	Start     *surface.Population // holds 1 January after them
	LeeCarter *leecarter.Model    // of ages up to 80
	Slopes    *frailty.Slopes
	Rates     *frailty.Forecast // at ages up to 144
}

// Forecast applies the paper's method to any population. It fits observed, which should end in the
// year of the forecast's origin, and projects the population of the next 1 January to lastYear:
//
//	outlook, err := matsukura.Forecast(women.Until(2012), population, 2050, nil)
//	centenarians, err := outlook.AtLeast(100)
//
// Where zero or missing rates rule out the paper's SVD, Lee-Carter is fitted by Poisson likelihood.
// A population that ends too early is first carried forward under the observed rates.
func Forecast(observed *surface.Surface, population *surface.Population, lastYear int, opts *Options) (*Outlook, error) {
	o := *cmp.Or(opts, &Options{})
	out := &Outlook{Observed: observed.Since(cmp.Or(o.FirstYear, FirstYear))}
	err := out.Observed.Check(surface.SingleAges, surface.Periods)
	if err != nil {
		return nil, fmt.Errorf("matsukura: %w", err)
	}
	if out.Start, err = startOf(out.Observed, population, o); err != nil {
		return nil, err
	}
	if out.Slopes, err = fitSlopes(out.Observed, o); err != nil {
		return nil, err
	}
	if out.LeeCarter, err = fitLeeCarter(out.Observed.Ages(0, splice)); err != nil {
		return nil, err
	}
	return out.simulate(lastYear, o)
}

// simulate returns a copy of out, whose models are fitted, with their forecast and its projection.
func (out Outlook) simulate(lastYear int, o Options) (*Outlook, error) {
	young, err := forecastYoung(out.LeeCarter, lastYear, o)
	if err != nil {
		return nil, err
	}
	if out.Rates, err = out.Slopes.Extend(young, &frailty.ForecastOptions{NoNoise: o.NoNoise, Seed: o.Seed}); err != nil {
		return nil, err
	}
	return out.project(o)
}

// project returns a copy of out with its population projected under its rates.
func (out Outlook) project(o Options) (_ *Outlook, err error) {
	out.Projection, err = projection.New(out.Start, out.Rates, &projection.Options{SpreadOpenAge: o.SpreadOpenAge})
	if err != nil {
		return nil, err
	}
	return &out, nil
}

// FitFrailty estimates σ², and P if asked, from ages 80-98 of the cohorts that are 80 in the first 31
// years of observed. The paper names no window; its simulation starts with the 32nd cohort.
func FitFrailty(observed *surface.Surface, opts *frailty.Options) (*frailty.Model, error) {
	if err := observed.Check(); err != nil {
		return nil, fmt.Errorf("matsukura: %w", err)
	}
	return frailty.Fit(pooled(observed, observed.FirstYear()+window), opts)
}

// window is the years from the first cohort that [FitFrailty] pools to the last.
const window = 30

// pooled adds up the cohorts that are 80 from the first year observed to lastYear.
func pooled(observed *surface.Surface, lastYear int) surface.Schedule {
	return observed.ByCohort().Years(observed.FirstYear()-splice, lastYear-splice).Pooled()
}

func fitSlopes(observed *surface.Surface, o Options) (*frailty.Slopes, error) {
	variance := cmp.Or(o.Variance, PublishedVariance(observed.Sex))
	if variance == 0 {
		model, err := FitFrailty(observed, nil)
		if err != nil {
			return nil, err
		}
		variance = model.Law.Variance
	}
	slopes, err := frailty.FitSlopes(observed, variance, &frailty.SlopeOptions{LastYear: o.LastCohort, Intercept: o.Intercept})
	if err == nil && variance == PublishedVariance(observed.Sex) {
		slopes.Notes = slopes.Notes.State("σ² is Matsukura's value for Japan")
	}
	return slopes, err
}

func fitLeeCarter(young *surface.Surface) (*leecarter.Model, error) {
	if model, err := leecarter.Fit(young, &leecarter.Options{Method: leecarter.SVD}); err == nil {
		return model, nil
	}
	model, err := leecarter.Fit(young, nil)
	if err == nil {
		model.Notes = model.Notes.State("zero or missing rates rule out the paper's SVD")
	}
	return model, err
}

func forecastYoung(model *leecarter.Model, lastYear int, o Options) (surface.Ensemble, error) {
	opts := &leecarter.ForecastOptions{JumpOff: leecarter.FromObserved, DriftUncertainty: o.DriftUncertainty,
		Paths: o.Paths, Seed: o.Seed, FirstAge: o.FirstAge}
	if o.FittedJumpOff {
		opts.JumpOff = leecarter.FromFitted
	}
	forecast, err := model.Forecast(lastYear, opts)
	if err != nil {
		return nil, err
	}
	if o.NoNoise {
		return forecast.Central(), nil
	}
	return forecast, nil
}

// startOf returns a population that holds 1 January after the last year observed.
func startOf(observed *surface.Surface, population *surface.Population, o Options) (*surface.Population, error) {
	if population == nil {
		return nil, errors.New("matsukura: no population was given; load one with datasets.HMDPopulation")
	}
	counted, needed := population.Grid().LastYear, observed.LastYear()+1
	if counted >= needed {
		return population, nil
	}
	bridge, err := projection.New(population, observed, &projection.Options{FirstYear: counted, LastYear: needed,
		Closing: lifetable.Kannisto, SpreadOpenAge: o.SpreadOpenAge})
	if err != nil {
		return nil, fmt.Errorf("matsukura: the population ends in %d, before the forecast starts in %d: %w", counted, needed, err)
	}
	bridge.Notes = bridge.Notes.State("the population of %d is that of %d carried forward under observed rates", needed, counted)
	return bridge.Path(0)
}
