package mccarthy

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

const rateLabel = "Death rate (per year)"

// named is a population's name for a title.
func named(id surface.Identity) string {
	return fmt.Sprintf("%s, %s", cmp.Or(hmd.CountryName(id.Country), id.Country), id.Sex)
}

// Schematic is Figure 1: three invented Gompertz lines that show how a gain is split.
func Schematic() *chart.Chart {
	b := frame.NewBuilder("line", "age", "mx")
	for _, l := range []struct {
		name      string
		at50, gma float64
	}{{"earlier cohort", 0.012, 104}, {"after compression", 0.003, 104}, {"after postponement too", 0.003, 114}} {
		b.Add(l.name, 50, l.at50)
		b.Add(l.name, l.gma, Plateau)
		b.Add(l.name, 120, Plateau)
	}
	return chart.Lines(b.Frame(), "age", "mx").By("line").DashBy("line").
		Add(chart.VLine(104).Dashed().Named("Gompertzian maximum age (GMA)"), chart.VLine(114).Dashed()).
		LogY().YLabel("Hazard (per year)").Title("Compression turns the line about its GMA; postponement moves the GMA")
}

// BestAndWorst is Figure 2: the extinct cohorts with the highest and the lowest R².
func BestAndWorst(fs Fits) *chart.Chart {
	ranked := Extinct(fs).Sort("-r_squared")
	panel := func(row frame.Frame) *chart.Chart {
		born, err := row.Value("cohort")
		r2, _ := row.Value("r_squared")
		for _, m := range fs {
			if err == nil && row.Where("country", m.Country).Where("sex", m.Sex).Nrow() == 1 {
				cells := m.Residuals().Where("cohort", born).Select("country", "sex", "age", "mx", "base")
				return chart.Points(cells, "age", "mx").Grey().Named("observed").
					Add(chart.Lines(cells, "age", "base").Named("Gompertz line")).LogY().
					YLabel(rateLabel).
					Title(fmt.Sprintf("%s, born %.0f: R² = %.4f", named(m.Identity), born, r2))
			}
		}
		return chart.Failed(cmp.Or(ranked.Err, fmt.Errorf("mccarthy: no cohort is fitted up to age 100: %w", err)))
	}
	return chart.Grid(2, panel(ranked.Head(1)), panel(ranked.Tail(1)))
}

// FitByDecade is Figure 3 for the column "r_squared" and Figure 4 for "rmse". As in the paper, a decade
// has the cohorts born in its second year, such as 1851, that have deaths at all 51 ages.
func FitByDecade(fs Fits, column string) *chart.Chart {
	return chart.Boxes(boxed(Extinct(fs)).Select("decade", column), "decade", column).
		Title("Fit of the Gompertz line to extinct cohorts")
}

// Hazards is Figure 5: observed rates and modal lines of cohorts ten years apart, before and after 1910.
func Hazards(m *cohort.Model) *chart.Chart {
	cells, modes := m.Residuals().Select("cohort", "age", "mx"), m.Frame().Select("cohort", "lambda", "delta")
	ages, err := cells.Floats("age")
	if err != nil {
		return chart.Failed(err)
	}
	first := lowest(ages)
	lines := frame.Bind(modes.Tag("age", first), modes.Tag("age", highest(ages))).Derive("base", func(r frame.Row) float64 {
		return math.Exp(r.Float("lambda") + r.Float("delta")*(r.Float("age")-first))
	})
	panels := func(f frame.Frame) frame.Frame {
		return frame.Bind(f.Where("cohort", 1880, 1890, 1900, 1910).Tag("born", "born 1880-1910"),
			f.Where("cohort", 1910, 1920, 1930, 1940, 1950).Tag("born", "born 1910-1950"))
	}
	return chart.Points(panels(cells), "age", "mx").Faint().Add(chart.Lines(panels(lines), "age", "base")).By("cohort").
		Facet("born").LogY().YRange(0.001, 1).YLabel(rateLabel).
		Title(fmt.Sprintf("%s: death rates (dots) and base hazards (lines)", named(m.Identity)))
}

// Parameters is Figure 6A: the path of the modal (λ, δ) through the cohorts, a panel for each sex.
func Parameters(fs Fits) *chart.Chart {
	modes := fs.Frame().Select("country", "sex", "cohort", "lambda", "delta")
	return chart.Lines(modes, "lambda", "delta").Faint().Add(marked(modes, 1800, 1850, 1875, 1900, 1925, 1950)).Facet("sex")
}

// marked points out some cohorts on a path of (λ, δ).
func marked(modes frame.Frame, cohorts ...any) *chart.Chart {
	some := modes.Where("cohort", cohorts...)
	return chart.Points(some, "lambda", "delta").Add(chart.Labels(some, "lambda", "delta", "cohort")).Grey()
}

// paths has the modal (λ, δ) of every cohort under each variant, and under the first alone.
func paths(vs Variants) (all, base frame.Frame) {
	all = vs.set().Frame().Select("variant", "country", "sex", "cohort", "lambda", "delta")
	if len(vs) == 0 {
		return all, all
	}
	return all, all.Where("variant", vs[0].Name)
}

// priorPaths is Figure 6A as printed, with a path for each prior.
func priorPaths(vs Variants) *chart.Chart {
	all, base := paths(vs)
	return chart.Lines(all, "lambda", "delta").By("variant").DashBy("variant").
		Add(marked(base, 1800, 1850, 1875, 1900, 1925, 1950)).Facet("sex")
}

// AllParameters is Figure 6A for several countries and variants, with two cohorts named.
func AllParameters(vs Variants) *chart.Chart {
	all, base := paths(vs)
	return chart.Lines(all, "lambda", "delta").By("sex").DashBy("variant").Add(marked(base, earlier, later)).
		Facet("country").Title("The cohorts' lines")
}

// Gains is Figure 6B: each decade's compression and postponement with 95% intervals, their total, and
// the gains that [ObservedGains] finds. The facet is "sex" or "country".
func Gains(gains, observed frame.Frame, facet string) *chart.Chart {
	parts, total := gains.Where("part", "compression", "postponement"), gains.Where("part", "total")
	parts = parts.Derive("position", func(r frame.Row) float64 { // the middle of each bar
		return r.Float("cohort") + 2 - 4*indicator(r.Text("part") == "compression")
	})
	return chart.Band(total, "cohort", "lower95", "upper95").Grey().Named("total, 95%").Add(
		chart.HLine(0), chart.Bars(parts, "cohort", "median").By("part"),
		chart.Segments(parts, "position", "lower95", "position", "upper95").Grey(),
		chart.Points(matching(observed, total), "cohort", "gain").Grey().Named("observed total"),
	).Facet(facet).YLabel("Ten-year gain in life expectancy (years)")
}

// matching keeps the rows of f for the populations and cohorts of another frame.
func matching(f, other frame.Frame) frame.Frame {
	return f.Join(other.Select("country", "sex", "cohort"), "country", "sex", "cohort")
}

// Ages is Figure 6C or 8: 95% intervals of the GMA and of the last survivor's age, with the people that
// [Oldest] finds. No life can yet have ended to the right of the dashed line, the age reached in the
// year given. The facet is "sex" or "country".
func Ages(ages, oldest frame.Frame, year int, facet string) *chart.Chart {
	ages = ages.Select("quantity", "country", "sex", "cohort", "lower95", "median", "upper95")
	edge := frame.New(frame.Column("cohort", []int{year - 125, year - 100}), frame.Column("age", []int{125, 100}))
	return chart.Band(ages, "cohort", "lower95", "upper95").Add(chart.Lines(ages, "cohort", "median")).By("quantity").Add(
		chart.Lines(edge, "cohort", "age").Grey().Dashed().Named(fmt.Sprintf("age in %d", year)),
		people(matching(oldest, ages.Where("quantity", lastName))),
	).Facet(facet).YLabel("Age (years)")
}

// AllGains is Figure 7: every population's median compression and postponement by decade.
func AllGains(gains frame.Frame) *chart.Chart {
	panel := func(part string) *chart.Chart {
		rows := gains.Where("part", part).Select("country", "sex", "cohort", "median")
		return chart.HLine(0).Add(chart.Lines(rows, "cohort", "median").By("sex").Faint(),
			chart.Lines(rows.Summarise("median", frame.Median, "sex", "cohort").Sort("cohort"), "cohort", "median").By("sex"),
		).Facet("sex").YLabel("Ten-year gain in e50 (years)").YRange(-2, 5).Title("Gain from " + part)
	}
	return chart.Grid(1, panel("compression"), panel("postponement")).
		Title("Gains in life expectancy at 50: each country (thin) and their median (bold)")
}

// LastSurvivors is Figure 9 for any variants of one country: the last survivor's 95% interval.
func LastSurvivors(vs Variants, oldest frame.Frame, since int) *chart.Chart {
	return survivorChart(lastSurvivors(vs, since, math.MaxInt), oldest)
}

func survivorChart(last, oldest frame.Frame) *chart.Chart {
	return intervals(last).Add(people(matching(oldest, last.Distinct("country", "sex", "cohort")))).Facet("sex")
}

// people marks the rows of [Oldest].
func people(oldest frame.Frame) *chart.Chart {
	oldest = oldest.DeriveText("record", func(r frame.Row) string { return "oldest known, " + r.Text("record") })
	return chart.Points(oldest, "cohort", "age").Grey().Faint().DashBy("record")
}

// intervals outlines the 95% interval of each variant.
func intervals(f frame.Frame) *chart.Chart {
	return chart.Lines(f, "cohort", "lower95").Add(chart.Lines(f, "cohort", "upper95")).By("variant").DashBy("variant").
		YLabel(f.Label("median"))
}

// Intervals compares the 95% intervals of some variants of one country, for the GMA, the last
// survivor, compression and postponement. Of [Cutoffs], it is the supplement's backtest.
func Intervals(vs Variants, since int) *chart.Chart {
	summaries := make([]Summary, len(vs))
	for i, v := range vs {
		summaries[i] = v.Fits.Summarise(since)
	}
	return intervalCharts(vs, summaries)
}

func intervalCharts(vs Variants, summaries []Summary) *chart.Chart {
	var ages, gains []frame.Frame
	for i, s := range summaries {
		ages, gains = append(ages, s.Ages.Tag("variant", vs[i].Name)), append(gains, s.Gains.Tag("variant", vs[i].Name))
	}
	panel := func(f []frame.Frame, column, value, label string) *chart.Chart {
		return intervals(frame.Bind(f...).Where(column, value).
			Select("variant", "country", "sex", "cohort", "lower95", "upper95")).
			Facet("sex").YLabel(label)
	}
	return chart.Grid(1, panel(ages, "quantity", gmaName, "GMA (years)"),
		panel(ages, "quantity", lastName, "Last survivor (years)"),
		panel(gains, "part", "compression", "Compression (years)"),
		panel(gains, "part", "postponement", "Postponement (years)"))
}
