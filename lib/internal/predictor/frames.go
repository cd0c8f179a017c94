package predictor

import (
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// Frame has a row for each cell, with the observed mx and the fitted.
func (f *Fit) Frame() frame.Frame {
	return f.stepped(f.Fitted().Frame().Rename("fitted", "mx").With(frame.Column("mx", f.Data.Rates))).
		Labelled("fitted", "Fitted death rate (per year)")
}

// LogResiduals is ln(observed/fitted) for each cell, and NaN where there are no deaths.
func (f *Fit) LogResiduals() []float64 {
	residuals := f.Rates()
	for cell, fitted := range residuals {
		if residuals[cell] = math.NaN(); f.Data.Rates[cell] > 0 {
			residuals[cell] = math.Log(f.Data.Rates[cell] / fitted)
		}
	}
	return residuals
}

// LogResidualFrame is the frame of [Fit.LogResiduals].
func (f *Fit) LogResidualFrame() frame.Frame {
	return f.Residuals(f.LogResiduals(), "ln(observed/fitted)")
}

// Residuals has a row for each cell, with its cohort and residual.
func (f *Fit) Residuals(residuals []float64, label string) frame.Frame {
	cohorts := make([]int, f.Data.Size())
	for cell := range cohorts {
		age, year := f.Data.Place(cell)
		cohorts[cell] = year - age
	}
	return f.stepped(f.Fitted().Frame().Drop("mx").With(frame.Column("cohort", cohorts), frame.Column("residual", residuals))).
		Labelled("residual", label)
}

// stepped drops the rows of the years between the steps of the data.
func (f *Fit) stepped(rows frame.Frame) frame.Frame {
	step := f.Data.Step()
	if step == 1 {
		return rows
	}
	first := float64(f.Data.FirstYear + f.Data.Observed()[0])
	return rows.Keep(func(r frame.Row) bool { return !(math.Abs(math.Mod(r.Float("year")-first, float64(step))) > 0) })
}

// Flat lists the parameters: a, the estimated loadings, the period indices, and the cohort index.
func (e *Estimate) Flat() []float64 {
	flat := append([]float64(nil), e.A...)
	for _, t := range e.Period {
		if t.Loading != "" {
			flat = append(flat, t.B...)
		}
	}
	for _, t := range e.Period {
		flat = append(flat, t.K...)
	}
	if e.Cohort != nil {
		flat = append(flat, e.Cohort.K...)
	}
	return flat
}

// Table has the columns parameter, age, year and, if there is one, cohort, which name the entries of
// [Estimate.Flat], followed by the given ones.
func (f *Fit) Table(columns []string, values ...[]float64) frame.Frame {
	var names []string
	places := map[string][]float64{}
	add := func(name, axis string, place int) {
		names = append(names, name)
		for _, column := range []string{"age", "year", "cohort"} {
			places[column] = append(places[column], math.NaN())
		}
		places[axis][len(names)-1] = float64(place)
	}
	for i := range f.A {
		add("a", "age", f.Data.Ages[i])
	}
	for _, t := range f.Period {
		for _, age := range f.Data.Ages {
			if t.Loading != "" {
				add(t.Loading, "age", age)
			}
		}
	}
	for _, t := range f.Period {
		for j := range t.K {
			add(t.Index, "year", f.Data.FirstYear+j)
		}
	}
	axes := []string{"age", "year"}
	if f.Cohort != nil {
		axes = append(axes, "cohort")
		for c := range f.Cohort.K {
			add(f.Cohort.Index, "cohort", f.FirstCohort()+c)
		}
	}
	table := frame.New(frame.Column("parameter", names))
	for _, axis := range axes {
		table = table.With(frame.Column(axis, places[axis]))
	}
	for i, column := range columns {
		table = table.With(frame.Column(column, values[i]))
	}
	return f.stepped(table)
}

// Estimates is the table of parameters, given the estimate for each place in [Estimate.Flat].
func (f *Fit) Estimates(estimate func(at int, value float64) infer.Estimate) frame.Frame {
	var values, errors, lower, upper []float64
	for at, value := range f.Flat() {
		e := estimate(at, value)
		values, errors, lower, upper = append(values, value), append(errors, e.SE), append(lower, e.Lower), append(upper, e.Upper)
	}
	return f.Data.Tag(f.Table([]string{"estimate", "se", "lower", "upper"}, values, errors, lower, upper)).Noted(f.Notes)
}

// Parameters is the table of parameters with Wald intervals. Without errors it has only the estimates.
func (f *Fit) Parameters(errors []float64) frame.Frame {
	return f.Estimates(func(at int, value float64) infer.Estimate {
		if errors == nil {
			return infer.Wald(value, math.NaN(), 0)
		}
		return infer.Wald(value, errors[at], 0)
	})
}
