package coherent

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/functional"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// ProductRatio fits the model of Hyndman, Booth and Yasmeen (2013, Demography 50, 261-283) on the years
// that all populations share. The functional model is fitted to the mean of their smoothed log rates,
// the product, and to each one's difference from it, its ratio. The product's scores are forecast as
// ARIMA models of chosen order, and a ratio's as AR(1) about zero, by Yule-Walker.
func ProductRatio(group many.Set[*surface.Surface], opts *functional.Options) (many.Set[*Model], error) {
	o := *cmp.Or(opts, &functional.Options{})
	if o.Terms < 0 {
		return models(many.Set[*member]{}, fmt.Errorf("the number of Terms is %d; choose at least 1", o.Terms))
	}
	set, err := gather(group, !o.Unsmoothed)
	if err == nil {
		err = productRatio(set.Values(), cmp.Or(o.Terms, 6))
	}
	return models(set, err)
}

func productRatio(members []*member, terms int) error {
	product := meanCurves(members)
	product.Centre()
	terms = min(terms, len(product.Present())-1)
	common, err := product.Components(terms)
	if err != nil {
		return err
	}
	predictor.Numbered(common, "B", "K", predictor.Chosen)
	var own []predictor.Term
	for i, m := range members {
		if len(members) == 2 && i == 1 { // of two ratios each mirrors the other, on every path
			own = slices.Clone(own)
			for t, term := range own {
				own[t].B = floats.ScaleTo(make([]float64, len(term.B)), -1, term.B)
			}
		} else if own, err = ratioTerms(m, product, terms, uint64(i+1)); err != nil {
			return err
		}
		m.finish(fmt.Sprintf("product-ratio with %d terms each", len(common)), members, common, own)
		m.model.parts.CountErrors(m.curves)
	}
	return nil
}

func ratioTerms(m *member, product predictor.Curves, n int, stream uint64) ([]predictor.Term, error) {
	ratio := m.curves.Clone()
	ratio.Centre()
	for j, curve := range ratio {
		floats.Sub(curve, product[j])
	}
	terms, err := ratio.Components(n)
	for t := range terms {
		terms[t].Stream = stream
	}
	return predictor.Numbered(terms, "b", "k", predictor.Reverting), err
}
