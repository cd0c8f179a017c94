package doublelogistic

import "math"

// The priors are the defaults of the R package bayesLife. A world mean is normal about priorMean with the
// standard deviation priorSD, and a world variance is inverse gamma with shape 2 and scale priorSpread².
// World means and countries lie from lowest to highest, and their four spans add up to between 30 and 86.
// ω is uniform from 0 to 10.
var (
	priorMean   = parameters{13.215, 41.07, 9.235, 17.605, 2.84, 0.385}
	priorSD     = parameters{3.844, 4.035, 11.538, 5.639, 0.901, 0.4}
	priorSpread = parameters{15.5976503, 23.650006, 14.5056919, 14.718598, 3.4514285, 0.5667531}
	lowest      = parameters{0, 0, -20, 0, 0, 0}
	highest     = parameters{100, 100, 50, 100, 10, 0.653}
)

const (
	shortestSpan = 30
	longestSpan  = 86
	largestOmega = 10
)

// allowed reports whether the prior gives p any weight. The limit on the spans' sum conditions the
// whole hierarchy at once, so it adds no normalising constant to a country's density.
func (p *parameters) allowed() bool {
	for i, v := range p {
		if !(v > lowest[i] && v < highest[i]) {
			return false
		}
	}
	span := p[delta1] + p[delta2] + p[delta3] + p[delta4]
	return span >= shortestSpan && span <= longestSpan
}

// A world is the distribution of the countries' parameters, before truncation.
type world struct{ mean, sd parameters }

// logPrior is the log density of the means and the logarithms of the standard deviations, less a constant.
func (w *world) logPrior() float64 {
	if !w.mean.allowed() {
		return math.Inf(-1)
	}
	sum := 0.0
	for i, sd := range w.sd {
		sum -= square((w.mean[i]-priorMean[i])/priorSD[i])/2 + 4*math.Log(sd) + square(priorSpread[i]/sd)
	}
	return sum
}

// logKernel is the part of a country's log density that depends on the country.
func (w *world) logKernel(p *parameters) float64 {
	sum := 0.0
	for i, v := range p {
		sum -= square((v-w.mean[i])/w.sd[i]) / 2
	}
	return sum
}

// A truncated is the world's distribution of one parameter.
type truncated struct {
	mean, sd    float64
	below, mass float64 // the normal probabilities below and within the bounds
}

func (w *world) of(i int) truncated {
	t := truncated{mean: w.mean[i], sd: w.sd[i]}
	t.below = t.normal(lowest[i])
	t.mass = t.normal(highest[i]) - t.below
	return t
}

func (t truncated) normal(x float64) float64 { return math.Erfc((t.mean-x)/t.sd/math.Sqrt2) / 2 }

func (t truncated) cdf(x float64) float64 { return (t.normal(x) - t.below) / t.mass }

func (t truncated) quantile(p float64) float64 {
	return t.mean + t.sd*math.Sqrt2*math.Erfinv(2*(t.below+p*t.mass)-1)
}

func square(x float64) float64 { return x * x }
