package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// roundStep is the least of 1, 2, 5, 10, 20 and so on, or their fractions, that reaches size.
func roundStep(size float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(size))))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= size*(1-1e-9) {
			return m * unit
		}
	}
	return 10 * unit
}

// linearTicks are round numbers, at most about n of them and at least two.
func linearTicks(low, high, n float64, whole, years bool) []plot.Tick {
	step := roundStep((high - low) / n)
	for math.Floor(high/step)-math.Ceil(low/step) < 1 {
		step = roundStep(step / 2.5)
	}
	if whole {
		step = max(step, 1)
	}
	places := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i := math.Ceil(low/step - 1e-9); i*step <= high+step*1e-9 && len(ticks) < 50; i++ {
		v := i * step
		ticks = append(ticks, plot.Tick{Value: min(max(v, low), high), Label: tickLabel(v, places, max(-low, high) >= 1e10 || places > 5, years)})
	}
	return ticks
}

// logTicks are powers of ten, with 2 and 5 between them where there is room.
func logTicks(low, high, n float64, years bool) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 0.8 {
		return linearTicks(low, high, n, false, years)
	}
	multiples, every := []float64{1}, int(math.Ceil(decades/n))
	if 3*decades <= n+2 {
		multiples = []float64{1, 2, 5}
	} else if decades < 2.5 {
		multiples = []float64{1, 3}
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); power <= int(math.Ceil(math.Log10(high))); power++ {
		for _, m := range multiples {
			if v := m * math.Pow10(power); v >= low && v <= high && power%every == 0 {
				ticks = append(ticks, plot.Tick{Value: v, Label: tickLabel(v, max(0, -power), low <= 1e-6 || high >= 1e10, years)})
			}
		}
	}
	return ticks
}

// likeYears reports whether numbers in a range are best read as calendar years.
func likeYears(low, high float64) bool { return low >= 1500 && high <= 2600 }

// tickLabel prints v in the one style of its axis: scientific, or else in full, with commas unless it is a year.
func tickLabel(v float64, places int, scientific, year bool) string {
	if v == 0 {
		return "0"
	}
	label := strconv.FormatFloat(math.Abs(v), 'f', places, 64)
	if scientific {
		digits, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', 5, 64), "e")
		exponent, _ := strconv.Atoi(power) // as strconv wrote it
		label = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + strconv.Itoa(exponent)
	} else if !year {
		for i := strings.Index(label+".", ".") - 3; i > 0; i -= 3 {
			label = label[:i] + "," + label[i:]
		}
	}
	if v < 0 {
		label = "-" + label
	}
	return strings.ReplaceAll(label, "-", "−")
}
