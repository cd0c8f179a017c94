package frame

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const significant = 4

// rounded prints a column of numbers for reading. Numbers of like size share their decimals, four
// significant digits for the typical one; in a column of very unlike sizes each has its own.
func rounded(values []float64) []string {
	var sizes []float64
	whole := true
	for _, v := range values {
		if v != 0 && !math.IsNaN(v) && !math.IsInf(v, 0) {
			sizes = append(sizes, math.Abs(v))
			whole = whole && v == math.Trunc(v)
		}
	}
	slices.Sort(sizes)
	shared, grouped := 0, len(sizes) > 0 && sizes[len(sizes)-1] >= 1e4
	if !whole {
		shared = decimals(sizes[len(sizes)/2])
		for shared > 0 && !slices.ContainsFunc(sizes, func(v float64) bool { return !fits(v, shared-1) }) {
			shared--
		}
	}
	alike := whole || sizes[len(sizes)-1] < 1e3*sizes[len(sizes)/10] && sizes[0] >= math.Pow10(-shared) && shared <= 7

	out := make([]string, len(values))
	for i, v := range values {
		size, places := math.Abs(v), shared
		switch {
		case math.IsNaN(v):
			continue
		case math.IsInf(v, 0):
			out[i] = exact(v)
			continue
		case size >= 1e12 || !alike && size > 0 && size < 1e-4:
			out[i] = strconv.FormatFloat(v, 'e', significant-2, 64)
			continue
		case !alike && v == math.Trunc(v):
			places = 0
		case !alike:
			places = decimals(size)
		}
		out[i] = strconv.FormatFloat(v, 'f', places, 64)
		if grouped {
			out[i] = withCommas(out[i])
		}
	}
	return out
}

// decimals gives a number of this size its significant digits. Below 10,000 it keeps a decimal,
// so that a date such as 2056.1 is not taken for a whole year.
func decimals(size float64) int {
	if size >= 1e4 {
		return 0
	}
	return max(1, significant-1-int(math.Floor(math.Log10(size))))
}

// fits reports whether v needs no more than the given decimals.
func fits(v float64, places int) bool {
	scaled := v * math.Pow10(places)
	return math.Abs(scaled-math.Round(scaled)) < 1e-9*scaled
}

func withCommas(number string) string {
	end := strings.IndexByte(number+".", '.')
	for i := end - 3; i > 0 && number[i-1] != '-'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
