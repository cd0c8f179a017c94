package lifetimes

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/law"
)

// A likelihood is a sample arranged for evaluation. Each person contributes the density of the death,
// or the probability of its range, over the probability of the windows. People who share an age or
// windows share a term, as most do when ages are counted in days.
type likelihood struct {
	threshold float64
	deaths    []tied
	sets      []set
}

type tied struct{ age, count float64 }

// A set is ranges of age whose probability enters the likelihood to a power: positive for censored
// deaths and negative for windows.
type set struct {
	ranges []Window
	power  int
}

func (s sample) likelihood() likelihood {
	l := likelihood{threshold: s.threshold, sets: make([]set, 0, len(s.people))}
	ages, singles := map[float64]int{}, make(map[Window]int, len(s.people))
	add := func(ranges []Window, power int) {
		if len(ranges) == 1 {
			if i, ok := singles[ranges[0]]; ok {
				l.sets[i].power += power
				return
			}
			singles[ranges[0]] = len(l.sets)
		}
		l.sets = append(l.sets, set{ranges, power})
	}
	for _, e := range s.people {
		add(e.windows, -1)
		if e.death != nil {
			add(e.death, 1)
		} else if i, ok := ages[e.age]; ok {
			l.deaths[i].count++
		} else {
			ages[e.age] = len(l.deaths)
			l.deaths = append(l.deaths, tied{e.age, 1})
		}
	}
	return l
}

// coarse is a quick approximation to l, in which terms that agree to within a step are replaced by
// their mean.
func (l likelihood) coarse(step float64) likelihood {
	c := likelihood{threshold: l.threshold}
	ages, singles := map[float64]int{}, map[Window]int{}
	for _, d := range l.deaths {
		i, ok := ages[math.Floor(d.age/step)]
		if !ok {
			i, c.deaths = len(c.deaths), append(c.deaths, tied{})
			ages[math.Floor(d.age/step)] = i
		}
		c.deaths[i].count += d.count
		c.deaths[i].age += (d.age - c.deaths[i].age) * d.count / c.deaths[i].count
	}
	for _, s := range l.sets {
		w := s.ranges[0]
		cell := Window{math.Floor(w.From / step), math.Floor(w.To / step)}
		i, ok := singles[cell]
		if len(s.ranges) > 1 || !ok || c.sets[i].power*s.power <= 0 {
			if len(s.ranges) == 1 {
				singles[cell] = len(c.sets)
			}
			c.sets = append(c.sets, set{slices.Clone(s.ranges), s.power})
			continue
		}
		c.sets[i].power += s.power
		mean, share := &c.sets[i].ranges[0], float64(s.power)/float64(c.sets[i].power)
		*mean = Window{(1-share)*mean.From + share*w.From, (1-share)*mean.To + share*w.To}
	}
	return c
}

// at is the log-likelihood of a law.
func (l likelihood) at(d law.Law) float64 {
	t := newTail(d, l.threshold)
	sum := 0.0
	for _, death := range l.deaths {
		sum += death.count * (math.Log(d.Hazard(l.threshold+death.age)) + t.logSurvival(death.age))
	}
	product := 1.0 // of the shares, whose logarithm is taken only when it nears the limits of a float
	for _, s := range l.sets {
		reach, share := t.probability(s.ranges)
		sum += float64(s.power) * reach
		if s.power < -8 || s.power > 0 || share < 1e-10 {
			sum += float64(s.power) * math.Log(share)
			continue
		}
		for range -s.power {
			product *= share
		}
		if product < 1e-200 {
			sum, product = sum-math.Log(product), 1
		}
	}
	if sum -= math.Log(product); math.IsNaN(sum) || math.IsInf(sum, 1) {
		return math.Inf(-1)
	}
	return sum
}

// A tail is a law seen from a threshold.
type tail struct {
	law             law.Law
	threshold, base float64
}

func newTail(d law.Law, threshold float64) tail { return tail{d, threshold, d.LogSurvival(threshold)} }

// logSurvival is the log probability of living x more years. Everyone dies by an infinite age, even
// under a law whose hazard fades away.
func (t tail) logSurvival(x float64) float64 {
	switch {
	case x == 0:
		return 0
	case x > math.MaxFloat64:
		return math.Inf(-1)
	}
	return t.law.LogSurvival(t.threshold+x) - t.base
}

// probability gives the chance of dying in some ranges as exp(reach)·share, where reach is the log
// probability of living to the first. It stays accurate in narrow ranges and far in the tail.
func (t tail) probability(ranges []Window) (reach, share float64) {
	reach = t.logSurvival(ranges[0].From)
	share = dying(t.logSurvival(ranges[0].To) - reach)
	for _, w := range ranges[1:] {
		if from := t.logSurvival(w.From); !math.IsInf(from, -1) {
			share += math.Exp(from-reach) * dying(t.logSurvival(w.To)-from)
		}
	}
	return reach, share
}

// dying is 1 − exp(logSurvival). Expm1 is slower than Exp, and is needed only near 0.
func dying(logSurvival float64) float64 {
	if logSurvival < -0.5 {
		return 1 - math.Exp(logSurvival)
	}
	return -math.Expm1(logSurvival)
}

// rank is the probability of dying by x, given death within the windows.
func (t tail) rank(x float64, windows []Window) float64 {
	before := within(windows, Window{0, x})
	if before == nil {
		return 0
	}
	_, part := t.probability(before)
	_, whole := t.probability(windows)
	return min(part/whole, 1)
}

// unrank is the inverse of rank.
func (t tail) unrank(u float64, windows []Window) float64 {
	reach, share := t.probability(windows)
	left := u * share
	for i, w := range windows {
		from, inside := t.probability(windows[i : i+1])
		alive := math.Exp(from - reach)
		if left <= alive*inside || i == len(windows)-1 {
			x := law.From(t.law, t.threshold+w.From).Quantile(min(left/alive, inside)) - t.threshold
			return min(max(x, w.From), w.To)
		}
		left -= alive * inside
	}
	return math.NaN()
}
