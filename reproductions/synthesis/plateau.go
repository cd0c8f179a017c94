package synthesis

import (
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/reproductions/pearce"
)

// pastPlateaus are the mean and standard deviation of [pearce.Posterior] on the deaths in the whole IDL of 2021,
// up to the end of each origin: 122, 421 and 798 of them. They stand here because the IDL needs a download,
// and its open part alone would handicap the model.
var pastPlateaus = map[int]distuv.Normal{
	1989: {Mu: 0.848, Sigma: 0.097},
	1999: {Mu: 0.705, Sigma: 0.041},
	2009: {Mu: 0.723, Sigma: 0.028},
}

// PlateauAt is the posterior of Pearce and Raftery's hazard beyond 110, taken as normal, from the deaths up to
// the end of 1989, 1999 or 2009. For any other year it has no laws.
func PlateauAt(origin int) (laws lifetimes.Mixture) {
	posterior, ok := pastPlateaus[origin]
	if !ok {
		return laws
	}
	const n = 200
	laws.Threshold, laws.Notes = pearce.Threshold, laws.Notes.State("the hazard beyond 110 is that of the IDL's deaths to %d", origin)
	for i := range n {
		laws.Laws = append(laws.Laws, law.Exponential{Rate: posterior.Quantile((float64(i) + 0.5) / n), Origin: pearce.Threshold})
	}
	return laws
}
