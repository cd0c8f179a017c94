package zuo

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// Deaths is Figure 1A: one country's distribution of deaths in a year, with its percentiles. Beneath
// it, each percentile's path from the first year to the last.
func Deaths(fs Fronts, year int) *chart.Chart {
	curves := densities(fs, func(f *front.Front) lifetable.Series { return f.Tables.Years(year, year) })
	heights, err := curves.Floats("density")
	if err != nil || len(heights) == 0 {
		return chart.Failed(fmt.Errorf("zuo: there is no life table for %d; choose a year within the fronts", year))
	}
	step := slices.Max(heights) / 28
	places := many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("name", "age", "from", "to", "zero", "top", "level")
		row := float64(slices.Index(fs, f))
		for i, q := range marks {
			age, top := f.Age(q), 0.0
			for _, t := range f.Tables.Years(year, year) {
				whole, part := math.Modf(age.At(year) - 0.5) // the curve joins the middles of the ages
				if at := slices.Index(t.Age, int(whole)); at >= 0 && at < len(t.Age)-1 {
					top = ((1-part)*t.Dx[at] + part*t.Dx[at+1]) / t.Lx[slices.Index(t.Age, f.Base)]
				}
			}
			b.Add(age.Name, age.At(year), age.Values[0], age.Values[len(age.Values)-1], 0, top, -step*(1+float64(2*i)+row))
		}
		return b.Frame()
	})
	return chart.Lines(curves, "age", "density").Add(
		chart.Segments(places, "age", "zero", "age", "top").Faint(),
		chart.Segments(places, "from", "level", "to", "level"), chart.Points(places, "age", "level"),
		chart.Labels(places.Where("sex", surface.Female), "to", "level", "name").Grey(),
		chart.Text(103, 4*step, "rates uncertain"),
	).Title(fmt.Sprintf("%s: deaths in %d, and how far each percentile moved", fs.name(), year))
}

// Advance is Figure 1B: one country's percentiles through time, with dots in one year.
func Advance(fs Fronts, year int) *chart.Chart {
	ages := fs.tracks(func(f *front.Front) (tracks []front.Track) {
		for _, q := range f.Percentiles {
			tracks = append(tracks, f.Age(q))
		}
		return tracks
	}).Labelled("value", "Age (years)")
	x := fs.axis()
	last, err := ages.Summarise(x, slices.Max).Value(x)
	if err != nil {
		return chart.Failed(err)
	}
	return chart.Lines(ages, x, "value").Each("measure").Add(chart.Points(ages.Where(x, year), x, "value"),
		chart.Labels(ages.Where(x, last), x, "value", "measure")).XRange(math.NaN(), last+4).Title(fs.name() + ": percentiles of old-age deaths")
}

// Distances is Figures 1C and 1D: the distances between neighbouring percentiles, a row for each country.
func Distances(fs Fronts) *chart.Chart {
	return chart.Lines(fs.tracks(tracksOf(steps)), fs.axis(), "value").By("measure").FacetGrid("country", "sex").
		YRange(0, math.NaN()).YLabel("Distance (years)").Title("Distances between percentiles")
}

// Speeds is Figures 2A and 2B: the long-term speed of every percentile, in the band that holds 95% of
// its annual speeds, above the range of its ages. Percentiles above the 90th come from raw. Several
// countries get a panel each, of speeds alone.
func Speeds(published, raw Fronts) *chart.Chart {
	speeds := everySpeed(published, raw)
	guides := chart.HLine(0).Add(chart.VLine(25).Dashed().Named("edges of the front"), chart.VLine(90).Dashed()).
		YLabel(speeds.Label("speed"))
	if len(published) > 2 { // the two sexes' bands would hide each other
		edges := chart.Lines(speeds, "percentile", "lower").Add(chart.Lines(speeds, "percentile", "upper")).Faint()
		return edges.Add(guides, chart.Lines(speeds, "percentile", "speed")).Facet("country").YRange(-1, 1.2).
			Title("Speed of each percentile (bold), and the range of 95% of its annual speeds (thin)")
	}
	c := chart.Band(speeds, "percentile", "lower", "upper").Add(guides, chart.Lines(speeds, "percentile", "speed"))
	travelled := chart.Segments(speeds, "percentile", "youngest", "percentile", "oldest").YLabel("Ages passed through (years)")
	return chart.Grid(1, c, travelled).Facet("sex").Title(published.name() + ": speed of each percentile, in the band of 95% of its annual speeds")
}

// Together is Figures 2C and 2D: each percentile's annual change against that of the one below.
// Several countries get a panel each.
func Together(fs Fronts) *chart.Chart {
	changes := many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder("pair", "year", "lower", "upper")
		for _, s := range steps[1:] {
			lower, upper := f.Age(s.from).Changes(), f.Age(s.to).Changes()
			for i, year := range lower.Years {
				b.Add(upper.Name+" against "+lower.Name, year, lower.Values[i], upper.Values[i])
			}
		}
		return b.Frame()
	})
	points := chart.Points(changes, "lower", "upper").
		XLabel("Annual change of the lower percentile (years)").YLabel("Change of the higher one (years)")
	equal := chart.Diagonal().Named("equal changes")
	if len(fs) > 2 {
		return equal.Add(points.Faint()).Facet("country").Title("Annual changes of neighbouring percentiles")
	}
	return equal.Add(points.By("pair").DashBy("pair")).Facet("sex").
		Title(fs.name() + ": annual changes of neighbouring percentiles")
}

// Wave is Figures 2E and 2F: the distribution of deaths every ten years, bold from A25 to A90, with
// that span as a bar beneath. Several countries, of one sex, get a panel each.
func Wave(fs Fronts) *chart.Chart {
	decades := func(f *front.Front) lifetable.Series {
		return slices.DeleteFunc(slices.Clone(f.Tables), func(t *lifetable.Table) bool { return (t.Year-f.Tables[0].Year)%10 != 0 })
	}
	curves, when := densities(fs, decades), fs.axis()
	bars := many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		b := frame.NewBuilder(when, "from", "to", "level")
		a25, a90 := f.Age(25), f.Age(90)
		for i, t := range decades(f) {
			b.Add(t.Year, a25.At(t.Year), a90.At(t.Year), -0.002*float64(i+1))
		}
		return b.Frame()
	})
	c := chart.Lines(curves, "age", "density").Dashed().Faint().Add(chart.Lines(curves.Where("part", "front"), "age", "density"),
		chart.Segments(bars, "from", "level", "to", "level")).By(when)
	if len(fs) > 2 {
		return c.Facet("country").Title(fmt.Sprintf("The advancing front, %s", fs[0].Sex))
	}
	return c.Facet("sex").Title(fs.name() + ": the advancing front")
}

// Widening shows the [Slopes] of every country.
func Widening(fs Fronts) *chart.Chart {
	slopes := Slopes(fs)
	serial := slopes.Where("line", leastSquares).Drop("lower", "upper", "line").Rename("lower", "lower_nw").Rename("upper", "upper_nw").
		Tag("line", leastSquares+", allowing for autocorrelation")
	all := frame.Bind(serial, slopes.Drop("lower_nw", "upper_nw"))
	return chart.VLine(0).Add(chart.Ranges(all, "slope", "country", "lower", "upper").By("line")).FacetGrid("distance", "sex").
		Size(0, 11).Title("Does the front widen?")
}

// Drivers is Figure 3, for one sex: across countries, the long-term speed of each distance against
// that of life expectancy, with 95% intervals for the mean of the annual speeds. The outermost countries are named.
func Drivers(fs Fronts, sex surface.Sex) *chart.Chart {
	if fs = fs.Of(sex); len(fs) == 0 {
		return chart.Failed(fmt.Errorf("zuo: there are no fronts of the sex %q", sex))
	}
	var panels []*chart.Chart
	for _, s := range steps {
		name, expectancy := s.of(fs[0]).Name, fs[0].Expectancy().Name
		speeds := many.Frame(fs.set(), func(f *front.Front) frame.Frame {
			b := frame.NewBuilder("x", "x_lower", "x_upper", "y", "y_lower", "y_upper")
			x, y := f.Expectancy().Speed(), s.of(f).Speed()
			b.Add(x.Value, x.Lower, x.Upper, y.Value, y.Lower, y.Upper)
			return b.Frame()
		})
		r, _ := fs.withExpectancy(s)
		all := speeds.By()
		outermost := frame.Bind(all.Lowest("x"), all.Highest("x"), all.Lowest("y"), all.Highest("y")).By("country").Highest("x")
		panels = append(panels, chart.Segments(speeds, "x_lower", "y", "x_upper", "y").
			Add(chart.Segments(speeds, "x", "y_lower", "x", "y_upper")).Faint().
			Add(chart.Points(speeds, "x", "y"), chart.Labels(outermost, "x", "y", "country").Grey()).
			XLabel("Speed of "+expectancy+" (years a year)").YLabel("Speed of "+name+" (years a year)").
			Title(strings.Replace(fmt.Sprintf("%s: r = %.2f", name, r), "-", "−", 1)))
	}
	return chart.Grid(2, panels...).Size(0, 7.6).Title(fmt.Sprintf("What moves with life expectancy, %s", sex))
}

// Spread is Figure 4: the standard deviation of age at death past the base age, and past an age y
// that moves with life expectancy. Several countries get a panel each.
func Spread(fs Fronts) *chart.Chart {
	spreads := fs.tracks(func(f *front.Front) []front.Track { return []front.Track{f.Spread(), f.MovingSpread()} }).
		Labelled("value", "Standard deviation of age at death (years)")
	if len(fs) > 2 {
		return chart.Lines(spreads, fs.axis(), "value").DashBy("measure").Facet("country").Title("Spread past a fixed and a moving age")
	}
	return chart.Points(spreads, fs.axis(), "value").DashBy("measure").Facet("sex").
		Title(fs.name() + ": spread past a fixed and a moving age")
}

// Gompertz shows the width A90 − A25 that Gompertz's law implies, as the hazard at the base age falls,
// for each of some slopes b.
func Gompertz(slopes ...float64) *chart.Chart {
	rows := frame.NewBuilder("b", "hazard", "width")
	for _, b := range slopes {
		for mu := 0.002; mu < 0.05; mu *= 1.1 {
			rows.Add(b, mu, gompertzWidth(mu, b))
		}
	}
	return chart.Lines(rows.Frame(), "hazard", "width").By("b").LogX().
		XLabel("Hazard at the base age (per year)").YLabel("A90 − A25 (years)").Title("The front's width under Gompertz's law")
}

func gompertzWidth(mu, b float64) float64 {
	return front.GompertzPercentile(mu, b, 90) - front.GompertzPercentile(mu, b, 25)
}
