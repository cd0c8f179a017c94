package pearce

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
)

// PopulationCountries are the paper's 13 countries by HMD code. The UN has no figures for Quebec or
// for England and Wales, so these are all of Canada and of the United Kingdom.
func PopulationCountries() []string {
	return []string{"AUT", "BEL", "CAN", "DEUTNP", "DNK", "ESP", "FIN", "FRATNP", "GBR_NP", "JPN", "NOR", "SWE", "USA"}
}

// An E0Source is where the paths of life expectancy at birth come from.
type E0Source int

// The sources of life expectancy.
const (
	UNBounds     E0Source = iota // random paths within the UN's published quantiles: quick
	Hierarchical                 // our fit of the UN's model, as in the paper: seconds the first time, then cached
	UNMedian                     // the UN's median alone: one path
)

// String names the source, for a table or a legend.
func (s E0Source) String() string {
	switch s {
	case UNBounds:
		return "UN bounds"
	case Hierarchical:
		return "hierarchical model"
	case UNMedian:
		return "UN median"
	}
	return fmt.Sprintf("E0Source(%d)", int(s))
}

// PopulationOptions are the assumptions of [ProjectPopulation]. Nil gives the paper's, with e0 from
// the UN's bounds. Runs with one seed share their paths, so they differ by their assumptions alone.
type PopulationOptions struct {
	Countries []string // HMD codes, or the UN's names; by default [PopulationCountries]
	Source    E0Source
	Paths     int // 1,000 by default
	Seed      uint64
	LastYear  int // of the counts: 2080 by default, and at most 2100

	// SplitCentenarians shares the people aged 100 and over in 2020 among their likely ages. The
	// paper's software puts them all at 100–104, so that nobody is 110 before 2030.
	SplitCentenarians bool

	// Speedup multiplies every future gain in life expectancy by 1 + Speedup: 0.5 is half as fast
	// again, −0.5 half as fast, and −1 no improvement.
	Speedup float64

	model *doublelogistic.Model // the result of [FitLifeExpectancy], if it is at hand already
}

// ProjectPopulation projects the oldest people of each country from the UN's population of 2020.
// A thousand paths of the 13 countries take about a second of processor time, and [UNMedian] next to none.
func ProjectPopulation(opts *PopulationOptions) (*Population, error) {
	o := *cmp.Or(opts, &PopulationOptions{})
	if len(o.Countries) == 0 {
		o.Countries = PopulationCountries()
	}
	var codes []string
	var countries []country
	for _, name := range o.Countries {
		model, err := CountryMortality(name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(codes, model.Country) {
			return nil, fmt.Errorf("pearce: %s is in the list of countries twice, for the UN has only whole "+
				"countries; remove %s", model.Country, name)
		}
		people, err := datasets.WPPPopulation(model.Country)
		if err != nil {
			return nil, err
		}
		codes, countries = append(codes, model.Country), append(countries, country{model, people.Between("year", 0, datasets.WPPBaseYear)})
	}
	fitted := Population{Countries: codes, countries: many.New(frame.New(frame.Column("country", codes)), countries)}
	return fitted.under(o)
}

// A country is what a projection starts from.
type country struct {
	mortality *fiveyear.Model
	people    frame.Frame
}

// under projects p's countries under other options, without fitting their mortality again.
func (p *Population) under(o PopulationOptions) (*Population, error) {
	expectancies, err := o.expectancies()
	if err != nil {
		return nil, err
	}
	projections, err := many.Map(p.countries, func(c country) (*fiveyear.Projection, error) {
		e0, err := expectancies(c.mortality.Country)
		if err != nil {
			return nil, err
		}
		return c.mortality.Project(c.people, e0, &fiveyear.ProjectOptions{
			FirstAge: Threshold, LastAge: Threshold, LastYear: cmp.Or(o.LastYear, LastArrival),
			SplitCentenarians: o.SplitCentenarians, Speedup: o.Speedup,
		})
	})
	if err != nil {
		return nil, err
	}
	return &Population{Notes: projections.Notes(), Countries: p.Countries, Years: projections.Values()[0].Years,
		countries: p.countries, projections: projections}, nil
}

// expectancies returns the function that gives a country's paths from the chosen source.
func (o PopulationOptions) expectancies() (func(country string) (fiveyear.Expectancies, error), error) {
	paths := &fiveyear.PathOptions{Paths: o.Paths, Seed: o.Seed}
	switch o.Source {
	case Hierarchical:
		var err error
		if o.model == nil {
			o.model, err = FitLifeExpectancy(o.Seed)
		}
		return func(country string) (fiveyear.Expectancies, error) { return o.model.Simulate(country, 2100, paths) }, err
	case UNBounds, UNMedian:
		return func(country string) (fiveyear.Expectancies, error) {
			bounds, err := datasets.WPPBounds(country)
			switch {
			case err != nil:
				return fiveyear.Expectancies{}, err
			case o.Source == UNMedian:
				return fiveyear.FromMedian(bounds)
			}
			return fiveyear.FromBounds(bounds, paths)
		}, nil
	}
	return nil, fmt.Errorf("pearce: %v is unknown; choose UNBounds, Hierarchical or UNMedian", o.Source)
}

// jumpOffs are the choices of the R package bayesPop where they are not the latest rates, for the
// countries that [datasets.HMDCountries] lists.
var jumpOffs = map[string]fiveyear.JumpOff{
	"AUT": fiveyear.Mean, "DEUTNP": fiveyear.Mean, "IRL": fiveyear.Mean,
	"CAN": fiveyear.Smoothed, "GBR_NP": fiveyear.Smoothed, "NZL_NP": fiveyear.Smoothed, "USA": fiveyear.Smoothed,
}

// CountryMortality fits the model that turns a country's life expectancy into death rates, to the
// UN's estimates for 1950–2020.
func CountryMortality(country string) (*fiveyear.Model, error) {
	return fitMortality(country, func(code string) fiveyear.JumpOff { return jumpOffs[code] })
}

func fitMortality(country string, jumpOff func(code string) fiveyear.JumpOff) (*fiveyear.Model, error) {
	female, err := datasets.WPPRates(country, surface.Female)
	if err != nil {
		return nil, err
	}
	male, err := datasets.WPPRates(country, surface.Male)
	if err != nil {
		return nil, err
	}
	const last = datasets.WPPBaseYear - 1
	return fiveyear.Fit(female.Until(last), male.Until(last), &fiveyear.Options{JumpOff: jumpOff(female.Country)})
}

// FitLifeExpectancy fits the hierarchical model as the UN does: to life expectancy since 1870 in
// every country without an HIV epidemic, with bayesLife's fixed residual scale. If that table cannot be
// had, the scale is smoothed from the data, with a warning. The draws are kept in Lexis's cache.
func FitLifeExpectancy(seed uint64) (*doublelogistic.Model, error) {
	e0, err := datasets.WPPExpectancy()
	if err != nil {
		return nil, err
	}
	cache, err := settings.Cache()
	if err != nil {
		return nil, err
	}
	e0 = e0.Where("hiv_epidemic", "no").Between("year", 1870, datasets.WPPBaseYear)
	opts := &doublelogistic.Options{Seed: seed, Cache: filepath.Join(cache, "draws")}
	switch scale, err := datasets.WPPScale(); {
	case err == nil:
		opts.Scale = scale
	case !errors.Is(err, datasets.ErrAbsent):
		return nil, err
	case !e0.Notes.Simulated():
		e0.Notes = e0.Notes.Warn("without bayesLife's residual scale the intervals are narrower; run 'lexis data fetch bayeslife'")
	}
	return doublelogistic.Fit(e0, opts)
}
