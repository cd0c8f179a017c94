package lifetimes

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Curve is a distribution of age at death beyond a threshold, estimated without a law.
type Curve struct {
	Notes     meta.Notes
	Threshold float64
	Support   []Window  // where the deaths lie, rising: single ages, or ranges within which the data say no more
	Mass      []float64 // the probability of each
}

// Turnbull is the non-parametric maximum-likelihood estimate under any censoring and truncation
// (Turnbull 1976, with the support of Frydman 1994). It reduces to the Kaplan-Meier estimate when
// there is only right censoring and late entry. Of the options it heeds Threshold.
func Turnbull(records Records, opts *Options) (*Curve, error) {
	return memo.Do("lifetimes.Turnbull", func() (*Curve, error) { return turnbullCurve(records, opts) }, records, opts)
}

func turnbullCurve(records Records, opts *Options) (*Curve, error) {
	s, err := above(records, opts.orDefaults().Threshold)
	if err != nil {
		return nil, err
	}
	c := s.turnbull()
	for j, w := range c.Support {
		c.Support[j] = Window{w.From + s.threshold, w.To + s.threshold}
	}
	return c, nil
}

// A mark is an age, or the instant before or after it.
type mark struct {
	age  float64
	side int
}

func (m mark) compare(other mark) int {
	return cmp.Or(cmp.Compare(m.age, other.age), cmp.Compare(m.side, other.side))
}

// A stretch runs from one mark to another, both included.
type stretch struct{ first, last mark }

// stretches gives the ages at which e may have died, and those at which the death would have been seen.
func (e excess) stretches() (death, seen []stretch) {
	for _, w := range e.windows {
		seen = append(seen, stretch{mark{w.From, 0}, mark{w.To, 0}})
	}
	if e.death == nil {
		return []stretch{{mark{e.age, 0}, mark{e.age, 0}}}, seen
	}
	for _, w := range e.death {
		death = append(death, stretch{mark{w.From, 1}, mark{w.To, 0}})
	}
	return death, seen
}

// innermost finds the only stretches that can carry mass: those where a possible death starts or a
// window has just closed, and the next thing to happen is the reverse.
func innermost(deaths, seen [][]stretch) []stretch {
	type edge struct {
		mark
		closes int // 1 for a right end, so that it sorts after a left end at the same mark
		deaths int // the change in the number of possible deaths
	}
	var edges []edge
	for i := range deaths {
		for _, d := range deaths[i] {
			edges = append(edges, edge{d.first, 0, 1}, edge{d.last, 1, -1})
		}
		for _, w := range seen[i] {
			edges = append(edges, edge{mark{w.first.age, -1}, 1, 0}, edge{mark{w.last.age, 1}, 0, 0})
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(a.compare(b.mark), a.closes-b.closes) })
	var support []stretch
	possible := 0
	for i, e := range edges[:len(edges)-1] {
		if possible += e.deaths; possible > 0 && e.closes == 0 && edges[i+1].closes == 1 {
			support = append(support, stretch{e.mark, edges[i+1].mark})
		}
	}
	return support
}

// runs are sets of support points, one for each person, as ranges of indices with the end excluded.
type runs [][][2]int

func locate(sets [][]stretch, support []stretch) runs {
	found := make(runs, len(sets))
	for i, set := range sets {
		for _, s := range set {
			from := sort.Search(len(support), func(j int) bool { return support[j].first.compare(s.first) >= 0 })
			to := sort.Search(len(support), func(j int) bool { return support[j].last.compare(s.last) > 0 })
			found[i] = append(found[i], [2]int{from, max(from, to)})
		}
	}
	return found
}

// pull sets out[j] to the sum of 1/P(set) over the sets that hold point j, given the mass from each
// point upwards.
func (r runs) pull(tail, out []float64) {
	clear(out)
	for _, set := range r {
		p := 0.0
		for _, run := range set {
			p += tail[run[0]] - tail[run[1]]
		}
		for _, run := range set {
			out[run[0]] += 1 / p
			out[run[1]] -= 1 / p
		}
	}
	floats.CumSum(out, out)
}

// turnbull solves the self-consistency equations, on the scale of excesses.
func (s sample) turnbull() *Curve {
	deaths, seen := make([][]stretch, len(s.people)), make([][]stretch, len(s.people))
	for i, e := range s.people {
		deaths[i], seen[i] = e.stretches()
	}
	support := innermost(deaths, seen)
	died, exposed := locate(deaths, support), locate(seen, support)

	const tolerance, patience = 1e-10, 5000
	m := len(support)
	mass, next := slices.Repeat([]float64{1 / float64(m)}, m), make([]float64, m)
	tail, up, down := make([]float64, m+1), make([]float64, m+1), make([]float64, m+1)
	change := math.Inf(1)
	for step := 0; step < patience && change > tolerance; step++ {
		for j := m - 1; j >= 0; j-- {
			tail[j] = tail[j+1] + mass[j]
		}
		died.pull(tail, up)
		exposed.pull(tail, down)
		for j := range mass {
			next[j] = mass[j] * up[j] / down[j]
		}
		floats.Scale(1/floats.Sum(next), next)
		if floats.HasNaN(next) {
			break
		}
		change = floats.Distance(mass, next, math.Inf(1))
		mass, next = next, mass
	}
	c := &Curve{Notes: s.notes, Threshold: s.threshold, Mass: mass}
	if change > 1e3*tolerance || s.disjoint(died, exposed) {
		c.Notes = c.Notes.Warn("Turnbull's estimate is not settled: too few windows of observation overlap " +
			"to compare every age with the others; raise the threshold, or fit a law")
	}
	for _, st := range support {
		c.Support = append(c.Support, Window{st.first.age, st.last.age})
	}
	return c
}

// disjoint reports whether some age divides the sample so that nobody who died on one side of it
// could have been seen to die on the other. The likelihood then has no unique interior maximum.
func (s sample) disjoint(died, exposed runs) bool {
	points := 0
	for _, set := range died {
		points = max(points, set[len(set)-1][1])
	}
	upwards, downwards := make([]int, points+2), make([]int, points+2)
	for i := range s.people {
		death, seen := died[i], exposed[i]
		upwards[death[0][0]+1]++
		upwards[max(seen[len(seen)-1][1], death[0][0]+1)]--
		downwards[seen[0][0]+1]++
		downwards[max(death[len(death)-1][1], seen[0][0]+1)]--
	}
	for cut := 1; cut < points; cut++ {
		upwards[cut] += upwards[cut-1]
		downwards[cut] += downwards[cut-1]
		if upwards[cut] == 0 || downwards[cut] == 0 {
			return true
		}
	}
	return false
}

// Survival is the probability of reaching an age, given the threshold. Mass in a range counts as
// lying at its upper end.
func (c *Curve) Survival(age float64) float64 {
	return floats.Sum(c.Mass[sort.Search(len(c.Mass), func(j int) bool {
		return c.Support[j].To > age || c.Support[j].From == age
	}):])
}

// Frame has the columns age and survival, the probability of outliving that age: a row for the
// threshold and one for each step.
func (c *Curve) Frame() frame.Frame {
	b := frame.NewBuilder("age", "survival")
	left := make([]float64, len(c.Mass)+1)
	for j := len(c.Mass) - 1; j >= 0; j-- {
		left[j] = left[j+1] + c.Mass[j]
	}
	b.Add(c.Threshold, 1.0)
	for j, w := range c.Support {
		if !math.IsInf(w.To, 1) {
			b.Add(w.To, left[j+1])
		}
	}
	return b.Frame().Noted(c.Notes).Labelled("survival", "Share surviving")
}
