package pearce

import (
	"math"
	"strconv"
	"strings"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/reproductions/paper"
)

// rounded is a printed number, and half a unit of its last digit.
func rounded(printed string) (value, half float64) {
	value, _ = strconv.ParseFloat(printed, 64) // they are constants of ours
	_, decimals, _ := strings.Cut(printed, ".")
	return value, math.Pow10(-len(decimals)) / 2
}

// follows checks that a printed number is f of another, allowing for the rounding of both.
func follows(id, text, published, from string, f func(float64) float64) paper.Claim {
	x, halfX := rounded(from)
	_, half := rounded(published)
	return paper.Number(id, text, published, f(x)).RoundedTo(2*half+math.Abs(f(x+halfX)-f(x-halfX))).
		Analytic().As(paper.Consistency).Remark("Worked out from the printed "+from+".").
		DueTo(paper.InPaper, "It does not follow from the printed "+from)
}

// printedRateClaims follow from the printed λ and its interval.
func printedRateClaims() paper.Claims {
	reciprocal := func(rate float64) float64 { return 1 / rate }
	se := (0.781 - 0.689) / 2 / infer.Wald(0, 1, 0).Upper
	return paper.Claims{
		follows("mean", "Mean years lived beyond 110 (section 2.2)", "1.364", "0.733", reciprocal),
		follows("mean-lower", "Lower end of the mean's 95% interval", "1.280", "0.781", reciprocal),
		follows("mean-upper", "Upper end of the mean's 95% interval", "1.451", "0.689", reciprocal),
		paper.Number("rate-variance", "Variance of the estimate of λ (section 4)", "0.0006", se*se).
			Analytic().As(paper.Consistency).Remark("Worked out from the printed interval."),
	}
}
