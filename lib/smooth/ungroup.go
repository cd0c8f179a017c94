package smooth

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// UngroupOptions steer [Ungroup] and [UngroupCounts].
type UngroupOptions struct {
	LastAge int // the last single age of an open group; 0 means 110
	// Exposure is the person-years at each single age from the first to the last, for [Ungroup], where
	// they are known. Otherwise the groups' exposures are ungrouped first.
	Exposure []float64

	Penalty   float64 // λ; 0 means that the Criterion chooses it
	Criterion Criterion
	Order     int     // of the differences that are penalised; 0 means 2 for rates and 3 for counts
	Level     float64 // the coverage of intervals; 0 means 0.95
}

// Ungroup estimates death rates at single ages from deaths in age groups, by the penalised composite link
// model (Eilers 2007; Rizzi, Gampe and Eilers 2015): a group's deaths are Poisson with mean Σ exposure·rate
// over its ages, and the log rates are smooth. Age 0, if it is a group, lies outside the penalty.
//
// Only the penalty shapes the rates within an open group. Intervals take the exposures as known.
func Ungroup(s surface.Schedule, opts *UngroupOptions) (*Model, error) {
	o := *cmp.Or(opts, &UngroupOptions{})
	if s.Exposure == nil && s.Deaths != nil && o.Exposure != nil {
		s.Exposure = slices.Repeat([]float64{math.NaN()}, len(s.Deaths))
	}
	notes, err := s.Vet()
	if err = cmp.Or(err, s.Check(surface.Counts)); err != nil {
		return nil, err
	}
	exposure, rounds := o.Exposure, 1
	if exposure == nil {
		exposure, err = ungroupExposure(s, o.LastAge)
		if notes = notes.State("exposures ungrouped first, keeping each group's total"); s.Open() {
			rounds = 6 // the rates and the open group's exposures depend on each other
		}
	}
	var m *Model
	for round := 0; round < rounds && err == nil; round++ {
		if round > 0 {
			thinOut(exposure, m.rates(), s.Age[len(s.Age)-1]-s.Age[0])
		}
		m = &Model{Result{Identity: s.Identity, Notes: notes, exposure: exposure}}
		err = m.ungroup(s, s.Deaths, o)
	}
	if err != nil {
		return nil, fmt.Errorf("smooth: ungrouping %v: %w", s, err)
	}
	return m, nil
}

// thinOut shares the exposure from the place open on as in a stable population: it falls from the age before
// by the rates and by a constant growth, which is chosen to keep its total. A smooth curve alone leaves too
// many at the oldest ages.
func thinOut(exposure, rates []float64, open int) {
	total := floats.Sum(exposure[open:])
	if !(exposure[open-1] > 0 && total > 0) {
		return
	}
	excess := func(growth float64) float64 {
		for i := open; i < len(exposure); i++ {
			exposure[i] = exposure[i-1] * math.Exp(-growth-(rates[i-1]+rates[i])/2)
		}
		return math.Log(floats.Sum(exposure[open:]) / total)
	}
	growth := 0.0
	if low, high := excess(-1), excess(5); low > 0 && high < 0 {
		growth = numeric.Root(excess, -1, 5, low, high, 1e-9)
	}
	floats.Scale(math.Exp(-excess(growth)), exposure[open:])
}

func ungroupExposure(s surface.Schedule, lastAge int) ([]float64, error) {
	if i := slices.IndexFunc(s.Exposure, math.IsNaN); i >= 0 {
		return nil, fmt.Errorf("the exposure at age %d is missing; fill it in, or choose other ages", s.Age[i])
	}
	var r Result
	if err := r.ungroup(s, s.Exposure, UngroupOptions{LastAge: lastAge, Order: 3}); err != nil {
		return nil, fmt.Errorf("exposures: %w", err)
	}
	exposure := r.rates()
	for _, g := range groupsOf(s.Age, s.Exposure, len(exposure)) {
		floats.Scale(g.count/max(floats.Sum(exposure[g.from:g.to]), 1e-300), exposure[g.from:g.to])
	}
	return exposure, nil
}

// Counts are deaths or people at single ages, estimated from groups.
type Counts struct{ Result }

// UngroupCounts is [Ungroup] for deaths or people alone, in groups that start at the given ages. The last
// group runs to the options' LastAge. The counts are smooth, so they add up to the total but only nearly to each group's.
func UngroupCounts(ages []int, counts []float64, opts *UngroupOptions) (*Counts, error) {
	o := *cmp.Or(opts, &UngroupOptions{})
	o.Order = cmp.Or(o.Order, 3)
	var c Counts
	_, err := surface.NewPopulation(surface.Identity{}, surface.Grid{Ages: ages}, counts)
	if err == nil {
		err = c.ungroup(surface.Schedule{Age: ages, LastWidth: math.Inf(1)}, counts, o)
	}
	if err != nil {
		return nil, fmt.Errorf("smooth: ungrouping counts: %w", err)
	}
	return &c, nil
}

// Count is the number expected at an age, NaN outside the groups.
func (c *Counts) Count(age int) infer.Estimate { return c.estimate(c.grid.Index(age, 0)) }

// Frame has the columns age, count, lower and upper.
func (c *Counts) Frame() frame.Frame {
	return c.cells("count").Select("age", "count", "lower", "upper")
}

// groupsOf lists the groups whose counts are known, among n single ages.
func groupsOf(ages []int, counts []float64, n int) (groups []group) {
	for i, count := range counts {
		g := group{ages[i] - ages[0], n, count}
		if i+1 < len(ages) {
			g.to = ages[i+1] - ages[0]
		}
		if !math.IsNaN(count) {
			groups = append(groups, g)
		}
	}
	return groups
}

// ungroup fits counts in the groups of s. Without exposures in r, each single age has an exposure of 1.
func (r *Result) ungroup(s surface.Schedule, counts []float64, u UngroupOptions) error {
	o := Options{Method: Whittaker, Penalty: u.Penalty, Criterion: u.Criterion, Order: u.Order, Level: u.Level}
	if err := cmp.Or(o.check(), r.layOut(s, u.LastAge)); err != nil {
		return err
	}
	n := len(r.grid.Ages)
	data := &composite{exposure: r.exposure, expected: make([]float64, n)}
	start, widest, occupied, saturated := make([]float64, n), 0, 0, 0.0
	for _, g := range groupsOf(s.Age, counts, n) {
		if exposure := floats.Sum(r.exposure[g.from:g.to]); exposure > 0 {
			data.groups, widest, saturated = append(data.groups, g), max(widest, g.to-g.from), saturated+poisson.Saturated(g.count)
			copy(start[g.from:], slices.Repeat([]float64{math.Log((g.count + 0.5) / exposure)}, n-g.from))
			if g.count > 0 {
				occupied++
			}
		}
	}
	if occupied <= o.order() {
		return fmt.Errorf("%d groups have counts, and differences of order %d need %d; give more groups, or lower the Order",
			occupied, o.order(), o.order()+1)
	}
	infants := s.Age[0] == 0 && s.Age[1] == 1 && counts[0] > 0 && r.exposure[0] > 0
	t := newTensor(newAxis(n, 0, o, infants), newAxis(1, 0, o, false))
	if last := s.Age[len(s.Age)-1]; s.Open() && last < 85 && r.grid.Ages[n-1]-last > 5 {
		r.Notes = r.Notes.Warn("the open group starts at %d, so the single ages above that are an extrapolation", last)
	}
	p := newProblem(t, data, len(data.groups), max(t.width(), widest), start)
	return r.solve(p, o, "ages ungrouped by the penalised composite link model", saturated)
}

// layOut gives r the single ages of the groups of s, and checks its exposures against them.
func (r *Result) layOut(s surface.Schedule, lastAge int) error {
	const mostAge = 150
	start := s.Age[len(s.Age)-1]
	last, width := cmp.Or(lastAge, max(oldest, start)), math.Inf(1)
	if !s.Open() {
		last, width = start+int(s.Width(len(s.Age)-1))-1, 1
	}
	if last < start || last > mostAge {
		return fmt.Errorf("the last age is %d; choose from %d, where the last group starts, to %d", last, start, mostAge)
	}
	r.grid = surface.Grid{Axis: s.Axis, FirstYear: s.Year, LastYear: s.Year, Ages: surface.Span(s.Age[0], last), LastWidth: width}
	if r.exposure == nil {
		r.exposure = slices.Repeat([]float64{1}, len(r.grid.Ages))
	}
	if len(r.exposure) != len(r.grid.Ages) || slices.ContainsFunc(r.exposure, func(e float64) bool { return !(e >= 0) || math.IsInf(e, 1) }) {
		return fmt.Errorf("the options' Exposure has %d values; give a number of person-years for each age from %d to %d",
			len(r.exposure), s.Age[0], last)
	}
	return nil
}
