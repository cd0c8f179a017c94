package kiss_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/kiss"
	"github.com/lexis/lexis/reproductions/paper"
)

func holders() oldest.Succession { return verify.Must(datasets.Titleholders()).In(oldest.Birthdays) }

// The expected numbers in this file are reference values from an independent implementation.
func TestRunWithoutData(t *testing.T) {
	testenv.StandIns(t)
	result := verify.Must(kiss.Paper.Run(paper.Settings{Seed: paper.DefaultSeed}))
	if notes := result.Notes(); result.Check() != nil || notes.Simulated() || notes.Warnings != nil {
		t.Fatal(result.Check(), notes)
	}
	for _, figure := range result.Figures {
		if _, err := figure.Chart.SVG(); err != nil {
			t.Errorf("%s: %v", figure.ID, err)
		}
	}
	fits := result.Tables[0].Frame
	if want := []string{"sample", "entry_age", "b", "alpha", "k", "gamma", "loglik"}; !slices.Equal(fits.Names(), want) {
		t.Fatal("columns", fits.Names())
	}
	for _, want := range []struct {
		sample                               string
		entryAge, b, alpha, k, gamma, loglik float64
	}{
		{"paper", 0, 0.09, 0.01277314, 2.950960e-5, 0.0859547, -119.6386848},
		{"paper", 30, 0.09, 0.01124436, 5.949613e-4, 0.0806018, -117.6805193},
		{"paper", 60, 0.09, 0.01110116, 1.208475e-2, 0.0802628, -117.2676067},
		{"backtest", 0, 0.09, 0.01516057, 2.064210e-5, 0.0841304, -74.6071763},
		{"updated", 0, 0.09, 0.01151980, 3.530326e-5, 0.0868752, -136.2579722},
		{"paper", 0, 0.11, 0.015610, 3.7280e-6, 0.11603, -119.47594},
		{"paper", 30, 0.13, 0.016278, 3.6131e-5, 0.14065, -117.40375},
		{"paper", 60, 0.15, 0.018424, 1.2809e-3, 0.16737, -116.91057},
	} {
		row, tol := fits.Where("sample", want.sample).Where("entry_age", want.entryAge).Where("b", want.b), 1e-6
		if want.b != kiss.Ageing {
			tol = 5e-5 // these have five digits
		}
		for column, value := range map[string]float64{"alpha": want.alpha, "k": want.k, "gamma": want.gamma} {
			verify.Near(t, fmt.Sprint(want, column), verify.Must(row.Value(column))/value, 1, tol)
		}
		verify.Near(t, fmt.Sprint(want, "loglik"), verify.Must(row.Value("loglik")), want.loglik, tol/5)
	}
}

func TestProbabilitiesAndStandardErrors(t *testing.T) {
	all := holders()
	sample, calment, knauss := all.Until(kiss.SampleEnd), all.Reigns[30], all.Reigns[32]
	published, updated := verify.Must(oldest.Fit(sample, nil)), verify.Must(oldest.Fit(all, nil))
	verify.Near(t, "se of alpha", published.Estimate("alpha").SE, 0.00078, 5e-6)
	verify.Near(t, "se of k", published.Estimate("k").SE, 5.1e-6, 5e-8)
	verify.Near(t, "se of gamma", published.Estimate("gamma").SE, 0.0145, 5e-5)
	verify.Near(t, "Calment", published.Exceeds(calment.End, calment.EndAge).Value, 0.000285493, 1e-9)
	verify.Near(t, "Knauss", published.Exceeds(knauss.End, knauss.EndAge).Value, 0.0116671, 1e-7)
	verify.Near(t, "ever", published.Process.Reaches(calment.EndAge, all.Reigns[0].End, all.Reigns[62].End), 0.0375, 5e-5)
	for m, want := range map[*oldest.Model][3]float64{published: {0.678709, 0.34, 0.95},
		updated: {0.389407, 0.19, 0.69}} {
		e := m.Exceeds(2060, calment.EndAge)
		verify.Near(t, "2060", e.Value, want[0], 1e-6)
		verify.Near(t, "lower", e.Lower, want[1], 0.005)
		verify.Near(t, "upper", e.Upper, want[2], 0.005)
	}
	verify.Near(t, "by day count", verify.Must(oldest.Fit(sample.In(oldest.Days), nil)).LogLik, -119.64172, 1e-4)
	verify.Near(t, "complete", verify.Must(kiss.EntryAgeTable(sample, 60).Value("complete")), -101.766, 5e-4)
	if free, err := oldest.Fit(sample, &oldest.Options{FreeAgeing: true}); err == nil && free.Unidentified == nil {
		t.Error("b is not identified, yet the fit says nothing:", free.Frame())
	}
}

func BenchmarkFit(b *testing.B) {
	sample := holders().Until(kiss.SampleEnd)
	for b.Loop() {
		verify.Must(oldest.Fit(sample, nil))
	}
}
