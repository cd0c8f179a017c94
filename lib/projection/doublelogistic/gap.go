package doublelogistic

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
)

// The settings of the gap model, as in the R package bayesLife. All but the first are in years of life.
const (
	gapEra        = 1950 // the first period used
	gapKnot       = 75   // the female e0 beyond which the gap narrows
	gapFittedTo   = 83   // the regression is fitted up to this female e0, and the walk above it
	gapForecastTo = 86   // a forecast uses the regression up to this one
	widestGap     = 18
)

var gapNames = [...]string{"intercept", "e0_1950", "gap", "e0", "e0_above_75"}

// A Gap is the model of G, female less male life expectancy. With e the female value in the new period,
//
//	G′ = β0 + β1·e(1950) + β2·G + β3·e + β4·max(0, e − 75) + σ·t(ν)
//
// while e is at most 86, and G′ = G + N(0, WalkSD²) above that. G stays from 0 to 18 years.
// The regression is fitted by maximum likelihood to the periods since 1950 with e up to 83, and
// the walk to the rest. Forecasts take both as known.
type Gap struct {
	WalkSD float64

	fit *infer.Fit `keep:"data"` // β, σ and ν
}

// Frame has the columns parameter, estimate, se, lower and upper, for the five β, scale (σ) and df (ν).
func (g *Gap) Frame() frame.Frame {
	if g == nil || g.fit == nil {
		return frame.Failed(errNoMen)
	}
	return g.fit.Parameters()
}

func regressors(first, gap, e0 float64) [len(gapNames)]float64 {
	return [...]float64{1, first, gap, e0, max(e0-gapKnot, 0)}
}

// firstOfEra is female life expectancy in the first period from 1950.
func (h history) firstOfEra() float64 {
	for _, year := range h.years {
		if year >= gapEra {
			return h.female[year]
		}
	}
	return h.female[h.years[len(h.years)-1]]
}

func (h history) gap(year int) (gap float64, ok bool) {
	female, hasFemale := h.female[year]
	male, hasMale := h.male[year]
	return female - male, hasFemale && hasMale
}

func fitGap(histories []history, notes meta.Notes) (*Gap, error) {
	var x, y, steps []float64
	for _, h := range histories {
		first := h.firstOfEra()
		for _, year := range h.years {
			before, hasBefore := h.gap(year)
			after, hasAfter := h.gap(year + step)
			switch e0 := h.female[year+step]; {
			case year < gapEra || !hasBefore || !hasAfter:
			case e0 > gapFittedTo:
				steps = append(steps, after-before)
			default:
				row := regressors(first, before, e0)
				x, y = append(x, row[:]...), append(y, after)
			}
		}
	}
	if len(y) < fewestGains {
		return nil, fmt.Errorf("doublelogistic: the data have %d changes in the sex gap since %d, and %d are needed; "+
			"add male life expectancies, or leave out all of them", len(y), gapEra, fewestGains)
	}
	problem := studentRegression(mat.NewDense(len(y), len(gapNames), x), y)
	problem.Notes = notes
	fit, err := infer.Maximise(problem, nil)
	if err != nil {
		return nil, fmt.Errorf("doublelogistic: the sex gap: %w", err)
	}
	own := fit.Notes.Beyond(notes)
	fit.Notes = notes.With(meta.Notes{Conventions: fit.Notes.Conventions})
	for _, warning := range own.Warnings { // in the text, since the gap is no population to tie it to
		fit.Notes = fit.Notes.Warn("in the model of the sex gap, %s", warning)
	}
	g := &Gap{fit: fit, WalkSD: fit.Values[len(gapNames)]}
	if len(steps) >= 10 {
		g.WalkSD = math.Sqrt(floats.Dot(steps, steps) / float64(len(steps)))
	} else {
		fit.Notes = fit.Notes.Warn("few countries have passed a female e0 of %d, so the gap's walk takes the "+
			"regression's scale", gapFittedTo)
	}
	return g, nil
}

// studentRegression is y = x·β + σ·t(ν), started from a gap that stays as it is.
func studentRegression(x *mat.Dense, y []float64) infer.Problem {
	const k = len(gapNames)
	p := infer.Problem{Observations: len(y)}
	for i, start := range [k]float64{2: 1} {
		p.Parameters = append(p.Parameters, infer.Real(gapNames[i], start))
	}
	p.Parameters = append(p.Parameters, infer.Positive("scale", 0.3), infer.Between("df", 3, 1, 100))
	n := float64(len(y))
	p.LogLik = func(theta []float64) float64 {
		sigma, nu, sum := theta[k], theta[k+1], 0.0
		for i := range y {
			sum += math.Log1p(square((y[i]-floats.Dot(x.RawRowView(i), theta[:k]))/sigma) / nu)
		}
		return n*distuv.StudentsT{Sigma: sigma, Nu: nu}.LogProb(0) - (nu+1)/2*sum
	}
	p.Gradient = func(theta, grad []float64) {
		sigma, nu := theta[k], theta[k+1]
		clear(grad)
		grad[k], grad[k+1] = -n/sigma, n/2*(mathext.Digamma((nu+1)/2)-mathext.Digamma(nu/2)-1/nu)
		for i := range y {
			z := (y[i] - floats.Dot(x.RawRowView(i), theta[:k])) / sigma
			weight := (nu + 1) / (nu + z*z)
			floats.AddScaled(grad[:k], weight*z/sigma, x.RawRowView(i))
			grad[k] += weight * z * z / sigma
			grad[k+1] += (weight*z*z/nu - math.Log1p(z*z/nu)) / 2
		}
	}
	return p
}

// next draws the following gap, again and again until it is within its limits.
func (g *Gap) next(first, gap, e0 float64, random *rand.Rand) float64 {
	const k = len(gapNames)
	var noise distuv.Rander = distuv.Normal{Mu: gap, Sigma: g.WalkSD, Src: random}
	if e0 <= gapForecastTo {
		row, theta := regressors(first, gap, e0), g.fit.Values
		noise = distuv.StudentsT{Mu: floats.Dot(row[:], theta[:k]), Sigma: theta[k], Nu: theta[k+1], Src: random}
	}
	for range 100 {
		if gap = noise.Rand(); gap >= 0 && gap <= widestGap {
			break
		}
	}
	return min(max(gap, 0), widestGap)
}
