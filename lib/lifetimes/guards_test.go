package lifetimes_test

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
)

func TestSlipsAreCaught(t *testing.T) {
	var years, days []float64
	for i := range 50 {
		age := 110 + infer.Rand(1, i).ExpFloat64()/0.7
		years, days = append(years, age), append(days, age*lifetimes.DaysPerYear)
	}
	fit := func(threshold float64, ages []float64) (*lifetimes.Model, error) {
		return lifetimes.Fit(lifetimes.FromAges(ages...), law.ExponentialFamily(), &lifetimes.Options{Threshold: threshold})
	}
	sound, low := verify.Must(fit(110, years)), verify.Must(fit(100, years))
	if sound.Notes.Warnings != nil || !strings.Contains(strings.Join(low.Notes.Warnings, ""), "raise the threshold") {
		t.Errorf("from 110: %q; from 100: %q", sound.Notes.Warnings, low.Notes.Warnings)
	}
	_, errDays := fit(0, days)
	_, errReplicates := sound.Bootstrap(&infer.BootstrapOptions{Replicates: 1e9})
	_, errDraws := sound.Metropolis(&infer.MetropolisOptions{Draws: 1e9})
	for want, err := range map[string]error{"divide days": errDays, "Replicates is": errReplicates, "draws in all": errDraws} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	maximum := verify.Must(lifetimes.NewMaximum(lifetimes.Known(law.Exponential{Rate: 0.7, Origin: 110}, 110), []float64{100}, nil))
	if maximum.Simulate(&lifetimes.SimulateOptions{Draws: 1e9}) != nil {
		t.Error("a billion draws were made")
	}
}
