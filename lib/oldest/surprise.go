package oldest

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
)

// Surprise tests a fit on the accessions and the whole reigns that came after its data. Under the true
// parameters the sum of n [Process.Residuals] is gamma-distributed. The columns are test, n, the sum and its
// ratio to n at the estimates, and two two-sided p-values: p, with the tail probability averaged over the
// posterior, and p_known, at the estimates. A ratio above 1 means younger successors, or longer reigns.
// A small p rests on few draws, so there are 4,000 by default; its second digit still varies with the seed.
func (m *Model) Surprise(all Succession, opts *ForecastOptions) frame.Frame {
	end := m.Succession.last().End
	o := *cmp.Or(opts, &ForecastOptions{})
	o.Draws = cmp.Or(o.Draws, 4000)
	processes, _, notes, err := m.alone().processes(int(math.Ceil(end)), &o)
	if err = cmp.Or(all.Check(), err); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("test", "n", "sum", "ratio", "p", "p_known")
	test := func(name string, isNew func(Reign) bool, residual func(Process, Succession, int) float64) {
		total := func(p *Process) (n, sum float64) {
			for i, r := range all.Reigns {
				if i > 0 && isNew(r) {
					n, sum = n+1, sum+residual(*p, all, i)
				}
			}
			return n, sum
		}
		n, sum := total(&m.Process)
		twoSided := func(processes ...*Process) float64 {
			if n == 0 {
				return math.NaN()
			}
			above := 0.0
			for _, p := range processes {
				_, sum := total(p)
				above += distuv.Gamma{Alpha: n, Beta: 1}.Survival(sum) / float64(len(processes))
			}
			return 2 * min(above, 1-above)
		}
		b.Add(name, int(n), sum, sum/n, twoSided(processes...), twoSided(&m.Process))
	}
	test("ages of successors", func(r Reign) bool { return r.Start > end }, Process.skipped)
	test("lengths of reigns", func(r Reign) bool { return r.Start >= end && !r.Living }, Process.endured)
	return b.Frame().Noted(all.Notes, notes)
}
