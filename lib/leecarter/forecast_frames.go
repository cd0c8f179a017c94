package leecarter

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/surface"
)

// Index is the first period index, simulated in the years after the data, on the scale of the fit.
func (f *Forecast) Index() *infer.Paths { return f.index(0) }

func (f *Forecast) index(t int) *infer.Paths {
	return f.paths("Mortality index "+f.central.Period[t].Index, f.fit.Data.LastYear+1, f.horizon(),
		func(c course) []float64 { return c.k[t] })
}

// Series is any index by its name among the fit's parameters, such as "k2". That of "gamma" is by
// year of birth, for the cohorts after the last that was fitted.
func (f *Forecast) Series(name string) (*infer.Paths, error) {
	var names []string
	for t, term := range f.central.Period {
		if names = append(names, term.Index); term.Index == name {
			return f.index(t), nil
		}
	}
	if term := f.central.Cohort; term != nil {
		if names = append(names, term.Index); term.Index == name {
			fitted := len(term.K)
			p := f.paths("Cohort effect "+name, f.fit.FirstCohort()+fitted, len(f.course(expected).gamma)-fitted,
				func(c course) []float64 { return c.gamma[fitted:] })
			p.Axis = surface.Cohort
			return p, nil
		}
	}
	return nil, fmt.Errorf("%s: there is no index %q; choose from %s", f.fit.Package, name, predictor.List(names))
}

// Rate is the simulated death rate at one age, in the years after the data.
func (f *Forecast) Rate(age int) (*infer.Paths, error) {
	i, err := predictor.FindAge(f.fit.Package, f.grid, age)
	if err != nil {
		return nil, err
	}
	return f.paths(predictor.RateLabel(age), f.fit.Data.LastYear+1, f.horizon(), func(c course) []float64 {
		rates := f.rates(c, i, i+1)
		return rates[len(rates)-f.horizon():]
	}), nil
}

func (f *Forecast) paths(label string, first, years int, values func(course) []float64) *infer.Paths {
	p := infer.NewPaths(label, surface.Span(first, first+years-1), f.Len())
	p.Identity, p.Notes = f.Identity, f.Notes
	for path := range f.Len() {
		for j, v := range values(f.course(path)) {
			p.Values[j][path] = v
		}
	}
	return p
}

// Parameters is those of the time series: country, sex, index, model, parameter, estimate, se, lower
// and upper.
func (f *Forecast) Parameters() frame.Frame {
	var parts []frame.Frame
	add := func(index, model string, table frame.Frame) {
		table.Notes = f.Notes
		parts = append(parts, table.Tag("model", model).Tag("index", index))
	}
	c := f.central
	for t, m := range c.series {
		if m == nil {
			add(c.Period[t].Index, "random walk", c.walk.Walks[t].Frame())
		} else {
			add(c.Period[t].Index, m.String(), m.Frame())
		}
	}
	if c.Cohort != nil {
		add(c.Cohort.Index, c.cohort.String(), c.cohort.Frame())
	}
	return f.Tag(frame.Bind(parts...))
}

// Frame has a row for each year and age: country, sex, year, age, age_width, the central mx, and
// lower95, lower80, upper80 and upper95 from the paths. For the paths themselves see
// [Forecast.Path], and the Draws of [Forecast.Rate] and [Forecast.Index].
func (f *Forecast) Frame() frame.Frame {
	c := f.replicates[0]
	if len(f.replicates) > 1 || len(c.Period) > 1 || c.Cohort != nil || f.fit.Misfit != nil || f.opts.Noise {
		return predictor.WithBands(f.Central().Frame(), predictor.Quantiles(f.grid, f.Len(), predictor.Levels(), func(path, first, end int) []float64 {
			return f.rates(f.course(path), first, end)
		}))
	}
	// With one term, a rate is monotone in k, so the quantiles of k give those of every age.
	index, bounds := f.Index(), make([][]float64, len(predictor.Levels()))
	for q, level := range predictor.Levels() {
		k := make([]float64, f.horizon())
		for h, values := range index.Values {
			k[h] = infer.Quantiles(values, level)[0]
		}
		bounds[q] = f.rates(course{outlook: c, path: expected, k: [][]float64{k}}, 0, len(f.grid.Ages))
	}
	for cell := range bounds[0] {
		if bounds[0][cell] > bounds[3][cell] { // b is negative
			bounds[0][cell], bounds[1][cell], bounds[2][cell], bounds[3][cell] = bounds[3][cell], bounds[2][cell], bounds[1][cell], bounds[0][cell]
		}
	}
	return predictor.WithBands(f.Central().Frame(), bounds)
}
