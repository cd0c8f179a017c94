package leecarter

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/meta"
)

// describe states the conventions of f.
func (f *Forecast) describe() meta.Notes {
	data, c := f.fit.Data, f.central
	notes, start := f.fit.Notes, data.FirstYear+c.last
	var walks, parts []string
	series := func(name string, m *arima.Model) {
		parts = append(parts, fmt.Sprintf("%s %v", name, m))
		for _, warning := range m.Notes.Warnings {
			notes = notes.Warn("%v: for %s, %s", f.Identity, name, warning)
		}
	}
	for t, term := range c.Period {
		if c.series[t] == nil {
			walks = append(walks, term.Index)
			continue
		}
		series(term.Index, c.series[t])
		if term.Course <= predictor.Chosen {
			continue
		}
		if widest := floats.Norm(predictor.Bridged(term.K), math.Inf(1)); c.series[t].D == 0 && math.Abs(c.series[t].Drift) > 3*widest {
			notes = notes.Warn("%v: its own index %s reverts so slowly, and to a level so far from any fitted, that it is in "+
				"effect a trend away from its group; try later years, or another group", f.Identity, term.Index)
		} else if c.series[t].D > 0 {
			notes = notes.Warn("%v: its own index %s does not revert to a mean, so it goes on as %v and the population "+
				"may drift from its group; try later years, or another group", f.Identity, term.Index, c.series[t])
		}
	}
	if c.Cohort != nil {
		series(c.Cohort.Index, c.cohort)
	}
	drift := "with drift, taken as known"
	if f.opts.NoDrift {
		drift = "without drift"
	} else if f.opts.DriftUncertainty {
		drift = "with drift, its uncertainty included"
	}
	switch len(walks) {
	case 0:
		parts = append(parts, "each forecast on its own, the trend "+drift)
	case 1:
		parts = slices.Insert(parts, 0, walks[0]+" a random walk "+drift)
	default:
		parts = slices.Insert(parts, 0, strings.Join(walks, ", ")+" a multivariate random walk "+drift)
	}
	from := [...]string{FromFitted: "fitted", FromObserved: "observed"}[f.opts.JumpOff]
	notes = notes.State("%s; jump-off from the %s rates of %d", strings.Join(parts, "; "), from, start).With(f.opts.Trend.describe(data))
	if f.history != nil {
		notes = notes.State("rates to %d as observed, or as fitted where zero or missing", data.LastYear)
	}
	if f.opts.Noise {
		notes = notes.State("Poisson noise at the exposures of %d", start)
	}
	var unobserved []int
	for i, observed := range data.Year(data.Rates, c.last) {
		if f.opts.JumpOff == FromObserved && !finite(c.Link(observed)) {
			unobserved = append(unobserved, data.Ages[i])
		}
	}
	if unobserved != nil {
		notes = notes.Warn("%v has no deaths at age %s in %d, so the forecast starts from the fitted rate there",
			f.Identity, predictor.List(unobserved), start)
	}
	return notes
}

func (t *Trend) describe(data *predictor.Cells) (notes meta.Notes) {
	if t == nil {
		return notes
	}
	last := data.LastYear
	if t.Until != 0 {
		last = min(last, t.Until)
	}
	text := fmt.Sprintf("trend from %d-%d", max(t.Since, data.FirstYear), last)
	if without := slices.DeleteFunc(slices.Clone(t.Without), func(y int) bool { return y < data.FirstYear || y > data.LastYear }); len(without) > 0 {
		text += ", without " + predictor.List(without)
	}
	return notes.State("%s", text)
}

// doubts warns of a central forecast that is absurd. That is one in which a rate strays by a factor
// of 2 beyond no change and beyond 1.5 times the fastest fitted trend of any age, or in which an age
// from 50 on overtakes the one 20 years older.
func (f *Forecast) doubts(fitted *predictor.Estimate) (notes meta.Notes) {
	data, last, n := f.fit.Data, f.central.last, len(f.grid.Ages)
	first, start := data.Observed()[0], make([]float64, len(data.Ages))
	var fall, rise float64
	for i := range start {
		eta := fitted.Eta(i, last)
		pace := math.Log(fitted.Rate(eta)/fitted.Rate(fitted.Eta(i, first))) / float64(last-first)
		fall, rise = min(fall, 1.5*pace), max(rise, 1.5*pace)
		if eta += f.central.A[i]; fitted.A != nil {
			eta -= fitted.A[i]
		}
		start[i] = fitted.Rate(eta)
	}
	start = start[f.young:]
	rates := f.rates(f.course(expected), 0, n)
	const advice = "; trust it no further, or try another model, other years, or another time series for an index"
	for cell := len(rates) - n*f.horizon(); cell < len(rates); cell++ {
		i, year := cell%n, f.grid.FirstYear+cell/n
		age, years, change := f.grid.Ages[i], float64(year-data.FirstYear-last), math.Log(rates[cell]/start[i])
		if change < fall*years-math.Ln2 || change > rise*years+math.Ln2 {
			return notes.Warn("%v: the forecast is implausible: by %d the rate at age %d is %.3g times that of %d, "+
				"far beyond any trend in the data"+advice, f.Identity, year, age, math.Exp(change), data.FirstYear+last)
		}
		if older, found := slices.BinarySearch(f.grid.Ages, age+20); found && age >= 50 && age <= 80 &&
			start[older] > start[i] && rates[cell+older-i] < rates[cell] {
			return notes.Warn("%v: the forecast is implausible: by %d the rate at age %d is below that at %d"+advice,
				f.Identity, year, age+20, age)
		}
	}
	return notes
}
