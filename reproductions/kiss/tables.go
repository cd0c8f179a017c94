package kiss

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
)

// fitEntryAges fits the world's oldest people from each entry age.
func fitEntryAges(s oldest.Succession, o oldest.Options, entryAges ...float64) (many.Set[*oldest.Model], error) {
	return many.Map(many.Over("entry_age", entryAges...), func(entryAge float64) (*oldest.Model, error) {
		own := o
		own.EntryAge = entryAge
		return oldest.Fit(s, &own)
	})
}

// estimates has one row, with the columns entry_age, b, alpha, k, gamma and loglik.
func estimates(m *oldest.Model) frame.Frame {
	b, t := frame.NewBuilder("entry_age", "b", "alpha", "k", "gamma", "loglik"), trend(m)
	b.Add(int(t.EntryAge), t.B, t.Alpha, t.K, t.Gamma, m.LogLik)
	return b.Frame().Noted(m.Succession.Notes)
}

// Fits is Table 2 or 3: a fit for each rate of ageing and each of the paper's entry ages. The columns are
// entry_age, b, alpha, k, gamma and loglik.
func Fits(s oldest.Succession, ageing ...float64) frame.Frame {
	var tables []frame.Frame
	for _, rate := range ageing {
		fits, _ := fitEntryAges(s, oldest.Options{Ageing: rate}, EntryAges()...) // an error stays in the set
		tables = append(tables, many.Frame(fits, estimates))
	}
	return frame.Bind(tables...)
}

// trend is the straight part of a fitted model of the world's oldest people.
func trend(m *oldest.Model) oldest.Trend {
	entryAge := m.Process.EntryAge
	births, _ := oldest.World(entryAge)
	value := func(name string) float64 { return m.Estimate(name).Value }
	return oldest.Trend{Alpha: value("alpha"), K: value("k"), B: value("b"), Gamma: value("gamma"), Births: births,
		EntryAge: entryAge}
}

func (s study) fits(all oldest.Succession) frame.Frame {
	return frame.Bind(
		many.Frame(s.byEntryAge, estimates).Tag("sample", "paper"),
		Fits(s.published.Succession, 0.11, 0.13, 0.15).Tag("sample", "paper"),
		estimates(s.backtest).Tag("sample", "backtest"),
		Fits(all, Ageing).Tag("sample", "updated"),
	)
}

// EntryAgeTable has the maximum log-likelihood at each entry age: loglik by (27), and complete with the
// first titleholder's birth.
func EntryAgeTable(s oldest.Succession, entryAges ...float64) frame.Frame {
	logLiks := func(complete bool) frame.Frame {
		fits, _ := fitEntryAges(s, oldest.Options{Complete: complete}, entryAges...) // an error stays in the set
		return many.Frame(fits, estimates).Select("entry_age", "loglik")
	}
	return logLiks(false).Join(logLiks(true).Rename("complete", "loglik"), "entry_age")
}

// profile fits each entry age at rates of ageing from 0.04 to 1. Its columns are entry, b, loglik and deviance.
func profile(s oldest.Succession, entryAges ...float64) frame.Frame {
	var curves []frame.Frame
	for _, entryAge := range entryAges {
		b, best := frame.NewBuilder("b", "loglik"), math.Inf(-1)
		for i := range 41 {
			rate := 0.04 * math.Pow(25, float64(i)/40)
			m, err := oldest.Fit(s, &oldest.Options{EntryAge: entryAge, Ageing: rate})
			if err != nil {
				return frame.Failed(err)
			}
			b.Add(rate, m.LogLik)
			best = max(best, m.LogLik)
		}
		curves = append(curves, b.Frame().Tag("entry", fmt.Sprintf("entry age %g", entryAge)).
			Derive("deviance", func(r frame.Row) float64 { return 2 * (best - r.Float("loglik")) }))
	}
	return frame.Bind(curves...).Noted(s.Notes)
}

// Since keeps the residuals of the reigns that ended, or still go on, after the data of a fit.
func Since(m *oldest.Model, all oldest.Succession) frame.Frame {
	last := m.Succession.Reigns[len(m.Succession.Reigns)-1]
	return m.Process.Residuals(all).Keep(func(r frame.Row) bool { return r.Float("end") > last.End })
}

// Surprise tests a fit on the whole reigns and the accessions that came after its data.
//
// Deprecated: use [oldest.Model.Surprise].
func Surprise(m *oldest.Model, all oldest.Succession) frame.Frame { return m.Surprise(all, nil) }

// Sensitivity refits under one change at a time. Its columns are variant, alpha, gamma, plateau (b/gamma),
// and, at the estimates, mean_age on 1 January of a year, the probability that the age then exceeds the
// record, and record_falls, the median year in which the record is first passed, which is missing if that is after 2300.
func Sensitivity(all oldest.Succession, year float64) frame.Frame {
	record := all.Record().EndAge
	b := frame.NewBuilder("variant", "alpha", "gamma", "plateau", "mean_age", "exceeds", "record_falls")
	for _, v := range []struct {
		name string
		s    oldest.Succession
		opts oldest.Options
	}{
		{"all titleholders", all, oldest.Options{}},
		{"the paper's sample", all.Until(SampleEnd), oldest.Options{}},
		{"until 1988", all.Until(BacktestEnd), oldest.Options{}},
		{"without Calment", all.Without(calment), oldest.Options{}},
		{"without Calment and Knauss", all.Without(calment).Without(knauss), oldest.Options{}},
		{"b = 0.15", all, oldest.Options{Ageing: 0.15}},
		{"bent trend", all, oldest.Options{Shape: oldest.Bent}},
		{"quadratic trend", all, oldest.Options{Shape: oldest.Quadratic}},
		{"entry age 60", all, oldest.Options{EntryAge: 60}},
		{"dates by day count", all.In(oldest.Days), oldest.Options{}},
	} {
		m, err := oldest.Fit(v.s, &v.opts)
		if err != nil {
			return frame.Failed(err)
		}
		fall, err := m.RecordFalls(2300, &oldest.ForecastOptions{Record: record, Known: true, Draws: 2})
		if err != nil {
			return frame.Failed(err)
		}
		t, age := trend(m), m.Process.At(year)
		mean, _ := age.Moments()
		b.Add(v.name, t.Alpha, t.Gamma, t.B/t.Gamma, mean, age.Exceeds(record), fall.Year(0.5))
	}
	return b.Frame().Noted(all.Notes)
}
