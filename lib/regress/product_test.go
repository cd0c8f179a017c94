package regress_test

import (
	"bytes"
	"encoding/gob"
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/regress"
)

// crossing is invented without noise: men start 5 lower and gain 0.1 more, and wave 10 adds 2 to wave 9.
func crossing() frame.Frame {
	b := frame.NewBuilder("t", "sex", "wave", "y")
	for t := range 12 {
		y := 80 + 0.2*float64(t) + 2*float64(t%2)
		b.Add(t, "female", 9+t%2, y)
		b.Add(t, "male", 9+t%2, y-5+0.1*float64(t))
	}
	return b.Frame()
}

func TestInteractionsAndFactorsRecoverWhatWasPutIn(t *testing.T) {
	want := map[string]float64{"intercept": 80, "t": 0.2, "sex: male": -5, "t × sex: male": 0.1, "wave: 10": 2, "t^2": 0}
	for _, formula := range []string{
		"y ~ t * sex + factor(wave) + I(t^2)",
		"y ~ t + sex + t:sex + sex:t + factor(wave) + t^2",
	} {
		var kept bytes.Buffer
		var m regress.Model
		if err := gob.NewEncoder(&kept).Encode(verify.Must(regress.Fit(crossing(), formula, nil))); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&kept).Decode(&m); err != nil || m.Frame().Nrow() != len(want) {
			t.Fatalf("%s gives %v (%v)", formula, m.Frame(), err)
		}
		for name, value := range want {
			if got := verify.Must(m.Frame().Where("parameter", name).Value("estimate")); !(math.Abs(got-value) < 1e-9) {
				t.Errorf("%s: %s is %v, want %v", formula, name, got, value)
			}
		}
		if got := verify.Must(m.Predict(crossing().Tail(1)).Value("fitted")); !(math.Abs(got-80.3) < 1e-9) {
			t.Errorf("%s: the last row is fitted as %v, want 80.3", formula, got)
		}
	}
}

func TestAnInteractionNeedsTheSlopeOfTheFirstCategory(t *testing.T) {
	if _, err := regress.Fit(crossing(), "y ~ sex + t:sex", nil); err == nil || !strings.Contains(err.Error(), "write t*sex") {
		t.Errorf("got %v", err)
	}
}
