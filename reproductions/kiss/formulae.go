package kiss

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/paper"
)

// formulaClaims check the paper's identities numerically. Those of the homogeneous model use a population
// so small that it is often empty, since only then do the terms for the point mass count.
func formulaClaims() paper.Claims {
	const births, end, x = 0.8, 8.0, 1.2 // nobody lives to the end; x is where equations are tried
	life := law.Weibull{Scale: 1.5, Shape: 2}
	small := oldest.Homogeneous{Births: births, Lifespan: life}
	p, f, peak, reign := small.Process(), life.Density, small.PeakDensity(), small.ReignDensity()
	h, empty := p.At(0).Density, p.At(0).CDF(0)
	first := func(g func(float64) float64) float64 { return fd.Derivative(g, x, &fd.Settings{Formula: fd.Central}) }
	second := func(g func(float64) float64) float64 {
		return fd.Derivative(g, x, &fd.Settings{Formula: fd.Central2nd, Step: 2e-4})
	}
	// deaths sums over the ages at which a titleholder dies.
	deaths := func(from float64, g func(jump oldest.Age) float64) float64 {
		return numeric.Integrate(func(y float64) float64 { return h(y) * life.Hazard(y) * g(p.After(0, y)) }, from, end)
	}
	mu, g := life.Hazard(x), func(age float64) float64 { return peak(age) / f(age) }
	// A new holder of age y dies at x with density f(x)/S(y); the rate of such holders comes from the jumps.
	nextPeak := small.MeanReign() * f(x) * (deaths(0, func(j oldest.Age) float64 { return j.CDF(0) }) +
		numeric.Gauss(func(y float64) float64 {
			return deaths(y, func(j oldest.Age) float64 { return j.Density(y) }) / life.Survival(y)
		}, 0, x))
	scale := numeric.Integrate(func(y float64) float64 { return h(y) * life.Survival(y) }, 0, end) + empty
	printedMass := 1 + empty*(numeric.Integrate(func(z float64) float64 { return f(z) * f(z) }, 0, end)-1)/scale
	mass := numeric.Integrate(reign, 0, 30)
	printedBalance := empty*births - deaths(0, func(j oldest.Age) float64 { return j.Density(0) })
	balance := empty*births - deaths(0, func(j oldest.Age) float64 { return j.CDF(0) })

	human, worst := law.GammaGompertzMakeham{A: 2.951e-5, B: Ageing, Gamma: 0.08596}, 0.0
	for _, human.C = range []float64{0, 0.001} {
		for age := 0.0; age <= 120; age += 10 {
			quadrature := human.Survival(age) * human.Expectancy(age)
			worst = max(worst, math.Abs(oldest.SurvivalIntegral(human, age)/quadrature-1))
		}
	}
	identity := func(number, text string, residual float64) paper.Claim {
		return paper.Statement("equation-"+number, fmt.Sprintf("Equation (%s): %s", number, text), "holds",
			fmt.Sprintf("off by %.1g", math.Abs(residual)), math.Abs(residual) < 1e-5).Analytic()
	}
	return paper.Claims{
		identity("10", "the density of the oldest age is in equilibrium",
			first(h)+h(x)*mu-deaths(x, func(j oldest.Age) float64 { return j.Density(x) })),
		identity("12", "its differential equation",
			second(h)+(2*mu-births*life.Survival(x))*first(h)+(2*mu*mu+first(f)/life.Survival(x))*h(x)),
		identity("13", "the balance of the point mass, as printed", printedBalance).DueTo(paper.InPaper,
			fmt.Sprintf("a misprint: with the jump's point mass in place of its density at 0, it is off by %.0e", math.Abs(balance))),
		identity("15", "the density (14) of peaks is stationary", nextPeak-peak(x)).
			Remark("we read the inner limit as min(x, w)"),
		identity("16", "the differential equation of peaks", second(g)-births*life.Survival(x)*first(g)+births*f(x)*g(x)),
		identity("17", "the density of reigns, as printed, integrates to 1", printedMass-1).
			DueTo(paper.InPaper, fmt.Sprintf("a misprint that is harmless for humans: its second integral has f(z) "+
				"twice. With one, the mass is %.6f", mass)),
		identity("19", "the two forms of the normalising constant agree",
			numeric.Integrate(func(y float64) float64 { return f(y) * p.At(0).CDF(y) }, 0, end)-scale),
		identity("30", "the hypergeometric formula for the integral of survival", worst),
	}
}
