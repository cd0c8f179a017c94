package pearce

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
	"gonum.org/v1/gonum/floats"
)

// PopulationFigure is the paper's Figure 4: the people aged 110–114 in all of p's countries together.
func PopulationFigure(p *Population) *chart.Chart {
	return chart.Fan(pathsFrame(p.Aged110(surface.Total))).Title("Projected people aged 110–114")
}

// PopulationByCountryFigure is [PopulationFigure] by sex, with a panel and a scale for each country.
func PopulationByCountryFigure(p *Population) *chart.Chart {
	return chart.Fan(p.Frame()).By("sex").Facet("country").FreeY().
		Title("Projected people aged 110–114, by country")
}

// PopulationVariants projects the UN's median under one changed assumption at a time, the first row
// changing none. The columns are assumption; aged_110, the paper's P; reaching_110, the number who
// reach 110 by the projection's own life tables; and change, the percentage by which P differs from
// the first row's. Of the options, only Countries and LastYear count.
func PopulationVariants(opts *PopulationOptions) frame.Frame {
	base := cmp.Or(opts, &PopulationOptions{})
	p, err := ProjectPopulation(&PopulationOptions{Countries: base.Countries, Source: UNMedian})
	if err != nil {
		return frame.Failed(err)
	}
	return p.variants(base.LastYear)
}

func (p *Population) variants(lastYear int) frame.Frame {
	b := frame.NewBuilder("assumption", "aged_110", "reaching_110", "change")
	var first float64
	var notes meta.Notes
	for i, variant := range []struct {
		name    string
		split   bool
		speedup float64
	}{
		{name: "UN median"},
		{name: splitByAge, split: true},
		{name: "no gains in life expectancy", speedup: -1},
		{name: "gains half as fast", speedup: -0.5},
		{name: "gains half as fast again", speedup: 0.5},
		{name: "gains twice as fast", speedup: 1},
	} {
		p, err := p.under(PopulationOptions{LastYear: lastYear, Source: UNMedian, SplitCentenarians: variant.split, Speedup: variant.speedup})
		if err != nil {
			return frame.Failed(err)
		}
		reaching, err := p.Reaching110(surface.Total)
		if err != nil {
			return frame.Failed(err)
		}
		total := p.Totals()[0]
		if i == 0 {
			first, notes = total, meta.Notes{Sources: p.Notes.Sources, Warnings: p.Notes.Warnings}
		}
		b.Add(variant.name, total, sinceBaseYear(reaching)[0], 100*(total/first-1))
	}
	return b.Frame().Noted(notes)
}

// jumpOffTable has each country's P on the UN's median path, from each kind of jump-off, and which kind we use.
func (p *Population) jumpOffTable() frame.Frame {
	names := map[fiveyear.JumpOff]string{fiveyear.Latest: "latest", fiveyear.Smoothed: "smoothed", fiveyear.Mean: "mean"}
	table := many.Frame(p.countries, func(c country) frame.Frame {
		return frame.New(frame.Column("used", []string{names[jumpOffs[c.mortality.Country]]}))
	})
	for _, jumpOff := range []fiveyear.JumpOff{fiveyear.Latest, fiveyear.Smoothed, fiveyear.Mean} {
		refitted := Population{Countries: p.Countries}
		refitted.countries, _ = many.Map(p.countries, func(c country) (_ country, err error) { // an error stays in the set
			if jumpOffs[c.mortality.Country] != jumpOff {
				c.mortality, err = fitMortality(c.mortality.Country, func(string) fiveyear.JumpOff { return jumpOff })
			}
			return c, err
		})
		median, err := refitted.under(PopulationOptions{Source: UNMedian})
		if err != nil {
			return frame.Failed(err)
		}
		totals, _ := many.Map(median.projections, func(c *fiveyear.Projection) (float64, error) { // likewise
			counts, err := c.Count(surface.Total, 110, 114)
			if err != nil {
				return 0, err
			}
			return sinceBaseYear(counts)[0], nil
		})
		table = table.Join(totals.Frame().Rename(names[jumpOff], "value"), "country")
	}
	table.Notes = meta.Notes{Sources: table.Notes.Sources, Warnings: table.Notes.Warnings} // conventions differ by column
	return table
}

// rootzenZholud sets their forecast of the people who reach 110 in 2018-2042, as the paper quotes it, beside
// ours by equation 5. p is the projection under the paper's assumptions, and split one with SplitCentenarians.
func rootzenZholud(p, split *Population) frame.Frame {
	b := frame.NewBuilder("forecast", "estimate", "lower", "upper")
	b.Add("Rootzén and Zholud", 2974.0, 2334.0, 3615.0)
	for i, population := range []*Population{p, split} {
		counts, err := population.Aged110(surface.Total)
		if err != nil {
			return frame.Failed(err)
		}
		arrivals := arrivedBy(counts, 2043)
		floats.Sub(arrivals, arrivedBy(counts, 2018))
		floats.Scale(Multiplier(law.Exponential{Rate: publishedRate.Mu}), arrivals)
		e := infer.FromDraws(arrivals, 0)
		b.Add([]string{asInPaper, splitByAge}[i], e.Value, e.Lower, e.Upper)
	}
	return b.Frame().Noted(meta.From(p.Notes.Sources...))
}

// PopulationClaims are the paper's statements about its projection, which it shows only as a figure.
// p is the projection under the paper's assumptions, and split the same with SplitCentenarians.
func PopulationClaims(p, split *Population) (paper.Claims, error) {
	medians, err := medianAged110(p)
	if err != nil {
		return nil, err
	}
	splitMedians, err := medianAged110(split)
	if err != nil {
		return nil, err
	}
	if min(len(medians), len(splitMedians)) < 4 {
		return nil, errors.New("pearce: the claims need a projection to at least 2035; raise LastYear")
	}
	const at2030 = 2
	last := len(medians) - 1
	growth := medians[last] / medians[at2030]
	return paper.Claims{
		paper.Statement("none-before-2030", "The projections show no significant supercentenarian population "+
			"until at least 2030 (section 5)", "none until 2030",
			fmt.Sprintf("%.0f in 2020, %.0f in 2025 and %.0f in 2030", medians[0], medians[1], medians[at2030]),
			max(medians[0], medians[1]) < 1).As(paper.Input).
			Remark(fmt.Sprintf("This is an artefact of starting all centenarians at 100–104. Split by age, "+
				"they give %.0f in 2020 and %.0f in 2025.", splitMedians[0], splitMedians[1])),
		paper.Statement("sharp-increase", "The number of people reaching advanced ages will rise sharply over "+
			"the next decades (sections 2.1 and 5)", "a sharp increase",
			fmt.Sprintf("the median aged 110–114 grows %.1f-fold from 2030 to %d", growth, p.Years[last]),
			growth >= 2 && slices.IsSorted(medians)).
			Remark("We take it to hold if the median rises in every period and at least doubles."),
	}.On(p.Notes), nil
}

func medianAged110(p *Population) ([]float64, error) {
	paths, err := p.Aged110(surface.Total)
	if err != nil {
		return nil, err
	}
	medians := make([]float64, len(paths.Years))
	for j, values := range paths.Values {
		medians[j] = infer.Quantiles(values, 0.5)[0]
	}
	return medians, nil
}
