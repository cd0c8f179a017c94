package lifetimes_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
)

func TestTurnbullIsKaplanMeierWithLateEntry(t *testing.T) {
	rng := infer.Rand(1, 0)
	var r lifetimes.Records
	for i := range 200 {
		entry := 110 + float64(i%2)*rng.Float64()
		death, lost := entry+rng.ExpFloat64(), entry+2*rng.ExpFloat64()
		p := lifetimes.Record{Age: min(death, lost), Windows: []lifetimes.Window{{From: entry, To: inf}}}
		if lost < death {
			p.Upper = inf
		}
		r.People = append(r.People, p)
	}
	curve := verify.Must(lifetimes.Turnbull(r, nil))
	for _, age := range []float64{110.3, 111, 112, 113} {
		want := 1.0
		for _, dead := range r.People {
			if !dead.Censored() && dead.Age < age {
				atRisk := r.Keep(func(p lifetimes.Record) bool { return p.Windows[0].From <= dead.Age && p.Age >= dead.Age })
				want *= 1 - 1/float64(atRisk.Len())
			}
		}
		verify.Near(t, "survival", curve.Survival(age), want, 1e-7)
	}
}

func TestTurnbullWithIntervals(t *testing.T) {
	// The likelihood is p·p·q·(p + q), with p the mass on (1, 2] and q that on (3, 4].
	curve := verify.Must(lifetimes.Turnbull(lifetimes.Records{People: []lifetimes.Record{
		{Age: 100, Upper: 102}, {Age: 101, Upper: 102.5}, {Age: 103, Upper: 105}, {Age: 100.5, Upper: 104}}}, nil))
	if want := []lifetimes.Window{{From: 101, To: 102}, {From: 103, To: 104}}; !slices.Equal(curve.Support, want) {
		t.Fatalf("support %v", curve.Support)
	}
	verify.Near(t, "first mass", curve.Mass[0], 2.0/3, 1e-8)
	verify.Near(t, "survival", curve.Survival(102), 1.0/3, 1e-8)
}

func TestTurnbullUndoesTruncation(t *testing.T) {
	curve := verify.Must(lifetimes.Turnbull(listed(plateau, 4000, 6, true, 2), nil))
	for _, age := range []float64{110.5, 111, 112, 114} {
		verify.Near(t, "survival", curve.Survival(age), plateau.Survival(age), 0.035)
	}
	if curve.Notes.Warnings != nil {
		t.Error(curve.Notes.Warnings)
	}
}

func TestTurnbullWarnsOfWindowsThatDoNotOverlap(t *testing.T) {
	curve := verify.Must(lifetimes.Turnbull(lifetimes.Records{People: []lifetimes.Record{
		{Age: 110.5, Windows: []lifetimes.Window{{From: 110, To: 111}}},
		{Age: 113.5, Windows: []lifetimes.Window{{From: 113, To: 114}}}}}, nil))
	if curve.Notes.Warnings == nil {
		t.Error("no warning")
	}
}

func TestQQTellsARightLawFromAWrongOne(t *testing.T) {
	worst := func(r lifetimes.Records) float64 {
		qq := verify.Must(lifetimes.Fit(r, exponential, from110)).QQ().Between("expected", 110, 113)
		expected, worst := verify.Must(qq.Floats("expected")), 0.0
		for i, observed := range verify.Must(qq.Floats("observed")) {
			worst = max(worst, math.Abs(observed-expected[i]))
		}
		return worst
	}
	rising := law.Gompertz{A: 0.2, B: 0.6, Origin: 110}
	censored := listed(plateau, 3000, 100, false, 3).Untruncated()
	for i := 0; i < censored.Len(); i += 2 {
		if censored.People[i].Age > 111 {
			censored.People[i].Age, censored.People[i].Upper = 111, inf
		}
	}
	verify.Near(t, "gap under heavy truncation", worst(listed(plateau, 3000, 2, false, 3)), 0, 0.25)
	verify.Near(t, "gap under censoring", worst(censored), 0, 0.25)
	if gap := worst(listed(rising, 3000, 20, false, 3)); gap < 0.5 {
		t.Errorf("a rising hazard strays only %v from the line", gap)
	}
}

func TestStability(t *testing.T) {
	f := lifetimes.Stability(listed(plateau, 3000, 10, false, 4), exponential, 110, 111, 112, 150)
	se := verify.Must(f.Floats("se"))
	for i, rate := range verify.Must(f.Floats("estimate")) {
		verify.Near(t, "rate", rate, 0.7, 3*se[i])
	}
	if len(se) != 3 || len(f.Notes.Warnings) != 1 {
		t.Errorf("%d rows, with the warnings %q", len(se), f.Notes.Warnings)
	}
}

func TestCountsAllowForWindows(t *testing.T) {
	counts := verify.Must(lifetimes.Fit(listed(plateau, 3000, 3, true, 5), exponential, from110)).Counts(1)
	deaths, total := verify.Must(counts.Floats("deaths")), 0.0
	for i, expected := range verify.Must(counts.Floats("expected")) {
		verify.Near(t, "deaths", deaths[i], expected, 1+3*math.Sqrt(expected))
		total += expected
	}
	verify.Near(t, "total", total, 3000, 1e-6)
}
