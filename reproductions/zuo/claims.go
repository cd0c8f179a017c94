package zuo

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// Our readings of the paper's words.
const (
	strong     = 0.7  // a correlation
	generation = 25.0 // years
	nearlyZero = 0.2  // a correlation
	aboutWhy   = "a tenth of the value, since the paper gives it as approximate"
)

// Claims checks the paper's claims, on its own countries and years.
func Claims() (paper.Claims, error) {
	fs, err := Published(BaseAge, FirstYear, LastYear, Countries()...)
	if err != nil {
		return nil, err
	}
	raw, err := Raw(BaseAge, FirstYear, LastYear, Countries()...)
	if err != nil {
		return nil, err
	}
	return claimsOn(fs, raw)
}

// claimsOn checks the claims on the paper's published and raw fronts.
func claimsOn(fs, raw Fronts) (paper.Claims, error) {
	japan, err := Published(BaseAge, FirstYear, LastYear+1, "JPN")
	if err != nil {
		return nil, err
	}
	examples, err := exampleClaims(fs.In("USA"), japan[0])
	gompertz, gompertzErr := gompertzClaims()
	if err != nil || gompertzErr != nil {
		return nil, cmp.Or(err, gompertzErr)
	}
	notes := fs.set().Notes()
	return slices.Concat(examples, mainClaims(fs), speedClaims(fs).On(notes), tailClaims(raw), slopeClaims(fs).On(notes), gompertz), nil
}

func people(sex surface.Sex) string {
	if sex == surface.Female {
		return "women"
	}
	return "men"
}

// everywhere is the statement that a test holds for every front.
func everywhere(id, text string, fs Fronts, test func(*front.Front) bool) paper.Claim {
	var names []string
	for _, f := range failing(fs, test) {
		names = append(names, f.String())
	}
	n := len(fs) - len(names)
	if len(names) > 4 {
		names = append(names[:4], "others")
	}
	return paper.Statement(id, text, fmt.Sprintf("all %d", len(fs)), fmt.Sprintf("%d of %d", n, len(fs)), n == len(fs)).
		DueTo(paper.Unexplained, "It fails for "+strings.Join(names, ", ")).On(fs.set().Notes())
}

func exampleClaims(usa Fronts, japan *front.Front) (paper.Claims, error) {
	const halfYear = "the paper's ages are half a year low, as they are if each age's cumulative deaths are placed at its middle"
	var claims paper.Claims
	for _, c := range []struct {
		sex                surface.Sex
		a25, a90, newborns string
	}{{surface.Male, "74.1", "91.4", "7.8%"}, {surface.Female, "77.3", "94.5", "8.7%"}} {
		f := usa.Of(c.sex)[0]
		t, err := f.Tables.Year(2000)
		if err != nil {
			return nil, err
		}
		for i, published := range []string{c.a25, c.a90} {
			q := []float64{25, 90}[i]
			exact, shifted := f.Age(q).At(2000), shiftedPercentile(t, BaseAge, q)
			claims = append(claims, paper.Number(fmt.Sprintf("us-a%g-%s", q, c.sex),
				fmt.Sprintf("A%g of US %s in 2000 (introduction)", q, people(c.sex)), published, exact).
				DueTo(paper.InPaper, halfYear).Remark(fmt.Sprintf("That placing gives %.2f", shifted)).On(f.Notes))
		}
		claims = append(claims, paper.Number("us-past-a90-"+string(c.sex),
			fmt.Sprintf("US newborns who pass A90 at the rates of 2000, %s (Methods)", people(c.sex)),
			c.newborns, 100*t.Survival(0, BaseAge)*(1-0.9)).On(f.Notes).As(paper.Input))
	}
	for _, c := range [][2]int{{60, 1960}, {70, 1977}, {80, 2011}} {
		t, err := japan.Tables.Year(c[1])
		if err != nil {
			return nil, err
		}
		claims = append(claims, paper.Number(fmt.Sprintf("japan-past-%d", c[0]),
			fmt.Sprintf("Japanese women who reach %d at the rates of %d (introduction)", c[0], c[1]),
			"about 80%", 100*t.Survival(0, c[0])).Within(8, aboutWhy).On(japan.Notes).As(paper.Input))
	}
	return claims, nil
}

// gompertzClaims checks the paper's formula against the percentiles of a life table with that hazard.
func gompertzClaims() (paper.Claims, error) {
	const mu, b = 0.01, 0.1
	ages := surface.Span(BaseAge, 125)
	rates := make([]float64, len(ages))
	for i := range ages {
		rates[i] = mu * math.Exp(b*(float64(i)+0.5))
	}
	t, err := lifetable.FromRates("", ages, rates, nil)
	if err != nil {
		return nil, err
	}
	f, err := front.New(lifetable.Series{t}, BaseAge, nil)
	if err != nil {
		return nil, err
	}
	from, to := f.Distance(0, 25).Values[0], f.Distance(0, 90).Values[0]
	ratio := mu * (math.Exp(b*to) - math.Exp(b*from)) / b / (math.Log(1-0.25) - math.Log(1-0.90))
	lower, steeper := gompertzWidth(mu/2, b)-gompertzWidth(mu, b), gompertzWidth(mu, 1.2*b)-gompertzWidth(mu, b)
	return paper.Claims{
		paper.Number("gompertz-formula", "Ratio of the two sides of the Gompertz percentile formula, in a life table with that hazard (Methods)",
			"1.00", ratio).Analytic(),
		paper.Statement("gompertz-width", "Gompertz's parameters can widen or narrow the front (Methods)", "either",
			fmt.Sprintf("half the level %+.1f years, a fifth more slope %+.1f", lower, steeper), lower*steeper < 0).Analytic(),
	}.As(paper.Input), nil
}
