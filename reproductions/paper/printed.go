package paper

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// printed is a number as a paper prints it.
type printed struct {
	value      float64
	unit       float64 // of its last digit
	decimals   int
	scientific bool
	percent    bool
}

var printedNumber = regexp.MustCompile(`-?\d+(?:,\d{3})*(?:\.(\d+))?(?:[eE]([-+]?\d+))?`)

func parsePrinted(text string) (printed, error) {
	found := printedNumber.FindAllStringSubmatch(strings.ReplaceAll(text, "−", "-"), -1)
	if len(found) != 1 {
		return printed{}, fmt.Errorf("%q must hold exactly one number; use Statement for anything else", text)
	}
	digits, fraction, exponent := found[0][0], found[0][1], found[0][2]
	value, err := strconv.ParseFloat(strings.ReplaceAll(digits, ",", ""), 64)
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	return printed{value, math.Pow10(power - len(fraction)), len(fraction), exponent != "", strings.Contains(text, "%")}, err
}

// like prints v in p's manner, with one more digit, or with enough to show two of a small number.
func (p printed) like(v float64) string {
	decimals, size := p.decimals+1, math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "no value"
	case p.scientific:
		return strconv.FormatFloat(v, 'e', decimals, 64)
	case p.decimals == 0 && (v == math.Trunc(v) || size >= 1e4):
		decimals = 0
	case size > 0 && size < math.Pow10(-p.decimals):
		decimals = min(1-int(math.Floor(math.Log10(size))), p.decimals+4)
	}
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if p.percent {
		text += "%"
	}
	return text
}
