package lifetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/byage"
)

// SullivanOptions name the columns that [Sullivan] reads.
type SullivanOptions struct {
	Prevalence  string // the share, from 0 to 1, in ill health; "" means "prevalence"
	Respondents string // the effective size of the survey in each group, for intervals; "" means none
}

// Sullivan is healthy life expectancy, Σ(1 − π)·Lx/lx for the prevalence π of ill health (Sullivan 1971).
//
// The prevalences have a row for each age group, written like 65, 65-69 or 85+, and the last holds at
// all higher ages. If they have the columns country, sex or year (or cohort), the table's own rows are used.
//
// The frame has a row for each of those groups, with country, sex, year, age, ex, healthy, unhealthy and
// healthy_share. Given respondents N, se, lower and upper describe healthy, whose variance is
// ΣLx²·π(1 − π)/N over lx²: the survey's error alone, that of mortality being much smaller.
func Sullivan(t *Table, prevalences frame.Table, opts *SullivanOptions) frame.Frame {
	f, err := sullivan(t, prevalences, *cmp.Or(opts, &SullivanOptions{}))
	if err != nil {
		return frame.Failed(fmt.Errorf("lifetable: prevalences: %w", err))
	}
	return f
}

func sullivan(t *Table, prevalences frame.Table, o SullivanOptions) (frame.Frame, error) {
	if t == nil || len(t.Age) == 0 {
		return frame.Frame{}, errors.New("no life table was given to go with them")
	}
	groups, err := ownPrevalences(t, prevalences)
	if err != nil {
		return frame.Frame{}, err
	}
	ill, err := groups.Values(cmp.Or(o.Prevalence, "prevalence"), 0, 1, "a share from 0 to 1, not a percentage")
	respondents := slices.Repeat([]float64{math.NaN()}, len(ill))
	if err == nil && o.Respondents != "" {
		respondents, err = groups.Values(o.Respondents, 1, math.MaxFloat64, "a number of people, at least 1")
	}
	if err != nil {
		return frame.Frame{}, err
	}
	ages := slices.DeleteFunc(slices.Clone(groups.Ages), func(age int) bool { return age < t.Age[0] })
	if groups.Ages[0] < t.Age[0] && !slices.Contains(ages, t.Age[0]) {
		ages = slices.Insert(ages, 0, t.Age[0])
	}
	if i := slices.IndexFunc(ages, func(age int) bool { return !slices.Contains(t.Age, age) }); i >= 0 {
		return frame.Frame{}, fmt.Errorf("a group starts at %d, where none of the life table does; pool it with the one before", ages[i])
	}
	short, err := t.Abridge(ages...)
	if err != nil {
		return frame.Frame{}, err
	}
	b := frame.NewBuilder("age", "ex", "healthy", "unhealthy", "healthy_share", "se", "lower", "upper")
	for i, age := range ages {
		var healthy, variance float64
		for j := i; j < len(ages); j++ {
			g, lived := groups.Group(ages[j]), short.PersonYears[j]/short.Lx[i]
			healthy += lived * (1 - ill[g])
			variance += lived * lived * ill[g] * (1 - ill[g]) / respondents[g]
		}
		e := infer.Wald(healthy, math.Sqrt(variance), 0)
		b.Add(age, short.Ex[i], healthy, short.Ex[i]-healthy, healthy/short.Ex[i], e.SE, e.Lower, e.Upper)
	}
	f := Series{t}.label(slices.Repeat([]int{t.Year}, len(ages)), b.Frame())
	if o.Respondents == "" {
		f = f.Drop("se", "lower", "upper")
	}
	notes, last := groups.Notes.State("Sullivan's method"), groups.Ages[len(groups.Ages)-1]
	if !math.IsInf(groups.End, 1) || last < 75 && last < t.Age[len(t.Age)-1] {
		notes = notes.Warn("the prevalence of the group from %d is taken to hold at all higher ages, which flatters their health", last)
	}
	return f.Noted(notes).Labelled("healthy", "Healthy life expectancy (years)").Labelled("unhealthy", "Years in ill health").
		Labelled("healthy_share", "Share of remaining life in good health"), nil
}

// ownPrevalences picks the rows of t's population and year.
func ownPrevalences(t *Table, prevalences frame.Table) (byage.Table, error) {
	f, err := t.Rows(prevalences)
	if err != nil {
		return byage.Table{}, err
	}
	if axis := t.Axis.String(); t.Year != 0 && f.Has(axis) {
		if f = f.Where(axis, t.Year); f.Err == nil && f.Nrow() == 0 {
			return byage.Table{}, fmt.Errorf("there are none for %s %d; to use another's, keep it with Where and drop the column", axis, t.Year)
		}
	}
	return byage.Read(f)
}
