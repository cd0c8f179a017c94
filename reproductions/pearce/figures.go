package pearce

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

// These figures show counts and estimates, never a single record, so that they may be published.

// AgesFigure is Figure 1: the supercentenarians' ages at death, for all and for each sex.
func AgesFigure(records lifetimes.Records) *chart.Chart {
	var shares []frame.Frame
	for _, sex := range surface.Sexes() {
		if people := ofSex(records.Above(Threshold), sex); people.Len() > 0 {
			shares = append(shares, Survivors(people).Tag("sex", string(sex)).Derive("share",
				func(r frame.Row) float64 { return r.Float("deaths") / float64(people.Len()) }).Select("sex", "age", "share"))
		}
	}
	const age = "Age last birthday at death (years)"
	deaths := Survivors(records).Select("age", "deaths")
	return chart.Grid(3,
		chart.Points(deaths.Between("deaths", 1, math.Inf(1)), "age", "deaths").Grey().LogY().XLabel(age).Title("All deaths, on a log scale"),
		chart.Bars(frame.Bind(shares...), "age", "share").By("sex").XLabel(age).YLabel("Share of deaths").Title("By sex"),
		chart.Ranges(Quartiles(records), "sex", "median", "q1", "q3").By("sex").YRange(Threshold, math.NaN()).
			YLabel("Age at death (years)").Title("Median and quartiles"))
}

// SurvivalFigure is Figure 2: the share who survive each year of age, as listed and by Turnbull's
// estimate, which allows for truncation, beside the fitted plateau.
func SurvivalFigure(records lifetimes.Records, plateau *lifetimes.Model) *chart.Chart {
	curve, err := lifetimes.Turnbull(records, &lifetimes.Options{Threshold: Threshold})
	if err != nil {
		return chart.Failed(err)
	}
	listed := Survivors(records).Derive("turnbull", func(r frame.Row) float64 {
		return curve.Survival(r.Float("age")+1) / curve.Survival(r.Float("age"))
	})
	atRisk := listed.DeriveText("at_risk", func(r frame.Row) string { return fmt.Sprint(r.Float("entered")) })
	fitted := func(age float64) float64 {
		return math.Exp(plateau.Law.LogSurvival(age+1) - plateau.Law.LogSurvival(age))
	}
	return chart.Ranges(listed, "age", "px", "lower", "upper").Grey().Named("As listed, with 95% interval").
		Add(chart.Points(listed, "age", "turnbull").Dashed().Named("Allowing for truncation"),
			chart.Curve(fitted, Threshold, math.Floor(records.Oldest())).Named("Fitted "+plateau.Family.Name),
			chart.Labels(atRisk, "age", "px", "at_risk").Grey()).
		Colours("Fitted "+plateau.Family.Name).YRange(0, 1.05).Title("One-year survival beyond 110, with the numbers at risk")
}

// FitFigure is Figure 3: the share of the listed who reached each half-year of age, beside the fitted law
// and what that law expects of people with their windows.
func FitFigure(m *lifetimes.Model) *chart.Chart {
	counts := m.Counts(0.5)
	beyond := func(column string) func(frame.Row) float64 {
		return func(r frame.Row) float64 {
			values, _ := counts.Between("age", r.Float("age"), math.Inf(1)).Floats(column)
			return frame.Sum(values) / float64(m.N)
		}
	}
	shares := counts.Derive("listed", beyond("deaths")).Derive("truncated", beyond("expected")).
		Derive("fitted", func(r frame.Row) float64 { return m.Law.Survival(r.Float("age")) / m.Law.Survival(m.Threshold) }).
		Select("age", "listed", "truncated", "fitted")
	c := chart.Points(shares, "age", "listed").Grey().Named("As listed").
		Add(chart.Lines(shares, "age", "fitted").Named("Fitted "+m.Family.Name),
			chart.Lines(shares, "age", "truncated").Dashed().Named("Fitted, seen through the windows")).
		YLabel("Share who reached the age")
	return chart.Grid(2, c.Title("Survival"), c.LogY().Title("On a log scale"))
}

// PosteriorFigure is Figure A-2: the posterior of the constant hazard by Metropolis and on a grid, beside the
// normal distribution of the estimate and the paper's own.
func PosteriorFigure(plateau *lifetimes.Model, draws *infer.Posterior) *chart.Chart {
	grid, err := plateau.Grid(&lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior})
	if err != nil {
		return chart.Failed(err)
	}
	rate := plateau.Estimate("rate")
	from := min(rate.Value-4*rate.SE, publishedRate.Quantile(1e-4))
	to := max(rate.Value+4*rate.SE, publishedRate.Quantile(1-1e-4))
	return chart.Histogram(draws.Frame().Select("rate"), "rate").Grey().Faint().Named("Metropolis draws").
		Add(chart.Lines(grid, "value", "density").Named("On a grid"),
			chart.Curve(distuv.Normal{Mu: rate.Value, Sigma: rate.SE}.Prob, from, to).Dashed().Named("Normal approximation"),
			chart.Curve(publishedRate.Prob, from, to).Named("Published, 13 countries")).
		XRange(from, to).XLabel("Hazard beyond 110, λ (per year)").YLabel("Density").Title("Posterior of the plateau")
}

// MaximumFigure is Figure 5: the highest age at death by Algorithm 1 with the paper's 100,000 draws, and by
// exact integration.
func MaximumFigure(maximum *lifetimes.Maximum, seed uint64) *chart.Chart {
	draws := frame.New(frame.Column("age", maximum.Simulate(&lifetimes.SimulateOptions{Draws: paperDraws, Seed: seed})))
	from, to := maximum.Quantile(1e-5), min(maximum.Quantile(0.9998), 200)
	exact := maximum.At(floats.Span(make([]float64, 121), from, to)...)
	return chart.Histogram(draws, "age").Grey().Faint().Named("Simulated (Algorithm 1)").
		Add(chart.Lines(exact.Drop("probability"), "age", "density").Named("Exact integration"), recordLine()).
		XRange(min(RecordAge-1, from), to).
		XLabel(exact.Label("age")).YLabel(exact.Label("density")).Title("The highest age at death this century")
}

func recordLine() *chart.Chart { return chart.VLine(RecordAge).Dashed().Named("Today's record") }

// QQFigure draws [lifetimes.Model.QQ] for each model. Its oldest points are single people, so publish it
// only for records that may be shared.
func QQFigure(models ...*lifetimes.Model) *chart.Chart {
	var panels []frame.Frame
	for _, m := range models {
		panels = append(panels, m.QQ().Tag("law", m.Family.Name))
	}
	qq := frame.Bind(panels...)
	return chart.Band(qq, "expected", "lower", "upper").Grey().Named("95% of samples").
		Add(chart.Diagonal().Named("A perfect fit"), chart.Points(qq, "expected", "observed").Named("Deaths")).Facet("law").
		YLabel(qq.Label("observed")).Title("Quantile plots that allow for truncation")
}
