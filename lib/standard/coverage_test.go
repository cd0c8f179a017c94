package standard_test

import (
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/standard"
)

// TestOrdinaryYearsShowNoExcess gives, with -v, the coverage quoted in docs/models/measures.md.
func TestOrdinaryYearsShowNoExcess(t *testing.T) {
	testenv.RealData(t)
	var tried, covered int
	for _, s := range verify.Must(datasets.HMDAll()).Values() {
		for _, origin := range []int{1990, 2000, 2010} {
			if s.FirstYear() > origin-19 {
				continue
			}
			fit := verify.Must(leecarter.Fit(s.Years(origin-19, origin).OpenAt(100), nil))
			future := verify.Must(fit.Forecast(origin+3, &leecarter.ForecastOptions{Paths: 200, JumpOff: leecarter.FromObserved, DriftUncertainty: true}))
			total := verify.Must(standard.Excess(s, future, &standard.ExcessOptions{Ages: []int{0}})).Total()
			if tried++; value(total, "lower") <= 0 && 0 <= value(total, "upper") {
				covered++
			}
		}
	}
	t.Logf("%d of %d intervals cover 0", covered, tried)
	verify.Near(t, "coverage", float64(covered)/float64(tried), 0.95, 0.045)
}
