package kiss

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/oldest"
)

// Fits is Table 2 or 3: a fit for each rate of ageing and each of the paper's entry ages. The columns are
// entry_age, b, alpha, k, gamma and loglik.
func Fits(s oldest.Succession, ageing ...float64) frame.Frame {
	b := frame.NewBuilder("entry_age", "b", "alpha", "k", "gamma", "loglik")
	for _, rate := range ageing {
		for _, entryAge := range EntryAges() {
			m, err := oldest.Fit(s, &oldest.Options{EntryAge: entryAge, Ageing: rate})
			if err != nil {
				return frame.Failed(err)
			}
			t := trend(m, entryAge)
			b.Add(int(entryAge), t.B, t.Alpha, t.K, t.Gamma, m.LogLik)
		}
	}
	return b.Frame().Noted(s.Notes)
}

// trend is the fitted model of the world's oldest people.
func trend(m *oldest.Model, entryAge float64) oldest.Trend {
	births, _ := oldest.World(entryAge)
	value := func(name string) float64 { return m.Estimate(name).Value }
	return oldest.Trend{Alpha: value("alpha"), K: value("k"), B: value("b"), Gamma: value("gamma"), Births: births,
		EntryAge: entryAge}
}

func (s study) fits() frame.Frame {
	return frame.Bind(
		Fits(s.published.Succession, Ageing, 0.11, 0.13, 0.15).Tag("sample", "paper"),
		Fits(s.backtest.Succession, Ageing).Where("entry_age", 0).Tag("sample", "backtest"),
		Fits(s.all, Ageing).Tag("sample", "updated"),
	)
}

// EntryAgeTable has the maximum log-likelihood at each entry age: loglik by (27), and complete with the
// first titleholder's birth.
func EntryAgeTable(s oldest.Succession, entryAges ...float64) frame.Frame {
	b := frame.NewBuilder("entry_age", "loglik", "complete")
	for _, entryAge := range entryAges {
		row := []any{int(entryAge)}
		for _, complete := range []bool{false, true} {
			m, err := oldest.Fit(s, &oldest.Options{EntryAge: entryAge, Complete: complete})
			if err != nil {
				return frame.Failed(err)
			}
			row = append(row, m.LogLik)
		}
		b.Add(row...)
	}
	return b.Frame().Noted(s.Notes)
}

// Since keeps the residuals of the reigns that ended, or still go on, after the data of a fit.
func Since(m *oldest.Model, all oldest.Succession) frame.Frame {
	last := m.Succession.Reigns[len(m.Succession.Reigns)-1]
	return m.Process.Residuals(all).Keep(func(r frame.Row) bool { return r.Float("end") > last.End })
}

// Surprise tests a fit on the whole reigns and the accessions that came after its data. The sum of n
// residuals is gamma-distributed if the estimates are true, which gives a two-sided p.
func Surprise(m *oldest.Model, all oldest.Succession) frame.Frame {
	end := m.Succession.Reigns[len(m.Succession.Reigns)-1].End
	since := Since(m, all)
	b := frame.NewBuilder("test", "n", "sum", "ratio", "p")
	for _, test := range []struct {
		name, column string
		keep         func(frame.Row) bool
	}{
		{"ages of successors", "skipped", func(r frame.Row) bool { return r.Float("start") > end }},
		{"lengths of reigns", "hazard",
			func(r frame.Row) bool { return r.Float("start") >= end && r.Text("living") == "false" }},
	} {
		residuals, err := since.Keep(test.keep).Floats(test.column)
		if err != nil {
			return frame.Failed(err)
		}
		n, sum, p := float64(len(residuals)), frame.Sum(residuals), math.NaN()
		if n > 0 {
			null := distuv.Gamma{Alpha: n, Beta: 1}
			p = 2 * min(null.CDF(sum), null.Survival(sum))
		}
		b.Add(test.name, len(residuals), sum, sum/n, p)
	}
	return b.Frame().Noted(all.Notes).Noted(m.Notes.State("parameters taken as known"))
}

// Sensitivity refits under one change at a time. Its columns are variant, alpha, gamma, plateau (b/gamma),
// and, at the estimates, mean_age on 1 January of a year, the probability that the age then exceeds the
// record, and record_falls, the median year in which the record is first passed.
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
		t, age := trend(m, v.opts.EntryAge), m.Process.At(year)
		mean, _ := age.Moments()
		b.Add(v.name, t.Alpha, t.Gamma, t.B/t.Gamma, mean, age.Exceeds(record), fall.Year(0.5))
	}
	return b.Frame().Noted(all.Notes)
}
