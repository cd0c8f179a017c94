package regress

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// CorrelationOptions steer [Correlate].
type CorrelationOptions struct {
	By       []string // columns whose groups are taken apart
	Weights  string   // a column of weights, whose scale does not matter
	Spearman bool     // correlate the ranks, ties sharing their mean rank
	Level    float64  // 0 means 0.95
}

// Correlate is Pearson's correlation of two columns, either of which may be written log(column).
// The frame has the groups' columns, and n, estimate, lower, upper and p. The interval is Fisher's,
// tanh(atanh r ± z/√(n − 3)), with that variance times 1 + r²/2 for ranks (Bonett and Wright 2000).
// The p-value refers r√((n − 2)/(1 − r²)) to Student's t. Both assume independent rows.
func Correlate(t frame.Table, x, y string, opts *CorrelationOptions) frame.Frame {
	o, f := *cmp.Or(opts, &CorrelationOptions{}), frame.From(t)
	if x == "" || y == "" {
		return frame.Failed(errors.New("regress: a correlation needs the names of two columns"))
	}
	all, err := split(f, o.By)
	columns, columnErr := evaluate(f, parseTerm(f, x), parseTerm(f, y), term{Column: o.Weights})
	if err := cmp.Or(err, columnErr); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("n", "estimate", "lower", "upper", "p")
	done, err := all.each(func(rows []int) (int, error) {
		r, n, err := correlation(pick(columns[0], rows), pick(columns[1], rows), pick(columns[2], rows), o)
		if err == nil {
			b.Add(n, r.Value, r.Lower, r.Upper, twoSided(r.Value*math.Sqrt(float64(n-2)/(1-r.Value*r.Value)), n-2))
		}
		return n, err
	})
	if err != nil {
		return frame.Failed(err)
	}
	method := "Pearson's"
	if o.Spearman {
		method = "Spearman's"
	}
	out := done.keyed(b.Frame())
	out.Notes = out.Notes.State("%s correlation of %s and %s; %.4g%% intervals for independent rows", method, x, y, 100*cmp.Or(o.Level, 0.95))
	return out
}

func correlation(x, y, w []float64, o CorrelationOptions) (r infer.Estimate, n int, err error) {
	rows, err := usable([][]float64{x}, y, LinearOptions{Weights: w, Level: o.Level})
	if err != nil {
		return r, 0, err
	}
	if n = len(rows); n < 4 {
		return r, 0, fmt.Errorf("%d complete rows are too few for a correlation and its interval", n)
	}
	x, y, w = pick(x, rows), pick(y, rows), pick(w, rows)
	if floats.Min(x) == floats.Max(x) || floats.Min(y) == floats.Max(y) {
		return r, 0, errors.New("a constant column has no correlation")
	}
	if o.Spearman {
		x, y = ranks(x), ranks(y)
	}
	value, variance := max(-1, min(1, stat.Correlation(x, y, w))), 1/float64(n-3)
	if o.Spearman {
		variance *= 1 + value*value/2
	}
	return infer.Wald(math.Atanh(value), math.Sqrt(variance), o.Level).Map(math.Tanh), n, nil
}

func ranks(values []float64) []float64 {
	order, _ := ordered(values)
	out := make([]float64, len(values))
	for first, last := 0, 0; first < len(order); first = last {
		for last < len(order) && values[order[last]] == values[order[first]] {
			last++
		}
		for _, i := range order[first:last] {
			out[i] = float64(first+last+1) / 2
		}
	}
	return out
}
