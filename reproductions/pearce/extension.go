package pearce

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// A Scenario is a named forecast of the highest age.
type Scenario struct {
	Name    string
	Maximum *lifetimes.Maximum
}

// Scenarios are forecasts to set side by side.
type Scenarios []Scenario

// Frame has a row for each scenario: the median of the highest age with its 95% interval from lower to
// upper, and the probabilities of passing today's record, 126, 130 and 135.
func (ss Scenarios) Frame() frame.Frame {
	b := frame.NewBuilder("scenario", "median", "lower", "upper", "record", "over_126", "over_130", "over_135")
	for _, s := range ss {
		m, e := s.Maximum, s.Maximum.Estimate()
		b.Add(s.Name, e.Value, e.Lower, e.Upper, m.Exceeds(RecordAge), m.Exceeds(126), m.Exceeds(130), m.Exceeds(135))
	}
	f := b.Frame()
	for _, s := range ss {
		f = f.Noted(s.Maximum.Notes)
	}
	f.Notes.Conventions = nil // they differ by row, and the names say how
	return f
}

// Figure draws the probability that someone outlives each age, under each scenario.
func (ss Scenarios) Figure() *chart.Chart {
	var curves []frame.Frame
	for _, s := range ss {
		curves = append(curves, s.Maximum.At(floats.Span(make([]float64, 121), 115, 145)...).Drop("density").Tag("scenario", s.Name))
	}
	return chart.Lines(frame.Bind(curves...), "age", "probability").By("scenario").Add(recordLine()).
		XLabel("Age (years)").Title("The highest age this century")
}

// Tails forecasts under the plateau, and under generalised Pareto and Gompertz tails with their uncertainty.
// All three are fitted to the records above 110, and the last two also to the French list above 105.
func Tails(p *Population, records, french lifetimes.Records) (Scenarios, error) {
	var scenarios Scenarios
	for _, t := range []struct {
		family    law.Family
		source    string
		records   lifetimes.Records
		threshold float64
	}{
		{law.ExponentialFamily(), "all", records, Threshold},
		{law.GeneralisedParetoFamily(), "all", records, Threshold},
		{law.GompertzFamily(), "all", records, Threshold},
		{law.GeneralisedParetoFamily(), "France", french, 105},
		{law.GompertzFamily(), "France", french, 105},
	} {
		laws, err := Tail(t.records, t.family, t.threshold)
		if err != nil {
			return nil, err
		}
		maximum, err := Forecast(p, laws, nil)
		if err != nil {
			return nil, err
		}
		scenarios = append(scenarios, Scenario{fmt.Sprintf("%s, %s from %g", t.family.Name, t.source, t.threshold), maximum})
	}
	return scenarios, nil
}

// Populations forecasts under one law with three counts of those who reach 110: the paper's; with today's
// centenarians split by age; and by the projection's own life tables in place of equation 5. All follow the
// UN's median for the countries named, or else the paper's, so they differ by their assumptions alone.
func Populations(laws lifetimes.Mixture, countries ...string) (Scenarios, error) {
	p, err := ProjectPopulation(&PopulationOptions{Countries: countries, Source: UNMedian})
	if err != nil {
		return nil, err
	}
	return p.otherCounts(laws)
}

const splitByAge = "centenarians split by age"

// otherCounts is [Populations] for a population projected on the UN's median.
func (p *Population) otherCounts(laws lifetimes.Mixture) (Scenarios, error) {
	split, err := p.under(PopulationOptions{Source: UNMedian, SplitCentenarians: true})
	if err != nil {
		return nil, err
	}
	published, errPublished := Forecast(p, laws, nil)
	byAge, errByAge := Forecast(split, laws, nil)
	byLifeTable, errByLifeTable := Forecast(p, laws, &ForecastOptions{ByLifeTable: true})
	if err := cmp.Or(errPublished, errByAge, errByLifeTable); err != nil {
		return nil, err
	}
	return Scenarios{{asInPaper, published}, {splitByAge, byAge}, {"arrivals at 110 by life table", byLifeTable}}, nil
}

// ByCountry forecasts for each country alone, the likeliest first. Beside the columns of [Scenarios.Frame]
// is holder, the probability that the oldest person of all is that country's: its share of those who
// reach 110, since all have one law.
func ByCountry(p *Population, laws lifetimes.Mixture) frame.Frame {
	all, err := p.Aged110(surface.Total)
	if err != nil {
		return frame.Failed(err)
	}
	var scenarios Scenarios
	var holder []float64
	for _, country := range p.Countries {
		own, errOwn := p.Aged110(surface.Total, country)
		maximum, err := Forecast(p, laws, &ForecastOptions{Countries: []string{country}})
		if err = cmp.Or(errOwn, err); err != nil {
			return frame.Failed(err)
		}
		shares := arrivedBy(own, LastArrival)
		floats.Div(shares, arrivedBy(all, LastArrival))
		scenarios, holder = append(scenarios, Scenario{country, maximum}), append(holder, frame.Mean(shares))
	}
	return scenarios.Frame().Rename("country", "scenario").With(frame.Column("holder", holder)).Sort("-holder")
}

// CountryFigure draws [ByCountry].
func CountryFigure(byCountry frame.Frame) *chart.Chart {
	f := byCountry.Labelled("country", " ")
	if f.Err != nil {
		return chart.Failed(f.Err)
	}
	return chart.Grid(2,
		chart.Ranges(f, "median", "country", "lower", "upper").Add(recordLine()).
			XLabel("Highest age at death (years), with 95% interval").Title("Each country's oldest"),
		chart.Bars(f.Select("country", "holder"), "holder", "country").XLabel("Probability").Title("Home of the oldest of all"))
}

// YearsFigure draws [Outlived] for several ages.
func YearsFigure(p *Population, laws lifetimes.Mixture, ages ...float64) *chart.Chart {
	curves := many.Frame(many.Over("age", ages...), func(age float64) frame.Frame {
		return Outlived(p, laws, age, nil).Tag("outlived", fmt.Sprintf("age %.5g", age))
	})
	return chart.Lines(curves, "year", "probability").By("outlived").YRange(0, 1).
		Title("When each age is first outlived")
}

// Limits estimates the limit of life above each threshold, in the columns of [lifetimes.Limit.Frame]. A threshold
// with too few lives above it is left out with a warning.
func Limits(records lifetimes.Records, thresholds ...float64) frame.Frame {
	if len(thresholds) == 0 {
		return frame.Failed(errors.New("pearce: give some thresholds, such as 105 and 110"))
	}
	return limitTable(fitLimits(records, thresholds...))
}

// fitLimits keeps any error in the set.
func fitLimits(records lifetimes.Records, thresholds ...float64) many.Set[*lifetimes.Limit] {
	limits, _ := many.Map(many.Over("threshold", thresholds...).SkipFailures(), func(threshold float64) (*lifetimes.Limit, error) {
		return lifetimes.Endpoint(records, &lifetimes.Options{Threshold: threshold})
	})
	return limits
}

func limitTable(limits many.Set[*lifetimes.Limit]) frame.Frame {
	f := limits.Frame()
	f.Notes.Conventions = []string{"limits are endpoints of generalised Pareto laws, with 95% profile intervals; p tests for no limit"}
	return f
}

// LimitFigure draws the profile likelihood of the limit of life, for the records above 110 and the French list
// above 105 and 108.
func LimitFigure(records, french lifetimes.Records) *chart.Chart {
	return limitFigure(records, french, fitLimits(records, Threshold), fitLimits(french, 105, 108))
}

func limitFigure(records, french lifetimes.Records, ofAll, ofFrench many.Set[*lifetimes.Limit]) *chart.Chart {
	profiles := func(name string, people lifetimes.Records, limits many.Set[*lifetimes.Limit]) frame.Frame {
		return many.Frame(limits, func(limit *lifetimes.Limit) frame.Frame { return smoothProfile(limit, people.Oldest()) }).
			DeriveText("records", func(r frame.Row) string { return fmt.Sprintf("%s from %g", name, r.Float("threshold")) }).
			Drop("threshold")
	}
	f := frame.Bind(profiles("all", records, ofAll), profiles("France", french, ofFrench))
	f.Notes.Warnings = slices.Concat(records.Notes.Warnings, french.Notes.Warnings) // the figure shows the rest
	const critical = 3.841459
	return chart.Lines(f, "limit", "deviance").By("records").
		Add(chart.HLine(critical).Dashed().Named("Excluded at 5% above this line")).
		YRange(0, 15).XRange(120, 200).Title("Which limits of life the records exclude")
}

// smoothProfile is the profile at 30 limits up to 200, joined by monotone cubics in the log of the limit's
// distance from the oldest age.
func smoothProfile(limit *lifetimes.Limit, oldest float64) frame.Frame {
	reach := math.Log(max(200-oldest, 2))
	at := func(x float64) float64 { return oldest + math.Exp(x) }
	var limits, knots []float64
	for _, x := range floats.Span(make([]float64, 30), 0, reach) {
		limits = append(limits, at(x))
	}
	exact := limit.Profile(limits...).Complete("deviance")
	limits, _ = exact.Floats("limit") // an error comes with the next column too
	deviances, err := exact.Floats("deviance")
	for _, age := range limits {
		knots = append(knots, math.Log(age-oldest))
	}
	var curve interp.FritschButland
	if err != nil || len(knots) < 3 || curve.Fit(knots, deviances) != nil {
		return exact
	}
	b := frame.NewBuilder("limit", "deviance")
	for _, x := range floats.Span(make([]float64, 300), knots[0], knots[len(knots)-1]) {
		b.Add(at(x), curve.Predict(x))
	}
	return b.Frame().Noted(exact.Notes.State("the profile is interpolated between 30 limits")).
		Labelled("limit", exact.Label("limit")).Labelled("deviance", exact.Label("deviance"))
}

// StabilityFigure draws the constant hazard and the generalised Pareto shape, fitted above each whole age from
// first to last. Both are level, and the shape 0, from where a plateau starts.
func StabilityFigure(records lifetimes.Records, first, last int) *chart.Chart {
	var thresholds []float64
	for _, age := range surface.Span(first, last) {
		thresholds = append(thresholds, float64(age))
	}
	panel := func(family law.Family, parameter string) *chart.Chart {
		f := lifetimes.Stability(records, family, thresholds...).Where("parameter", parameter)
		return chart.Ranges(f, "threshold", "estimate", "lower", "upper")
	}
	return chart.Grid(2,
		panel(law.ExponentialFamily(), "rate").YLabel("Hazard (per year), with 95% interval").Title("Exponential"),
		panel(law.GeneralisedParetoFamily(), "shape").Add(chart.HLine(0)).YLabel("Shape ξ, with 95% interval").
			Title("Generalised Pareto"))
}
