package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// HeligmanPollard is the law q/(1 − q) = A^((x + B)^C) + D·exp(−E·ln²(x/F)) + G·H^x for the whole of life,
// with no hump at x = 0 (Heligman and Pollard 1980). It gives q at whole x only, so the hazard is taken
// as constant over each year: −ln(1 − q).
type HeligmanPollard struct {
	A, B, C float64 // childhood: about q at age 1, the place of q0 between that and ½, and the speed of the fall
	D, E, F float64 // the hump's height, narrowness and age
	G, H    float64 // the level of senescence, and its factor per year
	Origin  float64
}

// Hazard is ln(1 + the odds of dying) in the year of age. Below the origin it is that of the first year.
func (h HeligmanPollard) Hazard(age float64) float64 {
	x := max(math.Floor(age-h.Origin), 0)
	odds := math.Exp(math.Log(h.A)*math.Exp(h.C*math.Log(x+h.B))) + h.G*math.Exp(x*math.Log(h.H))
	if x > 0 {
		d := math.Log(x / h.F)
		odds += h.D * math.Exp(-h.E*d*d)
	}
	return math.Log1p(odds)
}

// LogSurvival sums the hazards of the years lived.
func (h HeligmanPollard) LogSurvival(age float64) float64 {
	return yearly{h, h.Origin}.LogSurvival(age - h.Origin)
}

// Survival is the probability of living from the origin to an age.
func (h HeligmanPollard) Survival(age float64) float64 { return survival(h, h.Origin, age) }

// Density is the probability density of the age at death.
func (h HeligmanPollard) Density(age float64) float64 { return density(h, h.Origin, age) }

// Quantile is the age by which a share p have died.
func (h HeligmanPollard) Quantile(p float64) float64 { return from(h, h.Origin).Quantile(p) }

// Rand draws an age at death.
func (h HeligmanPollard) Rand(rng *rand.Rand) float64 { return from(h, h.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (h HeligmanPollard) Expectancy(age float64) float64 { return expectancy(h, age) }

func (h HeligmanPollard) after(age float64) Law { return yearly{h, age} }

// yearly is the law of the years left at an age under [HeligmanPollard], whose steps would defeat quadrature.
type yearly struct {
	law HeligmanPollard
	age float64
}

func (y yearly) Hazard(t float64) float64 { return y.law.Hazard(y.age + t) }
func (y yearly) mean() float64            { return y.lived(math.Inf(1)) }

func (y yearly) LogSurvival(t float64) float64 {
	if !(t > 0) {
		return -t * y.Hazard(0)
	}
	cumulative, _ := y.walk(t)
	return -cumulative
}

func (y yearly) lived(t float64) float64 {
	_, lived := y.walk(t)
	return lived
}

// walk gives the cumulative hazard and the years lived in the next t years.
func (y yearly) walk(t float64) (cumulative, lived float64) {
	const mostYears = 200 // after which the hazard is held
	for at, year := 0.0, 0; at < t; year++ {
		end := min(math.Floor(y.age-y.law.Origin)+float64(year+1)-(y.age-y.law.Origin), t)
		hazard := y.Hazard((at + end) / 2)
		if year == mostYears {
			end = t
		}
		lived += math.Exp(-cumulative) * expm1Over(-hazard, end-at)
		if cumulative, at = cumulative+hazard*(end-at), end; cumulative > 40 && math.IsInf(t, 1) {
			return t, lived
		}
	}
	return cumulative, lived
}

// HeligmanPollardFamily is [HeligmanPollard] from birth, with the parameters A to H. The hump is kept in youth,
// which on recent data it would leave: its age F lies from 10 to 45, and E from 0.5 to 200. B, which
// can tend to 0, is at least 0.00001.
func HeligmanPollardFamily() Family {
	return Family{
		Name: "Heligman-Pollard",
		Parameters: func(g Guess) []infer.Parameter {
			const c = 0.13
			a := min(g.rate(1), 0.4)
			b := min(max(math.Pow(math.Log(min(g.rate(0), 0.5))/math.Log(a), 1/c), 1e-3), 1)
			level, slope := g.senescence()
			height, centre, width := g.hump("F")
			return []infer.Parameter{infer.Positive("A", a), infer.Between("B", b, 1e-5, math.Inf(1)), infer.Positive("C", c),
				infer.NonNegative("D", height), infer.Between("E", centre.Start*centre.Start/(2*width*width), 0.5, 200), centre,
				infer.Positive("G", level), infer.Positive("H", math.Exp(slope))}
		},
		New: func(origin float64, p []float64) Law {
			return HeligmanPollard{p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], origin}
		},
		starts: len(humps),
	}.At(0)
}
