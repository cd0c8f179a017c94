package rdata

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
)

// expand writes out a vector that R 3.5 and later store in a compact form: a sequence such as
// 1950:2020, a vector wrapped with a note that it is sorted, or numbers waiting to become text.
func (d *decoder) expand(class, state, attributes *object) *object {
	o := &object{kind: nullKind, attributes: attributes}
	if len(class.items) == 0 {
		d.fail(errDamaged)
		return o
	}
	switch name := class.items[0].first(); {
	case (name == "compact_intseq" || name == "compact_realseq") && len(state.numbers) == 3:
		n, first, step := state.numbers[0], state.numbers[1], state.numbers[2]
		if !(n >= 0) {
			d.fail(errDamaged)
			break
		}
		if o.kind = doubleKind; name == "compact_intseq" {
			o.kind = integerKind
		}
		o.numbers = make([]float64, d.allow(int(min(n, unpack.MaxCells+1))))
		for i := range o.numbers {
			o.numbers[i] = first + float64(i)*step
		}
	case strings.HasPrefix(name, "wrap_") && len(state.items) > 0:
		*o = *state.items[0]
		o.attributes = attributes
	case name == "deferred_string" && len(state.items) > 0:
		numbers := state.items[0].numbers
		o.kind, o.texts = stringKind, make([]string, d.allow(len(numbers)))
		for i := range o.texts {
			if !math.IsNaN(numbers[i]) {
				o.texts[i] = strconv.FormatFloat(numbers[i], 'g', 15, 64)
			}
		}
	default:
		d.fail(fmt.Errorf("it holds a vector of the special class %q; save it again with version = 2", name))
	}
	return o
}
