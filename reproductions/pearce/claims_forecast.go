package pearce

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// tableA4 is the published probability that someone reaches each age from 120. Table 2 is its even ages.
var tableA4 = []float64{
	1, 1, 1, 1, 0.99938, 0.98324, 0.88777, 0.68112, 0.43703, 0.24813, 0.13223, 0.06739,
	0.03318, 0.01600, 0.00814, 0.00408, 0.00208, 0.00102, 0.00053, 0.00035, 0.00012, 0.00005, 0.00003, 0,
}

const firstTabled = 120

// PublishedProbabilities is Table A-4 as printed, in the columns age and published.
func PublishedProbabilities() frame.Frame {
	b := frame.NewBuilder("age", "published")
	for i, printed := range tableA4 {
		b.Add(float64(firstTabled+i), printed)
	}
	return b.Frame()
}

// rescaled is the forecast under the published posterior, with every path of p multiplied by the one
// factor that gives the published probability at 128.
func rescaled(p *Population) (maximum *lifetimes.Maximum, factor float64, err error) {
	counts, multiplier, err := new(ForecastOptions).arrivals(p)
	if err != nil {
		return nil, 0, err
	}
	totals := condensed(arrivedBy(counts, LastArrival))
	gap := func(logFactor float64) float64 {
		scaled := floats.ScaleTo(make([]float64, len(totals)), math.Exp(logFactor), totals)
		if maximum, err = lifetimes.NewMaximum(PublishedPosterior(), scaled, multiplier); err != nil {
			return math.NaN()
		}
		return maximum.Exceeds(128) - tableA4[128-firstTabled]
	}
	logFactor := numeric.Root(gap, -15, 15, gap(-15), gap(15), 1e-8)
	gap(logFactor)
	return maximum, math.Exp(logFactor), err
}

// matchingRate is the centre that the published posterior would need for paths with these totals to give the
// published probability at 128.
func matchingRate(totals []float64) float64 {
	gap := func(centre float64) float64 {
		maximum, err := lifetimes.NewMaximum(normalPosterior(centre), totals, &lifetimes.MaximumOptions{Multiplier: Multiplier})
		if err != nil {
			return math.NaN()
		}
		return maximum.Exceeds(128) - tableA4[128-firstTabled]
	}
	const low, high = 0.2, 2
	return numeric.Root(gap, low, high, gap(low), gap(high), 1e-6)
}

// aliveAtTheEnd is the probability that someone who is counted at 110-114 by 2080 still lives in 2100, at the
// published rate. Their number is Poisson on each path.
func aliveAtTheEnd(counts *infer.Paths) float64 {
	alive := make([]float64, len(counts.Values[0]))
	for j, year := range counts.Years {
		if year <= LastArrival {
			floats.AddScaled(alive, math.Exp(-publishedRate.Mu*float64(LastYear-year)), counts.Values[j])
		}
	}
	for i, n := range alive {
		alive[i] = -math.Expm1(-n)
	}
	return frame.Mean(alive)
}

// Probabilities is Table A-4, and Table 2 in its even rows: the probability that someone reaches each age.
// Beside the published column are three under the published posterior: simulated by Algorithm 1, exact, and
// rescaled, which is exact with our population scaled to match the paper at 128. The column own_posterior is
// exact under the posterior from the records.
func Probabilities(p *Population, records lifetimes.Records, seed uint64) frame.Frame {
	posterior, err := Posterior(records)
	if err != nil {
		return frame.Failed(err)
	}
	published, errPublished := Forecast(p, PublishedPosterior(), nil)
	own, errOwn := Forecast(p, posterior, nil)
	scaled, factor, errScaled := rescaled(p)
	if err := cmp.Or(errPublished, errOwn, errScaled); err != nil {
		return frame.Failed(err)
	}
	draws := published.Simulate(&lifetimes.SimulateOptions{Draws: paperDraws, Seed: seed})
	b := frame.NewBuilder("age", "published", "simulated", "exact", "rescaled", "own_posterior")
	for i, printed := range tableA4 {
		age := float64(firstTabled + i)
		simulated := float64(floats.Count(func(x float64) bool { return x >= age }, draws)) / paperDraws
		b.Add(firstTabled+i, printed, simulated, published.Exceeds(age), scaled.Exceeds(age), own.Exceeds(age))
	}
	return b.Frame().Noted(own.Notes.State("the column rescaled has %.3f times our population", factor))
}

// effectOfTheLiving is the years that those aged 110-114 in 2020 add to the median of the highest age.
func effectOfTheLiving(split *Population) (float64, error) {
	counts, multiplier, err := new(ForecastOptions).arrivals(split)
	if err != nil {
		return 0, err
	}
	all := arrivedBy(counts, LastArrival)
	later := floats.SubTo(make([]float64, len(all)), all, arrivedBy(counts, FirstYear))
	with, errWith := lifetimes.NewMaximum(PublishedPosterior(), condensed(all), multiplier)
	without, errWithout := lifetimes.NewMaximum(PublishedPosterior(), condensed(later), multiplier)
	if err := cmp.Or(errWith, errWithout); err != nil {
		return 0, err
	}
	return with.Quantile(0.5) - without.Quantile(0.5), nil
}

// ForecastClaims are the paper's claims about the highest age, measured under its published posterior so that
// they need no records. p is the projection under the paper's assumptions, and split one with
// SplitCentenarians.
func ForecastClaims(p, split *Population) (paper.Claims, error) {
	maximum, errMaximum := Forecast(p, PublishedPosterior(), nil)
	change, errLiving := effectOfTheLiving(split)
	_, factor, errScaled := rescaled(p)
	counts, errCounts := p.Aged110(surface.Total)
	if err := cmp.Or(errMaximum, errLiving, errScaled, errCounts); err != nil {
		return nil, err
	}
	totals, stillAlive := p.Totals(), aliveAtTheEnd(counts)
	cause := fmt.Sprintf("The paper's paths are unpublished. Its probability at 128 would follow from %.3f times our people "+
		"aged 110-114, whose median total is %.0f, or from no more people and a λ centred on %.4f in place of %g",
		factor, frame.Median(totals), matchingRate(condensed(totals)), publishedRate.Mu)
	chance := func(id, text, published string, age, unit float64) paper.Claim {
		exact := maximum.Exceeds(age)
		se := math.Hypot(math.Sqrt(exact*(1-exact)/paperDraws), pathError(totals, publishedRate.Mu, age))
		return paper.Number(id, text, published, unit*exact).MonteCarlo(unit*se).DueTo(paper.Unexplained, cause).
			Remark("With the paper's posterior of λ and our projection.")
	}
	holds := func(id, text, published string, age float64, test func(float64) bool) paper.Claim {
		return paper.Statement(id, text, published, fmt.Sprintf("%.5f", maximum.Exceeds(age)), test(maximum.Exceeds(age)))
	}
	claims := paper.Claims{
		holds("record-falls", "The probability that the record falls by 2100 (abstract)", "over 99%", RecordAge,
			func(p float64) bool { return p > 0.99 }),
		chance("reach-126", "The probability that someone reaches 126 (abstract)", "89%", 126, 100),
		chance("reach-128", "The probability that someone reaches 128 (abstract)", "44%", 128, 100),
		chance("reach-130", "The probability that someone reaches 130 (abstract)", "13%", 130, 100),
		holds("likely-125", "Someone is quite likely to reach 125 (section 5)", "quite likely", 125,
			func(p float64) bool { return p > 0.9 }).Remark("We take it to hold above 0.9."),
		holds("unlikely-135", "That someone reaches 135 is extremely unlikely (section 5)", "extremely unlikely", 135,
			func(p float64) bool { return p < 0.01 }).Remark("We take it to hold below 0.01, and it rests on the plateau."),
		paper.Statement("living-omitted", "Leaving out the supercentenarians alive in 2020 changes little (section 5)",
			"no substantial change", fmt.Sprintf("the median highest age moves by %.3f years", change), change < 0.25).
			Remark("Measured by splitting the centenarians of 2020 by age. We take it to hold within a quarter of a year."),
		paper.Statement("time-to-die", "Those who reach 110 by 2080 have roughly time to die before 2100 (section 3.1)",
			"roughly", fmt.Sprintf("one of them is still alive then with probability %.3f", stillAlive), stillAlive < 0.05).
			Remark("We take it to hold below 0.05."),
	}
	for i, printed := range tableA4 {
		age, where := firstTabled+i, []string{"Tables 2 and A-4", "Table A-4"}[i%2]
		claims = append(claims, chance(fmt.Sprint("table-a4-", age), fmt.Sprintf("The probability that someone reaches %d (%s)", age, where),
			fmt.Sprintf("%.5f", printed), float64(age), 1))
	}
	rate := publishedRate.Mu
	formula, integral := 5*rate/-math.Expm1(-5*rate), Multiplier(law.Exponential{Rate: rate})
	return append(claims.On(p.Notes), paper.Statement("equation-5", "For each person aged 110-114, M = 5λ/(1 − exp(−5λ)) "+
		"reached 110 in the five years before (equation 5)", fmt.Sprintf("%.4f at λ = %g", formula, rate),
		fmt.Sprintf("%.4f by quadrature", integral), math.Abs(formula-integral) < 1e-6).Analytic().As(paper.Consistency)), nil
}
