package synthesis

import (
	"math"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/infer"
)

// A calibration corrects a forecast of counts h years after its start. In logarithms, a path's distance from the
// median is multiplied by keep, the path is lowered by startBias + bias·h^power, and it gains a normal error of
// variance startSD² + walkSD²·h.
type calibration struct{ keep, bias, power, walkSD, startBias, startSD float64 }

// Lee-Carter's calibrations, of least CRPS on the development countries; TestTheRivalIsCalibratedAtItsBest
// finds them again. For real time only the errors of the start are tuned anew.
var (
	inHindsight   = calibration{keep: 0.78, bias: 0.024, power: 0.73, walkSD: 0.043}
	inRealTime    = inHindsight.starting(0.022, 0.064)
	afterRevision = inHindsight.starting(-0.007, 0.042)
)

func (c calibration) starting(bias, sd float64) calibration {
	c.startBias, c.startSD = bias, sd
	return c
}

func (c calibration) apply(raw *infer.Paths, seed uint64) *infer.Paths {
	const ownStreams = 0x74_75_6e_65 // "tune"
	tuned := infer.NewPaths(raw.Label, raw.Years, paths)
	rng, errors := infer.Rand(seed^ownStreams, 0), make([]float64, paths)
	for h, draws := range raw.Values {
		median, sd := backtest.LogCount(infer.Quantiles(draws, 0.5)[0]), c.walkSD
		centre := median - c.startBias - c.bias*math.Pow(float64(h), c.power)
		if h == 0 {
			sd = c.startSD
		}
		for i := range paths {
			errors[i] += sd * rng.NormFloat64()
			tuned.Values[h][i] = math.Exp(centre + c.keep*(backtest.LogCount(draws[i%len(draws)])-median) + errors[i])
		}
	}
	return tuned
}
