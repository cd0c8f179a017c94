package projection

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/binomial"
	"github.com/lexis/lexis/lib/infer"
)

// WithLuck is [Projection.AtLeast] twice over: the expected number on each path of the rates, and the number
// who in fact live if each cohort's survivors are binomial. Only the second can be set against a count.
func (p *Projection) WithLuck(age int, seed uint64) (expected, actual *infer.Paths, err error) {
	label := fmt.Sprintf("People aged %d and over", age)
	if expected, err = p.paths(label, age, p.opts.LastYear); err != nil {
		return nil, nil, err
	}
	actual = infer.NewPaths(label, expected.Years, p.Len())
	actual.Identity, actual.Notes = p.Identity, expected.Notes.State("each cohort's survivors are binomial")
	err = p.each(func(i int, r *run) (err error) {
		const ownStreams = 0x6c_75_63_6b // "luck"
		rng := infer.Rand(seed^ownStreams, i)
		alive, mean := r.size, r.size // by age at the start, when each cohort was last drawn
		for j := 0; err == nil && j < len(expected.Years); j++ {
			for x := age; x < OldestAge; x++ {
				if cohort := x - j; mean[cohort] > 0 {
					now := r.count(x)
					if j > 0 {
						alive[cohort] = binomial.Survivors(rng, alive[cohort], math.Min(now/mean[cohort], 1))
					}
					mean[cohort] = now
					expected.Values[j][i] += now
					actual.Values[j][i] += alive[cohort]
				}
			}
			expected.Values[j][i] += r.count(OldestAge)
			actual.Values[j][i] += r.count(OldestAge)
			err = r.advance()
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return expected, actual, nil
}
