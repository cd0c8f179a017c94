package datasets_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

func people(t testing.TB, load func() (lifetimes.Records, error)) lifetimes.Records {
	t.Helper()
	records, err := load()
	if err == nil {
		err = records.Check()
	}
	if err != nil {
		t.Fatal(err)
	}
	return records
}

// The reference values are from fit_elife of the R package longevity 1.3.1, whose Gompertz law has
// the scale 1/a and the shape b/a.
func TestFrenchFitsMatchR(t *testing.T) {
	testenv.RealData(t)
	french := people(t, datasets.French)
	for _, c := range []struct {
		family law.Family
		loglik float64
		theta  []float64
	}{
		{law.ExponentialFamily(), -12676.6602, []float64{1 / 1.617732}},
		{law.GeneralisedParetoFamily(), -12664.1000, []float64{1.69158, -0.05927}},
		{law.GompertzFamily(), -12662.9318, []float64{1 / 1.70737, 0.07505 / 1.70737}},
	} {
		m, err := lifetimes.Fit(french, c.family, &lifetimes.Options{Threshold: 105})
		if err != nil {
			t.Fatal(err)
		}
		if m.N != 9835 || math.Abs(m.LogLik-c.loglik) > 1e-4 ||
			!slices.EqualFunc(m.Values, c.theta, func(a, b float64) bool { return math.Abs(a-b) < 2e-5 }) {
			t.Errorf("%s: n %d, loglik %.5f, %v; want %v, %v", c.family.Name, m.N, m.LogLik, m.Values, c.loglik, c.theta)
		}
	}
}

func BenchmarkFrenchPareto(b *testing.B) {
	testenv.RealData(b)
	french := people(b, datasets.French)
	for b.Loop() {
		if _, err := lifetimes.Fit(french, law.GeneralisedParetoFamily(), &lifetimes.Options{Threshold: 105}); err != nil {
			b.Fatal(err)
		}
	}
}

func TestRealListsOfPeople(t *testing.T) {
	testenv.RealData(t)
	if all := people(t, datasets.IDL); all.Len() != 14972 || all.Above(110).Len() != 1041 || all.Notes.Warnings != nil {
		t.Errorf("IDL: %v, with the warnings %q", all, all.Notes.Warnings)
	}
	english := people(t, datasets.EnglandWales)
	if two := english.Keep(func(p lifetimes.Record) bool { return len(p.Windows) == 2 }); english.Len() != 4032 || two.Len() != 1319 {
		t.Errorf("England and Wales: %v, %d with two windows", english, two.Len())
	}
	if grg := people(t, datasets.GRG); grg.Len() != 1627 || grg.Keep(lifetimes.Record.Alive).Len() != 64 {
		t.Errorf("GRG: %v", grg)
	}
	oldest, err := datasets.OldestObserved("France", surface.Female)
	if age, _ := oldest.Where("cohort", 1875).Value("age"); err != nil || !(math.Abs(age-122.449) < 0.001) {
		t.Errorf("the oldest Frenchwoman born in 1875 is %v: %v", age, err)
	}
	if none, err := datasets.OldestObserved("IRL", surface.Male); err != nil || none.Nrow() != 0 || !none.Has("age") {
		t.Errorf("Irish men: %v, %v", none, err)
	}
}

func TestStandInsForPeople(t *testing.T) {
	testenv.StandIns(t)
	all := people(t, datasets.IDL)
	m, err := lifetimes.Fit(all, law.GompertzFamily(), nil)
	if err != nil || !m.Notes.Simulated() || m.Threshold != 105 || !m.Estimate("b").Covers(0.044) {
		t.Errorf("%v, %v", m, err)
	}
	if oldest, err := datasets.OldestObserved("JPN", surface.Female); err != nil || oldest.Nrow() < 10 || !oldest.Notes.Simulated() {
		t.Errorf("%v, %v", oldest, err)
	}
	t.Setenv(settings.RequireRealVar, "1")
	if _, err := datasets.IDL(); err == nil {
		t.Error("a stand-in is used although real data are required")
	}
}

func TestOwnIDLDownloads(t *testing.T) {
	testenv.StandIns(t)
	const (
		header = "IDNUMBER;AGEYEARS;DAYSSINCEBD;SEX;BDATE;DDATE\n"
		early  = "FRA1;111;0;F;01/02/1890;01/02/2001\n"
		late   = "FRA2;110;0;F;01/02/1913;01/02/2023\n"
	)
	folder := func(files map[string]string) {
		dir := t.TempDir()
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		t.Setenv(settings.DataVar, dir)
	}
	files := map[string]string{"old.csv": header + early, "new.csv": header + early + late}
	folder(files)
	if r := people(t, datasets.IDL); r.Len() != 1 || len(r.People[0].Windows) != 1 || len(r.Notes.Warnings) != 1 || r.Notes.Simulated() {
		t.Errorf("with a death after the last known window: %+v", r)
	}
	files["idl-windows.csv"] = "country,group,first_year,last_year\nFRA,110+,1987,2023\n"
	folder(files)
	if r := people(t, datasets.IDL); r.Len() != 2 || r.Notes.Warnings != nil {
		t.Errorf("with windows of one's own: %+v", r)
	}
	files["old.csv"] += "FRA3;old;0;F;01/02/1890;01/02/2001\n"
	folder(files)
	if _, err := datasets.IDL(); err == nil || !strings.Contains(err.Error(), "old.csv, line 3") {
		t.Errorf("a malformed file gives %v", err)
	}
}
