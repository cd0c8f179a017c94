package matsukura

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

const (
	reconstruction = "The paper can be read in several ways, above all as to whether r is simulated from the cohort aged 80 in " +
		"1981 or in 2001. We take 2001; the table sensitivity has other readings, none of which matches all its results"
	readings = "15%, since the forecast is our reconstruction, and other readings of the paper move it by more"
)

// publishedSpans are the paper's life spans in 2050.
var publishedSpans = map[surface.Sex]struct{ mode, mean string }{surface.Female: {"129", "126.9"}, surface.Male: {"120", "121.3"}}

// meanError is the simulation error of the difference between our mean and the paper's, which also
// rests on 1,000 paths.
func meanError(values []float64) float64 {
	return stat.StdDev(values, nil) * math.Sqrt(1/float64(len(values))+1.0/1000)
}

// ratioOfMeans is mean(top)/mean(bottom), with its error as in meanError by the delta method.
func ratioOfMeans(top, bottom []float64) (ratio, se float64) {
	ratio = floats.Sum(top) / floats.Sum(bottom)
	return ratio, meanError(floats.AddScaledTo(make([]float64, len(top)), top, -ratio, bottom)) / frame.Mean(bottom)
}

func forecastClaims(women, men *Study) (paper.Claims, error) {
	var claims paper.Claims
	var counts [][]float64
	un := UN("JPN").Where("year", Horizon)
	for _, s := range []*Study{women, men} {
		paths, err := s.centenarians()
		if err != nil {
			return nil, err
		}
		rates, err := s.rateClaims(paths)
		numbers, numberErr := s.numberClaims(paths, un)
		ages, ageErr := s.ageClaims(paths)
		if err := cmp.Or(err, numberErr, ageErr); err != nil {
			return nil, err
		}
		claims, counts = slices.Concat(claims, rates, numbers, ages), append(counts, paths.At(Horizon))
	}
	total := floats.AddTo(make([]float64, len(counts[0])), counts[0], counts[1])
	ratio, ratioError := ratioOfMeans(counts[0], counts[1])
	// decline is the yearly fall of the forecast rates, in per cent, averaged over ages 0-80.
	decline := func(s *Study) float64 {
		k := s.LeeCarter.K
		return 100 * (k[0] - k[len(k)-1]) / float64(len(k)-1) * frame.Mean(s.LeeCarter.B)
	}
	return append(claims,
		paper.Number("mean-2050", "Mean centenarians in 2050, in millions", "1.39", frame.Mean(total)/1e6).
			MonteCarlo(meanError(total)/1e6).Within(0.15*1.39, readings).DueTo(paper.InReading, reconstruction),
		paper.Number("sex-ratio-2050", "Female centenarians for each male one in 2050", "3.7", ratio).
			MonteCarlo(ratioError).Within(0.15*3.7, readings).DueTo(paper.InReading, reconstruction),
		paper.Statement("faster-for-men", "Below 80, men's mortality is forecast to fall faster than women's", "faster for men",
			fmt.Sprintf("men %.2f%% a year, women %.2f%%", decline(men), decline(women)), decline(men) > decline(women)).
			DueTo(paper.InPaper, "Lee-Carter continues the pace of 1950-2012, when women's rates fell faster"),
	).On(women.Notes, men.Notes), nil
}

func (s *Study) rateClaims(centenarians *infer.Paths) (paper.Claims, error) {
	var err error
	byAge := func(year int, column string) []float64 {
		values, failure := s.rates().Where("year", year).Between("age", splice, projection.OldestAge).Floats(column)
		err = cmp.Or(err, failure)
		return append(make([]float64, splice), values...) // the claims concern ages from 80
	}
	// spread is the upper end of the 95% interval over its lower end, by age.
	spread := func(year int) []float64 {
		upper, lower := byAge(year, "upper95"), byAge(year, "lower95")
		return floats.DivTo(upper, upper, lower)
	}
	early, late, earlySpread, lateSpread := byAge(2015, "mean"), byAge(Horizon, "mean"), spread(2015), spread(Horizon)
	if err != nil {
		return nil, err
	}
	width := floats.SubTo(make([]float64, len(early)), byAge(2015, "upper95"), byAge(2015, "lower95"))
	count := centenarians.Estimate(Horizon)
	countSpread, widestEarly := count.Upper/count.Lower, slices.Max(earlySpread[splice:])
	wellBelow := early[110] < 0.9*0.66 && late[110] < early[110]
	return paper.Claims{
		s.statement("rate-110", "The mean death rate at 110 is clearly below Coale and Guo's 0.66 in 2015, and falls (Figures 6-7)",
			"obviously below 0.66, falling", fmt.Sprintf("%.2f in 2015, %.2f in 2050", early[110], late[110]), wellBelow).
			Remark("We ask for a tenth below").DueTo(paper.InReading, reconstruction),
		s.number("widest-2015", "Age of the widest interval for a death rate in 2015 (Figures 6-7)", "95", "95",
			float64(floats.MaxIdx(width))).
			DueTo(paper.InPaper, "Those aged 95 are the last with an estimated r. Below that age the walk has taken more steps, "+
				"but they act over fewer years of age, so the widest interval lies a little lower"),
		s.statement("uncertain-2050", "Rates above 100 are far less certain in 2050 than any rate from 80 in 2015 (Figures 6-7)",
			"small, then large", fmt.Sprintf("the 95%% interval spans a factor of at most %.2f in 2015, and %.2f at age 105 in 2050",
				widestEarly, lateSpread[105]), lateSpread[105] > widestEarly).
			As(paper.Input).Remark("Any random walk gives this"),
		s.statement("count-less-certain", "The interval of the count widens faster than that of mortality (Figures 8-9)", "faster",
			fmt.Sprintf("a factor of %.1f in 2050, against %.1f for the rate at 100", countSpread, lateSpread[100]),
			countSpread > lateSpread[100]),
	}, nil
}

func (s *Study) numberClaims(centenarians *infer.Paths, un frame.Frame) (paper.Claims, error) {
	projected, err := un.Where("sex", s.Sex).Value("population")
	fixed, fixedErr := s.fixed()
	if err := cmp.Or(err, fixedErr); err != nil {
		return nil, err
	}
	const years = Horizon - Origin - 1
	counts, start := centenarians.At(Horizon), centenarians.At(Origin + 1)[0]
	mean, se, band := frame.Mean(counts), meanError(counts), centenarians.Estimate(Horizon)
	rise := fixed.At(Horizon)[0] / start
	pace := s.number("growth-2050", "Yearly growth of the mean forecast to 2050", "8.4%", "10.7%", growth(start, mean, years)).
		MonteCarlo(100*se/mean/years).Within(15.0/years, "what 15% in 2050 comes to in a year").DueTo(paper.InReading, reconstruction)
	if s.Sex == surface.Female {
		pace = pace.DueTo(paper.InPaper, fmt.Sprintf("The paper's own counts for 2013 and 2050 give %.1f%%", growth(45149, 1.10e6, years)))
	}
	unInBand := s.statement("un-low", "The UN's projection for 2050 lies low within the 95% band (Figures 8-9)", "inside, and low",
		fmt.Sprintf("%.0f, in a band from %.0f to %.0f with mean %.0f", projected, band.Lower, band.Upper, mean),
		band.Covers(projected) && projected < mean)
	return paper.Claims{
		s.number("mean-2050", "Mean centenarians in 2050, in millions (Figures 8-9)", "1.10", "0.29", mean/1e6).
			MonteCarlo(se/1e6).Within(0.15*printed(s.pick("1.10", "0.29")), readings).DueTo(paper.InReading, reconstruction),
		pace, onUN(unInBand, un),
		s.statement("fixed-rates", "With the rates of 2013, centenarians would hardly increase by 2050 (Figure 10)",
			s.pick("a slight rise", "almost constant"), fmt.Sprintf("%.1f times as many", rise), rise < 2).
			Remark("We ask for less than a doubling").
			DueTo(paper.InPaper, "The cohorts that reach 100 by 2050 are far larger, and more of them have already survived to old age"),
	}, nil
}

func (s *Study) ageClaims(centenarians *infer.Paths) (paper.Claims, error) {
	over105, err := s.AtLeast(105)
	over110, err110 := s.AtLeast(110)
	spans, spanErr := s.lifeSpan()
	if err := cmp.Or(err, err110, spanErr); err != nil {
		return nil, err
	}
	share := func(age int, older *infer.Paths, women, men string) paper.Claim {
		ratio, se := ratioOfMeans(older.At(Horizon), centenarians.At(Horizon))
		return s.number(fmt.Sprint("share-", age), fmt.Sprintf("Share of centenarians aged %d and over in 2050 (Figure 11)", age),
			women, men, 100*ratio).MonteCarlo(100*se).Within(0.15*printed(s.pick(women, men)), readings).DueTo(paper.InReading, reconstruction)
	}
	before, _ := ratioOfMeans(over105.At(2015), centenarians.At(2015))
	after, _ := ratioOfMeans(over105.At(Horizon), centenarians.At(Horizon))

	span := spans.At(Horizon)
	modes := make([]float64, 200)
	for i := range modes {
		modes[i] = mode(infer.Resample(infer.Rand(0, i), span))
	}
	_, shares := tally(span)
	beyond := floats.Count(func(age float64) bool { return age >= projection.OldestAge }, span)
	noisyMode := fmt.Sprintf("Another set of paths moves our mode by about %.1f years", frame.SD(modes))
	women, men := publishedSpans[surface.Female], publishedSpans[surface.Male]
	return paper.Claims{
		share(105, over105, "21%", "12%"), share(110, over110, "2.6%", "0.6%"),
		s.statement("older", "Centenarians become much older from 2015 to 2050 (Figure 11)", "much older",
			fmt.Sprintf("%.1f%% are 105 or over, then %.1f%%", 100*before, 100*after), after > 1.5*before).
			Remark("We ask that this share grow by half"),
		s.number("modal-span", "The most probable life span in 2050 (Figure 12)", women.mode, men.mode, mode(span)).
			Remark(noisyMode).DueTo(paper.InReading, reconstruction),
		s.statement("flat-span", "No one life span is much more probable than the others (Figure 12)", "none stands out",
			fmt.Sprintf("the mode has %.0f%% of the paths", 100*slices.Max(shares)), slices.Max(shares) < 0.2).
			Remark("We ask for under a fifth"),
		s.number("mean-span", "Mean life span in 2050 (Figure 12)", women.mean, men.mean, frame.Mean(span)).
			MonteCarlo(meanError(span)).DueTo(paper.InReading, reconstruction),
		s.statement("none-at-144", "No one is alive at 144 in 2050", "none",
			fmt.Sprintf("life span reaches 144 on %d of %d paths", beyond, len(span)), beyond == 0).
			As(paper.Input).Remark("It is the oldest age that the model has"),
	}, nil
}

func mode(values []float64) float64 {
	numbers, shares := tally(values)
	return float64(numbers[floats.MaxIdx(shares)])
}
