package matsukura

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/regress"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

const laterRelease = "4%, since the HMD has revised its counts of the very old after the paper's download in 2014"

// Claims checks the paper's claims, on Japan and its own years.
func Claims(seed uint64) (paper.Claims, error) {
	japan, err := Load("JPN", Origin, Horizon, &Options{Seed: seed, FirstAge: youngestShown})
	if err != nil {
		return nil, err
	}
	return japan.Claims()
}

// asPublished reports whether the study is of one sex in Japan, over the paper's years.
func (s *Study) asPublished() bool {
	return s.Country == "JPN" && PublishedVariance(s.Sex) > 0 && s.origin == Origin && s.lastYear == Horizon
}

// Claims checks the paper's claims on forecasts of your own, for Japan's women and men over the paper's years.
func (ss Studies) Claims() (paper.Claims, error) {
	if len(ss) != 2 || !ss[0].asPublished() || !ss[1].asPublished() || ss[0].Sex != surface.Female || ss[1].Sex != surface.Male {
		return nil, fmt.Errorf("matsukura: the claims need studies of Japan's women and then its men, from %d to %d", Origin, Horizon)
	}
	women, men := ss[0], ss[1]
	var past, model paper.Claims
	for _, s := range ss {
		counts, err := s.countClaims()
		fits, fitErr := s.modelClaims()
		if err := cmp.Or(err, fitErr); err != nil {
			return nil, err
		}
		past, model = append(past, counts...), append(model, fits...)
	}
	world, err := worldClaims()
	forecast, forecastErr := forecastClaims(women, men)
	records, recordErr := recordClaims()
	if err := cmp.Or(err, forecastErr, recordErr); err != nil {
		return nil, err
	}
	return slices.Concat(past, jointCountClaims(women, men), world, model, arithmeticClaims(), forecast,
		records.As(paper.Input), quotedClaims()), nil
}

// pick is the paper's value for the study's sex.
func (s *Study) pick(women, men string) string {
	if s.Sex == surface.Female {
		return women
	}
	return men
}

// printed is the value of one of the paper's numbers, as the claims quote them.
func printed(published string) float64 {
	value, _ := strconv.ParseFloat(strings.TrimSuffix(published, "%"), 64) // they are constants of ours
	return value
}

// number is a claim about one sex.
func (s *Study) number(id, text, women, men string, measured float64) paper.Claim {
	return paper.Number(id+"-"+string(s.Sex), text+s.pick(": women", ": men"), s.pick(women, men), measured)
}

// statement is a statement about one sex.
func (s *Study) statement(id, text, published, measured string, holds bool) paper.Claim {
	return paper.Statement(id+"-"+string(s.Sex), text+s.pick(": women", ": men"), published, measured, holds)
}

// growth is the steady yearly growth, in per cent, that leads from one count to another.
func growth(from, to float64, years int) float64 {
	return 100 * (math.Pow(to/from, 1/float64(years)) - 1)
}

func (s *Study) countClaims() (paper.Claims, error) {
	p := s.Population
	count := func(year int, women, men string) paper.Claim {
		return s.number(fmt.Sprint("count-", year), fmt.Sprintf("Centenarians in %d (Figure 1)", year),
			women, men, p.AtLeast(100, year)).Within(0.04*printed(s.pick(women, men)), laterRelease).As(paper.Input)
	}
	claims := paper.Claims{count(1950, "81", "30")}
	if s.Sex == surface.Female {
		claims = append(claims, count(1955, "108", ""), count(1956, "117", ""))
	}
	var years, counts, proportions, over105 []float64
	for year := FirstYear; year <= Origin+1; year++ {
		over105 = append(over105, 100*p.AtLeast(105, year)/p.AtLeast(100, year))
		if year >= 1965 {
			years, counts = append(years, float64(year)), append(counts, math.Log(p.AtLeast(100, year)))
			proportions = append(proportions, math.Log(p.AtLeast(100, year)/p.AtLeast(0, year)))
		}
	}
	countLine, errCounts := regress.Line(years, counts, nil)
	proportionLine, errProportions := regress.Line(years, proportions, nil)
	table, errTable := lifetable.New(s.Mortality.Period(2013), nil)
	if err := cmp.Or(errCounts, errProportions, errTable); err != nil {
		return nil, err
	}
	fit := min(countLine.R2, proportionLine.R2)
	return append(claims, count(1964, "123", "25"), count(2013, "45149", "6648"),
		s.statement("exponential", "From 1965 the number and proportion of centenarians grew almost exponentially (Figures 1-2)",
			"almost exponential", fmt.Sprintf("R² of the logarithms on the year at least %.3f", fit), fit > 0.95).
			Remark("We ask for an R² above 0.95"),
		s.number("past-105", "Share of centenarians aged 105 and over, 1950-2013",
			"about 5%", "about 5%", frame.Mean(over105)).
			Within(1, "a point, since the paper gives one round figure for both sexes and all years").
			Remark(fmt.Sprintf("The mean of the years, which range from %.1f%% to %.1f%%", slices.Min(over105), slices.Max(over105))),
		s.number("past-growth", "Yearly growth of centenarians, 1990-2013 (Figure 3)", "14%", "12%",
			growth(p.AtLeast(100, 1990), p.AtLeast(100, 2013), 23)).
			Within(1, "a point, by which compound and continuous rates differ here; the paper does not say which it gives"),
		s.number("e0-2013", "Life expectancy at birth in 2013 (introduction)", "86.6", "80.2", table.Ex[0]).
			Within(0.1, "0.1 years, since the paper quotes the national table and we build our own").As(paper.Input).On(table.Notes),
	).On(p.Notes), nil
}

func jointCountClaims(women, men *Study) paper.Claims {
	both := func(age, year int) float64 {
		return women.Population.AtLeast(age, year) + men.Population.AtLeast(age, year)
	}
	ratio := func(year int) float64 { return women.Population.AtLeast(100, year) / men.Population.AtLeast(100, year) }
	relativeError := func(age int) float64 {
		q := -math.Expm1(-men.Mortality.Rate(age, 2013))
		return 100 * math.Sqrt((1-q)/(men.Population.Count(age, 2013)*q))
	}
	total := growth(both(0, 1990), both(0, 2013), 23)
	since2005, toCensus := growth(both(100, 2005), both(100, 2013), 8), growth(both(100, 2005), both(100, 2010), 5)
	noEnd := fmt.Sprintf("The paper gives no last year. We measure to 2013; up to 2010, the year of its census, it is %.1f%%", toCensus)
	const binomial = "We take n as the count on 1 January. The paper's values are about twice its own formula's, " +
		"as a 95% margin would be"
	return paper.Claims{
		paper.Number("sex-ratio-1950", "Female centenarians for each male one in 1950", "2.7", ratio(1950)).As(paper.Input),
		paper.Number("sex-ratio-2013", "Female centenarians for each male one in 2013", "6.8", ratio(2013)).
			Within(0.04*6.8, laterRelease).As(paper.Input),
		paper.Number("growth-since-2005", "Yearly growth of centenarians from 2005 (introduction)", "12%", since2005).
			DueTo(paper.InReading, noEnd),
		paper.Statement("total-growth", "The whole population hardly grew in 1990-2013 (Figure 3)", "basically zero",
			fmt.Sprintf("%.2f%% a year", total), math.Abs(total) < 0.5).Remark("We ask for less than 0.5% a year"),
		paper.Number("doubling", "Years in which centenarians double, at the pace of 1990-2013", "6",
			23/math.Log2(both(100, 2013)/both(100, 1990))).Within(1, "a year, since the paper's own 12% and 14% give 6.1 and 5.3"),
		paper.Number("error-100", "Relative error of men's probability of dying at 100 in 2013", "5%", relativeError(100)).
			DueTo(paper.InPaper, binomial).On(men.Mortality.Notes),
		paper.Number("error-105", "Relative error of men's probability of dying at 105 in 2013", "22%", relativeError(105)).
			DueTo(paper.InPaper, binomial).On(men.Mortality.Notes),
	}.On(women.Population.Notes)
}

func (s *Study) modelClaims() (paper.Claims, error) {
	fits, err := s.frailty()
	tests, testErr := s.Slopes.Tests()
	if err := cmp.Or(err, testErr); err != nil {
		return nil, err
	}
	const ours = "The paper's estimates come from unpublished manuscripts, and the fit is our reconstruction"
	variance, power, df := fits.held.Estimate("variance"), fits.free.Estimate("power"), float64(tests.Steps-1)
	freeVariance := fits.free.Estimate("variance")
	otherFits := fmt.Sprintf("We pool the cohorts aged 80 in 1950-1980. With P free it is %.3f ± %.3f, and other cohorts move it "+
		"by more than its standard error (table frailty-windows)", freeVariance.Value, freeVariance.SE)
	printedF := tests.F / (tests.F + df) * df / 2
	return paper.Claims{
		s.number("variance", "The variance of frailty σ²", "0.171", "0.083", variance.Value).
			Within(2*variance.SE, "two standard errors, since the paper does not name its cohorts").
			DueTo(paper.InReading, ours).Remark(otherFits),
		s.statement("power", "The power P does not differ significantly from 1", "not rejected", power.String(), power.Covers(1)).
			DueTo(paper.InReading, ours),
		s.number("drift-t", "The t statistic of a drift in r (equation 9)", "0.63", "0.09", tests.T).DueTo(paper.InReading, ours).
			Remark("Equation 9 as printed sums the levels of r; we sum its steps"),
		s.statement("no-drift", "r has no significant drift", "t below about 2", fmt.Sprintf("t = %.2f", tests.T),
			tests.DriftP > 0.05),
		s.number("walk-f", "The F statistic of a random walk in r (equation 10)", "18.2", "17.6", printedF).
			DueTo(paper.InReading, ours).Remark(fmt.Sprintf("As printed, which is R²·(C − 1)/2; the usual form gives %.1f", tests.F)),
		s.statement("walk-fits", "A random walk fits r better than independent values", "F above about 4",
			fmt.Sprintf("F = %.1f as printed", printedF), printedF > 4),
	}.On(s.Slopes.Notes), nil
}
