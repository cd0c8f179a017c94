package datasets_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/cache"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// comesBack puts a value through GoNB's cache, and compares what use makes of it before and after.
func comesBack[T any](t *testing.T, value T, use func(T) frame.Frame) {
	t.Run(fmt.Sprintf("%T", value), func(t *testing.T) {
		store := cache.MustNew(t.TempDir())
		if err := store.Save("key", value); err != nil {
			t.Fatal(err)
		}
		want, got := use(value), use(cache.CacheWith[T](store, "key", nil))
		if want.Err != nil || len(want.Notes.Sources) == 0 {
			t.Fatalf("the original gives %v", want)
		}
		for _, name := range want.Names() {
			if !reflect.DeepEqual(verify.Must(got.Strings(name)), verify.Must(want.Strings(name))) {
				t.Errorf("column %s has changed", name)
			}
		}
		if got.String() != want.String() || !reflect.DeepEqual(got.Notes, want.Notes) {
			t.Errorf("got\n%v\nwant\n%v", got, want)
		}
	})
}

func TestResultsComeBackWholeFromTheCache(t *testing.T) {
	testenv.StandIns(t)
	all := verify.Must(datasets.HMDAll("SWE"))
	women := all.Values()[0]
	recent := women.Years(2000, 2019).Ages(60, 110)
	e65 := func(rates surface.Ensemble) *infer.Paths { return verify.Must(lifetable.Expectancy(rates, 65, nil)) }
	few := &leecarter.ForecastOptions{Paths: 20}
	fit := verify.Must(leecarter.Fit(recent.Ages(60, 100), nil))
	forecast := verify.Must(fit.Forecast(2030, few))

	comesBack(t, recent, func(s *surface.Surface) frame.Frame { return verify.Must(lifetable.Period(s, nil)).Frame() })
	comesBack(t, verify.Must(lifetable.Period(recent, nil)), lifetable.Series.Frame)
	comesBack(t, e65(forecast), (*infer.Paths).Frame)
	comesBack(t, many.Frame(all, func(s *surface.Surface) frame.Frame { return s.Years(2018, 2200).Frame() }).Titled("Rates"),
		func(f frame.Frame) frame.Frame { return f.Where("sex", "male") })
	comesBack(t, all, func(s many.Set[*surface.Surface]) frame.Frame { return s.Values()[1].Years(2000, 2001).Frame() })
	comesBack(t, fit, (*leecarter.Model).Residuals)
	comesBack(t, map[string]*leecarter.Model{"a": fit}, func(m map[string]*leecarter.Model) frame.Frame { return m["a"].Parameters() })
	comesBack(t, forecast, func(f *leecarter.Forecast) frame.Frame { return e65(f).Frame() })
	comesBack(t, verify.Must(fit.Bootstrap(&leecarter.BootstrapOptions{Replicates: 5})), func(b *leecarter.Bootstrap) frame.Frame {
		return e65(verify.Must(b.Forecast(2030, few))).Frame()
	})
	start := verify.Must(datasets.HMDPopulation("SWE", surface.Female))
	comesBack(t, verify.Must(projection.New(start, forecast, &projection.Options{Closing: lifetable.Kannisto})), (*projection.Projection).Frame)
	comesBack(t, verify.Must(cohort.Fit(women.Since(1940), nil)), func(m *cohort.Model) frame.Frame { return m.Frame() })
	comesBack(t, verify.Must(frailty.Fit(recent.Pooled(), nil)), (*frailty.Model).Parameters)
	comesBack(t, verify.Must(law.Fit(recent.Pooled(), law.KannistoFamily().At(80), nil)), func(m *law.Model) frame.Frame {
		return m.Profile("b", 0.1).Join(m.Frame())
	})
	lives := verify.Must(lifetimes.Fit(verify.Must(datasets.French()), law.GompertzFamily(), &lifetimes.Options{Threshold: 108}))
	comesBack(t, lives, func(m *lifetimes.Model) frame.Frame { return m.Profile("b", 0.01).Join(m.QQ()) })
	comesBack(t, verify.Must(oldest.Fit(verify.Must(datasets.Titleholders()), nil)), func(m *oldest.Model) frame.Frame { return m.Ages(2030, 2031) })
}

func TestALawOfOnesOwnIsRefusedByTheCache(t *testing.T) {
	testenv.StandIns(t)
	flat := law.Define("flat", func(_ float64, p []float64) float64 { return p[0] }, infer.Positive("rate", 0.3))
	fit := verify.Must(law.Fit(verify.Must(datasets.HMD("SWE", surface.Female)).Ages(95, 100).Pooled(), flat, nil))
	store := cache.MustNew(t.TempDir())
	if err := store.Save("key", fit); err == nil || !strings.Contains(err.Error(), "this law.Model cannot be kept") {
		t.Errorf("the error is %v", err)
	}
	if keys := verify.Must(store.ListKeys()); len(keys) > 0 {
		t.Errorf("the cache is left with %q", keys)
	}
}
