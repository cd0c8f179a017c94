package leecarter_test

import (
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/leecarter"
)

func TestFirstAgeChangesNoRate(t *testing.T) {
	m := verify.Must(leecarter.Fit(newTruth(20, 30, 1e6).draw(1).surface(), nil))
	from, last := m.Ages[12], m.Years[29]+10
	opts := leecarter.ForecastOptions{Paths: 3, FirstYear: m.Years[25], JumpOff: leecarter.FromObserved}
	all := verify.Must(m.Forecast(last, &opts))
	opts.FirstAge = from
	old := verify.Must(m.Forecast(last, &opts))
	if old.Path(2).Frame().String() != all.Path(2).Ages(from, 200).Frame().String() ||
		verify.Must(old.Rate(from)).At(last)[2] != all.Path(2).Rate(from, last) {
		t.Error("leaving the young out changed the rates of the old")
	}
	opts.FirstAge = 200
	if _, err := m.Forecast(last, &opts); err == nil {
		t.Error("a forecast with no ages gave no error")
	}
}
