package pearce

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// CompareWithUN sets the hierarchical model's forecast of life expectancy beside the UN's, for the
// countries named or else the paper's. A row is a country, sex and period to 2100. The columns median,
// lower95, lower80, upper80 and upper95 are ours, and un_median and so on the UN's; difference is
// our median less the UN's, and width_ratio is our 95% interval's width over the UN's.
func CompareWithUN(model *doublelogistic.Model, seed uint64, countries ...string) frame.Frame {
	if len(countries) == 0 {
		countries = PopulationCountries()
	}
	comparisons, _ := many.Map(many.Over("asked", countries...), func(country string) (frame.Frame, error) { // an error stays in the set
		un, err := datasets.WPPBounds(country)
		if err != nil {
			return un, err
		}
		names, err := un.Strings("country")
		if err != nil {
			return un, err
		}
		ours, err := model.Simulate(names[0], 2100, &fiveyear.PathOptions{Seed: seed})
		if err != nil {
			return un, err
		}
		for _, column := range []string{"median", "lower95", "lower80", "upper80", "upper95"} {
			un = un.Rename("un_"+column, column)
		}
		return ours.Frame().Drop("mean").Join(un, "country", "sex", "year"), nil
	})
	return comparisons.Frame().Drop("asked").
		Derive("difference", func(r frame.Row) float64 { return r.Float("median") - r.Float("un_median") }).
		Derive("width_ratio", func(r frame.Row) float64 {
			return (r.Float("upper95") - r.Float("lower95")) / (r.Float("un_upper95") - r.Float("un_lower95"))
		})
}

// UNComparisonFigure draws one sex of [CompareWithUN], a panel for each country: our fan, with the
// UN's median and 95% bounds dashed over it.
func UNComparisonFigure(comparison frame.Frame, sex surface.Sex) *chart.Chart {
	rows := comparison.Where("sex", string(sex))
	un := func(column string) *chart.Chart { return chart.Lines(rows, "year", column).Grey().Dashed() }
	return chart.Fan(rows).By("sex").
		Add(un("un_median").Named("UN median and 95% bounds"), un("un_lower95"), un("un_upper95")).
		Facet("country").XLabel("First year of the five-year period").YLabel("Life expectancy at birth (years)").
		Title(fmt.Sprintf("Our forecast of %s life expectancy, and the UN's", sex))
}

// GainsFigure draws the five-year gains in female life expectancy of all countries, and the curve
// that the model finds for one of them, named as in the model's data.
func GainsFigure(model *doublelogistic.Model, country string) *chart.Chart {
	gains, curve, name := model.Residuals(), model.Gains(country), datasets.CountryName(country)
	return chart.Points(gains, "ex", "gain").Grey().Faint().Named("All countries").
		Add(chart.Band(curve, "ex", "lower95", "upper95").Add(chart.Lines(curve, "ex", "median")).
			Add(chart.Points(gains.Where("country", country), "ex", "gain")).Named(name + ", with its curve and 95% interval")).
		Title("Gains in life expectancy rise, then fall to a steady pace")
}

// UNComparisonClaims judge [CompareWithUN] against the paper's statement that its method is the UN's.
func UNComparisonClaims(comparison frame.Frame) (paper.Claims, error) {
	differences, err := comparison.Floats("difference")
	if err != nil {
		return nil, err
	}
	ratios, err := comparison.Floats("width_ratio")
	if err != nil {
		return nil, err
	}
	if len(ratios) == 0 {
		return nil, errors.New("pearce: the comparison has no rows; make it with CompareWithUN")
	}
	outside := comparison.Keep(func(r frame.Row) bool {
		return r.Float("median") < r.Float("un_lower80") || r.Float("median") > r.Float("un_upper80")
	}).Nrow()
	largest, ratio := max(slices.Max(differences), -slices.Min(differences)), frame.Mean(ratios)
	return paper.Claims{
		paper.Statement("e0-medians", "The model of life expectancy is the one behind the UN's projections "+
			"(section 3.1), so its medians should be the UN's", "the UN's method",
			fmt.Sprintf("%d of %d medians outside the UN's 80%% interval; mean difference %+.2f years, largest %.2f",
				outside, len(differences), frame.Mean(differences), largest), outside == 0).
			Remark("We take it to hold if every median lies in the UN's 80% interval."),
		paper.Statement("e0-widths", "For the same reason its 95% intervals should be as wide as the UN's", "the UN's method",
			fmt.Sprintf("%.2f times as wide on average (%.2f to %.2f)", ratio, slices.Min(ratios), slices.Max(ratios)),
			math.Abs(ratio-1) <= 0.25).
			Remark("We take it to hold if the mean ratio is within a quarter of 1.").
			DueTo(paper.InReading, "The paper does not give its settings; we take bayesLife's defaults, and without its table "+
				"smooth the residual scale from the data, in which gains vary less and less as life expectancy rises."),
	}.As(paper.Input).On(comparison.Notes), nil
}
