package pearce

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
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
		curves = append(curves, s.Maximum.At(floats.Span(make([]float64, 61), 115, 145)...).Drop("density").Tag("scenario", s.Name))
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
	var scenarios Scenarios
	for _, v := range []struct {
		name               string
		split, byLifeTable bool
	}{{asInPaper, false, false}, {"centenarians split by age", true, false}, {"arrivals at 110 by life table", false, true}} {
		p, err := ProjectPopulation(&PopulationOptions{Countries: countries, Source: UNMedian, SplitCentenarians: v.split})
		if err != nil {
			return nil, err
		}
		maximum, err := Forecast(p, laws, &ForecastOptions{ByLifeTable: v.byLifeTable})
		if err != nil {
			return nil, err
		}
		scenarios = append(scenarios, Scenario{v.name, maximum})
	}
	return scenarios, nil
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
	f := withCountryNames(byCountry).Labelled("name", " ")
	if f.Err != nil {
		return chart.Failed(f.Err)
	}
	return chart.Grid(2,
		chart.Ranges(f, "median", "name", "lower", "upper").Add(recordLine()).
			XLabel("Highest age at death (years), with 95% interval").Title("Each country's oldest"),
		chart.Bars(f.Select("name", "holder"), "holder", "name").XLabel("Probability").Title("Home of the oldest of all"))
}

// YearsFigure draws [Outlived] for several ages.
func YearsFigure(p *Population, laws lifetimes.Mixture, ages ...float64) *chart.Chart {
	var curves []frame.Frame
	for _, age := range ages {
		curves = append(curves, Outlived(p, laws, age, nil).Tag("outlived", fmt.Sprintf("age %.5g", age)))
	}
	return chart.Lines(frame.Bind(curves...), "year", "probability").By("outlived").YRange(0, 1).
		Title("When each age is first outlived")
}

// Limits estimates the limit of life above each threshold, in the columns of [lifetimes.Limit.Frame]. A threshold
// with too few lives above it is left out with a warning.
func Limits(records lifetimes.Records, thresholds ...float64) frame.Frame {
	var rows []frame.Frame
	notes, failure := records.Notes, errors.New("pearce: give some thresholds, such as 105 and 110")
	for _, threshold := range thresholds {
		limit, err := lifetimes.Endpoint(records, &lifetimes.Options{Threshold: threshold})
		if err != nil {
			notes, failure = notes.Warn("Left out: %v", err), err
			continue
		}
		rows = append(rows, limit.Frame())
	}
	if rows == nil {
		return frame.Failed(failure)
	}
	f := frame.Bind(rows...)
	f.Notes = notes.State("limits are endpoints of generalised Pareto laws, with 95%% profile intervals; p tests for no limit")
	return f
}

// LimitFigure draws the profile likelihood of the limit of life, for the records above 110 and the French list
// above 105 and 108.
func LimitFigure(records, french lifetimes.Records) *chart.Chart {
	var profiles []frame.Frame
	for i, threshold := range []float64{Threshold, 105, 108} {
		people, name := french, "France"
		if i == 0 {
			people, name = records, "all"
		}
		limit, err := lifetimes.Endpoint(people, &lifetimes.Options{Threshold: threshold})
		if err != nil {
			return chart.Failed(err)
		}
		limits := floats.LogSpan(make([]float64, 30), 1, max(200-people.Oldest(), 2))
		floats.AddConst(people.Oldest(), limits)
		profiles = append(profiles, limit.Profile(limits...).Tag("records", fmt.Sprintf("%s from %g", name, threshold)))
	}
	f := frame.Bind(profiles...)
	f.Notes.Warnings = slices.Concat(records.Notes.Warnings, french.Notes.Warnings) // the figure shows the rest
	const critical = 3.841459
	return chart.Lines(f, "limit", "deviance").By("records").
		Add(chart.HLine(critical).Dashed().Named("Excluded at 5% above this line")).
		YRange(0, 15).XRange(120, 200).Title("Which limits of life the records exclude")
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
