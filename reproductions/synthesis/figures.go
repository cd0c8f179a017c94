package synthesis

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
)

// recordFigure draws the models, and over them their mixture.
func recordFigure(own Answers, mixed Answer) *chart.Chart {
	const name = "All five, weighted by their past"
	return own.Chart().Add(chart.Lines(Answers{mixed}, "year", "probability").Named(name).Dashed()).Colour(name, "#000000")
}

// pastFigure draws the forecasts of a backtest against what followed, with a column for each start.
func pastFigure(r *backtest.Result) *chart.Chart {
	forecasts := r.Frame().DeriveText("start", func(row frame.Row) string { return "From 1 January " + fmt.Sprint(row.Float("origin")+1) })
	observed := forecasts.Select("start", "year", "observed").Distinct()
	return chart.Lines(forecasts, "year", "median").By("method").
		Add(chart.Points(observed, "year", "observed").Named("Observed")).
		Colours(models()...).Colour("Observed", "#000000").Facet("start").Columns(len(recordOrigins())).XLabel("Year").Size(10, 4.5)
}

// contestFigure draws our forecast and its fair rivals, with any others named.
func contestFigure(r *backtest.Result, others ...string) *chart.Chart {
	methods := slices.Concat([]string{ours}, fairRivals(), others)
	byHorizon := r.Only(methods...).Summary("horizon")
	lines := func(column, label string) *chart.Chart {
		return chart.Lines(byHorizon, "horizon", column).By("method").Colours(methods...).XLabel("Years ahead").YLabel(label)
	}
	return chart.Grid(2,
		lines("crps", "CRPS of the log count").YRange(0, math.NaN()).Title("Score: lower is better"),
		chart.HLine(0.95).Dashed().Add(lines("coverage95", "Share covered")).YRange(0, 1.02).Title("Coverage of the 95% band"),
		chart.HLine(0).Add(lines("bias", "ln(median / observed)")).Title("Mean error"),
		lines("width95", "ln(upper / lower)").YRange(0, math.NaN()).Title("Width of the 95% band"))
}

// outlookFigure draws our forecast of some populations' centenarians after their last 30 years.
func outlookFigure(populations many.Set[backtest.Data], seed uint64) *chart.Chart {
	forecasts := many.Frame(populations, func(d backtest.Data) frame.Frame {
		forecast, err := centenarian.Forecast(d.Population, d.Population.Grid().LastYear+15, &centenarian.Options{Seed: seed})
		if err != nil {
			return frame.Failed(err)
		}
		return forecast.Frame()
	})
	counted := many.Frame(populations, func(d backtest.Data) frame.Frame {
		b, now := frame.NewBuilder("year", "population"), d.Population.Grid().LastYear
		for year := now - 30; year <= now; year++ {
			b.Add(year, d.Population.AtLeast(100, year))
		}
		return b.Frame().Noted(meta.From(d.Population.Notes.Sources...))
	})
	return chart.Fan(forecasts).Add(chart.Points(counted, "year", "population").Grey().Named("The HMD's count")).
		Facet("sex").FreeY().YRange(0, math.NaN()).YLabel("People aged 100 and over")
}
