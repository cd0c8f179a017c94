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
func linearTicks(low, high, n float64, whole bool) []plot.Tick {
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
		ticks = append(ticks, plot.Tick{Value: min(max(v, low), high), Label: tickLabel(v, places, max(-low, high))})
	}
	return ticks
}

// logTicks are powers of ten, with 2 and 5 between them where there is room.
func logTicks(low, high, n float64) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 0.8 {
		return linearTicks(low, high, n, false)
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
				ticks = append(ticks, plot.Tick{Value: v, Label: tickLabel(v, max(0, -power), v)})
			}
		}
	}
	return ticks
}

// tickLabel prints v on an axis whose numbers reach size. Years get no comma.
func tickLabel(v float64, places int, size float64) string {
	var label string
	switch {
	case v == 0:
		return "0"
	case size >= 1e10 || places > 5:
		label = strings.NewReplacer("e+0", "e", "e-0", "e-", "e+", "e").Replace(strconv.FormatFloat(v, 'g', 6, 64))
	case size >= 1e6:
		label = strconv.FormatFloat(v/1e6, 'g', 6, 64) + "M"
	case size >= 1e4 && math.Abs(v) >= 1e3 && places == 0:
		label = strconv.FormatFloat(v, 'f', 0, 64)
		label = label[:len(label)-3] + "," + label[len(label)-3:]
	default:
		label = strconv.FormatFloat(v, 'f', places, 64)
	}
	return strings.ReplaceAll(label, "-", "−")
}
