package live_test

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/nb/live"
)

func ExampleShow() {
	hazard := 0.7
	live.Show(func() string {
		return fmt.Sprintf("%.0f%% survive the year", 100*math.Exp(-hazard))
	}, live.Slider("Hazard", &hazard, 0.4, 1, 0.01))
	// Output: 50% survive the year
}
