package coherent

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// LiLeeOptions change [LiLee].
type LiLeeOptions struct {
	Smooth bool // smooth each year's rates over age first, which allows zero and missing cells
}

// LiLee fits the model of Li and Lee (2005, Demography 42, 575-594) on the years that all populations
// share. B and K are the first singular vectors of the group's pooled log rates, with K unadjusted and
// ΣB = 1. b and k are those of what that leaves of a population's own. K is forecast as a random walk
// with drift, and each k as AR(1) with an intercept, by least squares.
func LiLee(group many.Set[*surface.Surface], opts *LiLeeOptions) (many.Set[*Model], error) {
	set, err := gather(group, cmp.Or(opts, &LiLeeOptions{}).Smooth)
	if err == nil {
		err = liLee(set.Values())
	}
	return models(set, err)
}

func liLee(members []*member) error {
	pooled, method := meanCurves(members), "Li-Lee on the mean log rates"
	if !slices.ContainsFunc(members, func(m *member) bool { return m.data.Exposure == nil }) {
		pool(pooled, members)
		method = "Li-Lee"
	}
	pooled.Centre()
	common, err := pooled.Components(1)
	if err != nil {
		return err
	}
	if !common[0].SumToOne() {
		return errors.New("in the group, rising and falling ages cancel, so B cannot sum to 1; fit other ages or years")
	}
	common[0].Loading, common[0].Index = "B", "K"
	for i, m := range members {
		rest := m.curves.Clone()
		rest.Centre()
		rest.Remove(common...)
		own, err := rest.Components(1)
		if err != nil {
			return err
		}
		own[0].SumToOne() // or it keeps a length of 1
		own[0].Loading, own[0].Index, own[0].Course, own[0].Stream = "b", "k", predictor.Regressed, uint64(i+1)
		m.finish(method, members, common, own)
	}
	return nil
}

// pool sets the curves to the log of the members' rates weighted by exposure, where there is any.
func pool(curves predictor.Curves, members []*member) {
	for j, curve := range curves {
		for i := range curve {
			var deaths, exposure float64
			for _, m := range members {
				e := m.data.Year(m.data.Exposure, j)[i]
				deaths, exposure = deaths+e*math.Exp(m.curves[j][i]), exposure+e
			}
			if exposure > 0 {
				curve[i] = math.Log(deaths / exposure)
			}
		}
	}
}
