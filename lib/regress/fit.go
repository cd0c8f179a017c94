package regress

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
)

// Options steer [Fit].
type Options struct {
	By        []string // columns whose groups are fitted apart
	Weights   string   // a column inversely proportional to each row's variance, such as deaths for log(mx)
	NeweyWest string   // the column of time, such as "year", for errors that allow for autocorrelation
	Lags      int      // of Newey-West errors, in steps of time; 0 prewhitens, and chooses them from the residuals
	Level     float64  // 0 means 0.95
}

// A Model is one linear regression for each group of a frame.
type Model struct {
	Notes   meta.Notes
	Formula string
	Fits    []*Linear // one for each row of [Model.Statistics]

	groups     groups
	predictors []term
}

// Fit is the least-squares regression given by a formula, such as "log(mx) ~ year + sex". A term is
// a column, log(column), a power such as year^2, or a product a:b, and a*b is a + b + a:b. There is
// always an intercept. A column of text, or factor(column), has a coefficient for each category but
// the first in order. Incomplete rows, and groups that cannot be fitted, are left out with a warning.
func Fit(t frame.Table, formula string, opts *Options) (*Model, error) {
	o, f := *cmp.Or(opts, &Options{}), frame.From(t)
	all, err := split(f, o.By)
	if err != nil {
		return nil, err
	}
	response, predictors, err := parse(f, formula)
	if err != nil {
		return nil, err
	}
	if response.Column == "" {
		return nil, fmt.Errorf("regress: %q has no response; name a column before the ~", formula)
	}
	columns, err := evaluate(f, append([]term{response, {Column: o.Weights}, {Column: o.NeweyWest}}, predictors...)...)
	if err != nil {
		return nil, err
	}
	m := &Model{Formula: formula, predictors: predictors}
	m.groups, err = all.each(func(rows []int) (int, error) {
		picked := make([][]float64, len(columns))
		for j, column := range columns {
			picked[j] = pick(column, rows)
		}
		l, err := solve(picked[3:], picked[0], LinearOptions{Weights: picked[1], Times: picked[2], Lags: o.Lags, Level: o.Level})
		if err != nil {
			return 0, err
		}
		m.Fits = append(m.Fits, l)
		return l.N, nil
	})
	if err != nil {
		return nil, err
	}
	m.Notes = m.described(o)
	return m, nil
}

func (m *Model) described(o Options) meta.Notes {
	method := "least squares, " + m.Formula
	if o.Weights != "" {
		method += ", weighted by " + o.Weights
	}
	notes, percent := m.groups.data.Notes, 100*cmp.Or(o.Level, 0.95)
	if o.NeweyWest != "" {
		byLags := func(a, b *Linear) int { return a.Lags - b.Lags }
		least, most := slices.MinFunc(m.Fits, byLags).Lags, slices.MaxFunc(m.Fits, byLags).Lags
		lags := fmt.Sprint(least)
		if most > least {
			lags += fmt.Sprint(" to ", most)
		}
		if o.Lags == 0 {
			lags += ", after prewhitening"
		}
		return notes.State("%s; %.4g%% intervals from Newey-West errors (lags: %s)", method, percent, lags)
	}
	notes = notes.State("%s; %.4g%% intervals for independent errors", method, percent)
	for _, time := range []string{"year", "cohort"} {
		if slices.ContainsFunc(m.predictors, func(t term) bool { return t.Column == time }) && m.persistent(time) {
			return notes.Warn("the residuals are autocorrelated, so these intervals are too narrow: set NeweyWest to %q", time)
		}
	}
	return notes
}

// persistent reports whether the groups are series in time whose residuals' mean autocorrelation
// exceeds 2/√n.
func (m *Model) persistent(time string) bool {
	times, err := m.groups.data.Floats(time)
	if err != nil {
		return false
	}
	excess := 0.0
	for g, l := range m.Fits {
		order, step := ordered(pick(times, m.groups.rows[g]))
		if step == 0 {
			return false
		}
		excess += autocorrelation(slices.DeleteFunc(pick(l.Residuals, order), math.IsNaN)) - 2/math.Sqrt(float64(l.N))
	}
	return excess > 0
}

// Frame is [Model.Parameters].
func (m *Model) Frame() frame.Frame { return m.Parameters() }

// Parameters has the groups' columns, and parameter, estimate, se, lower, upper and p. A parameter
// is "intercept" or a term of the formula, and p tests whether it is 0.
func (m *Model) Parameters() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper", "p")
	for _, l := range m.Fits {
		for j, c := range l.Coefficients {
			name := "intercept"
			if j > 0 {
				name = m.predictors[j-1].Name
			}
			b.Add(name, c.Value, c.SE, c.Lower, c.Upper, l.P(j))
		}
	}
	return m.groups.keyed(b.Frame()).Noted(m.Notes)
}

// Statistics has the groups' columns, and n, r2, sigma and lags, as in [Linear].
func (m *Model) Statistics() frame.Frame {
	b := frame.NewBuilder("n", "r2", "sigma", "lags")
	for _, l := range m.Fits {
		b.Add(l.N, l.R2, l.Sigma, l.Lags)
	}
	return m.groups.keyed(b.Frame()).Noted(m.Notes)
}

// Predict adds to each row of t the columns fitted, lower and upper: its group's fitted mean, with
// the confidence interval. They are on the scale of the response, so logarithms for log(mx), and
// missing for a group that was not fitted.
func (m *Model) Predict(t frame.Table) frame.Frame {
	f := frame.From(t)
	wanted, err := split(f, m.groups.by)
	if err != nil {
		return frame.Failed(err)
	}
	columns, err := evaluate(f, m.predictors...)
	if err != nil {
		return frame.Failed(err)
	}
	fits := map[string]*Linear{}
	for g, name := range m.groups.names {
		fits[name] = m.Fits[g]
	}
	fitted, lower, upper := make([]float64, f.Nrow()), make([]float64, f.Nrow()), make([]float64, f.Nrow())
	x := make([]float64, len(columns))
	for g, rows := range wanted.rows {
		at := func(...float64) infer.Estimate { return unknown(0) }
		if l, ok := fits[wanted.names[g]]; ok {
			at = l.At
		}
		for _, row := range rows {
			for j, column := range columns {
				x[j] = column[row]
			}
			e := at(x...)
			fitted[row], lower[row], upper[row] = e.Value, e.Lower, e.Upper
		}
	}
	return f.With(frame.Column("fitted", fitted), frame.Column("lower", lower), frame.Column("upper", upper)).Noted(m.Notes)
}

// Residuals is [Model.Predict] for the data that were fitted, with the further column residual.
func (m *Model) Residuals() frame.Frame {
	residuals := slices.Repeat([]float64{math.NaN()}, m.groups.data.Nrow())
	for g, rows := range m.groups.rows {
		for i, row := range rows {
			residuals[row] = m.Fits[g].Residuals[i]
		}
	}
	return m.Predict(m.groups.data).With(frame.Column("residual", residuals))
}
