package lifetimes

import (
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// Survivors follows the listed people from birthday to birthday, from an age on. It ignores truncation and takes a
// censored age for one at death; [Turnbull] allows for both. The columns are age, entered, deaths, and the share px
// who survive the year, with its 95% Wilson interval from lower to upper.
func (r Records) Survivors(from int) frame.Frame {
	if err := r.Check(); err != nil {
		return frame.Failed(err)
	}
	z := infer.Wald(0, 1, 0).Upper
	b := frame.NewBuilder("age", "entered", "deaths", "px", "lower", "upper")
	from = max(from, 0)
	for age, alive := from, r.Above(float64(from)); alive.Len() > 0; age++ {
		entered := alive.Len()
		alive = alive.Above(float64(age + 1))
		n, p := float64(entered), float64(alive.Len())/float64(entered)
		centre, half := (n*p+z*z/2)/(n+z*z), z*math.Sqrt(n*p*(1-p)+z*z/4)/(n+z*z)
		b.Add(age, entered, entered-alive.Len(), p, max(centre-half, 0), min(centre+half, 1))
	}
	return b.Frame().Noted(r.Notes).Labelled("px", "Share surviving the year")
}
