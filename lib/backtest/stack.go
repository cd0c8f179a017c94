package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/mix"
)

// Frame is that of [Hindcasts.Scores].
func (h *Hindcasts) Frame() frame.Frame { return h.Scores().Frame() }

// Stack finds the weights under which the pooled paths of the models have the least mean CRPS,
//
//	Σ wᵢ·E|Xᵢ − y| − ½ Σ wᵢ·wⱼ·E|Xᵢ − Xⱼ|,
//
// none being negative and their sum 1. The columns are method and weight. The weights are fitted to these
// hindcasts, so judge them on others.
func (h *Hindcasts) Stack() frame.Frame {
	if len(h.cases) == 0 {
		return frame.Failed(fmt.Errorf("backtest: %w", errNothingObserved))
	}
	n := len(h.methods)
	miss, apart := make([]float64, n), make([][]float64, n)
	for i := range n {
		apart[i] = make([]float64, n)
		for c, outcome := range h.cases {
			own := h.draws[i][c]
			for p, x := range own {
				miss[i] += math.Abs(x - outcome.observed)
				for j := range n { // paths of one number share their shocks, so each is set against its neighbours
					other := h.draws[j][c]
					apart[i][j] += (math.Abs(x-other[(p+1)%len(own)]) + math.Abs(x-other[(p+len(own)-1)%len(own)])) / 2
				}
			}
		}
	}
	// Each step moves the best amount of weight from one model to another. The score is convex in the weights.
	w := slices.Repeat([]float64{1 / float64(n)}, n)
	for range 1000 {
		for to := range n {
			for from := range to {
				slope := miss[to] - miss[from] - floats.Dot(apart[to], w) + floats.Dot(apart[from], w)
				curvature := max(2*apart[to][from]-apart[to][to]-apart[from][from], 1e-12)
				step := min(max(-slope/curvature, -w[to]), w[from])
				w[to], w[from] = w[to]+step, w[from]-step
			}
		}
	}
	return frame.New(frame.Column("method", h.methods), frame.Column("weight", w)).Noted(h.Notes)
}

// WithAverage adds a method, each of whose paths is that of a model drawn at random. The table has the columns
// method and weight, as [Hindcasts.Stack] gives them. The average has no more paths than any model.
func (h *Hindcasts) WithAverage(name string, weights frame.Table) (*Hindcasts, error) {
	if weights == nil || slices.Contains(h.methods, name) {
		return nil, fmt.Errorf("backtest: give the average a table of weights, and a name that no model has, not %q", name)
	}
	table := frame.From(weights)
	names, nameErr := table.Strings("method")
	given, weightErr := table.Floats("weight")
	shares, err := mix.Shares(given, len(names))
	if err := cmp.Or(nameErr, weightErr, err); err != nil {
		return nil, fmt.Errorf("backtest: %w", err)
	}
	members := make([]int, len(names))
	for i, member := range names {
		if members[i] = slices.Index(h.methods, member); members[i] < 0 {
			return nil, fmt.Errorf("backtest: there is a weight for %s, which is not among %v", member, h.methods)
		}
	}
	floats.CumSum(shares, shares)
	pooled := make([][]float64, len(h.cases))
	for i, c := range h.cases {
		rng := infer.Rand(^c.seed, 0)
		for p := range h.draws[0][i] {
			k, _ := slices.BinarySearch(shares, (1-rng.Float64())*shares[len(shares)-1])
			pooled[i] = append(pooled[i], h.draws[members[k]][i][p])
		}
	}
	return &Hindcasts{h.Notes, append(slices.Clone(h.methods), name), h.cases, append(slices.Clone(h.draws), pooled)}, nil
}
