package lifetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/plausible"
	"github.com/lexis/lexis/lib/meta"
)

// A Life is what a contract's payments depend on: one person of a given age, from [Table.Life], or
// several, from [Joint] or [LastSurvivor].
type Life struct {
	Notes meta.Notes

	alive  []float64 // of one person: the chance of reaching each birthday, up to the open group
	hazard float64   // in the open group
	people []Life
	last   bool // whether it lasts until all the people have died
	err    error
}

// Life is a person on the birthday at which they reach an age. Deaths are spread evenly over each year
// of age, and from birthday to birthday the open group's hazard is 1/ex. If ex is at most ½ there, as
// in a table that ends with qx = 1, nobody sees another birthday.
func (t *Table) Life(age int) Life {
	if t == nil || len(t.Age) == 0 {
		return Life{err: errNoTables}
	}
	if err := checkAge(t.Age, age); err != nil {
		return Life{err: err}
	}
	first, last := slices.Index(t.Age, age), len(t.Age)-1
	if t.Age[last]-age != last-first {
		return Life{err: fmt.Errorf("lifetable: the ages of %v are grouped, and a contract needs single years from %d on", t.Schedule(), age)}
	}
	l := Life{Notes: t.Notes, alive: []float64{1}, hazard: t.lastHazard()}
	for i, q := range t.Qx[first:last] {
		l.alive = append(l.alive, l.alive[i]*(1-q))
	}
	return l
}

// Joint lasts until the first death among independent lives.
func Joint(lives ...Life) Life { return together(lives, false) }

// LastSurvivor lasts until the last death among independent lives.
func LastSurvivor(lives ...Life) Life { return together(lives, true) }

func together(lives []Life, last bool) Life {
	all := Life{people: slices.Clone(lives), last: last}
	for _, l := range lives {
		all.Notes, all.err = all.Notes.With(l.Notes), cmp.Or(all.err, l.check())
	}
	return all
}

func (l Life) check() error {
	if l.err == nil && len(l.alive) == 0 && len(l.people) == 0 {
		return errors.New("lifetable: no life was given; make one with a table's method Life")
	}
	return l.err
}

// survival is the chance that l lasts some years.
func (l Life) survival(years float64) float64 {
	if l.people == nil {
		whole, part := math.Modf(years)
		return (1-part)*l.birthday(int(whole)) + part*l.birthday(int(whole)+1)
	}
	all, some := 1.0, 0.0
	for _, person := range l.people {
		s := person.survival(years)
		all, some = all*s, some+s-some*s
	}
	if l.last {
		return some
	}
	return all
}

func (l Life) birthday(n int) float64 {
	if last := len(l.alive) - 1; n > last {
		return l.alive[last] * math.Exp(-l.hazard*float64(n-last))
	}
	return l.alive[n]
}

// ContractOptions are the terms of an annuity or assurance. By default it is yearly, starts at once
// and is for life.
type ContractOptions struct {
	PerYear   int  // the periods in a year, 12 for monthly; 0 means 1
	Deferred  int  // the years before it starts
	Term      int  // the years that it runs once started; 0 means for life
	Arrears   bool // an annuity pays at the end of each period, not the start
	Endowment bool // an assurance also pays on survival to the end of its term
}

// Annuity is the present value of 1 a year, paid in k parts while l lasts: Σ v^(j/k)·S(j/k)/k, with
// v = 1/(1 + interest) (Dickson, Hardy and Waters 2020). Interest is effective and yearly, such as 0.03.
func (l Life) Annuity(interest float64, opts *ContractOptions) (float64, error) {
	o := *cmp.Or(opts, &ContractOptions{})
	if o.Endowment {
		return math.NaN(), errors.New("lifetable: an annuity has no endowment; that option is for Assurance")
	}
	var value float64
	_, err := l.periods(interest, o, func(start, end moment) {
		if o.Arrears {
			start = end
		}
		value += start.discount * start.survival / float64(max(o.PerYear, 1))
	})
	return unless(err, value)
}

// Assurance is the present value of 1, paid at the end of the period in which l ends:
// Σ v^((j + 1)/k)·(S(j/k) − S((j + 1)/k)).
func (l Life) Assurance(interest float64, opts *ContractOptions) (float64, error) {
	o := *cmp.Or(opts, &ContractOptions{})
	if o.Endowment && o.Term == 0 {
		return math.NaN(), errors.New("lifetable: an endowment is paid at the end of a term; set Term")
	}
	var value float64
	final, err := l.periods(interest, o, func(start, end moment) { value += end.discount * (start.survival - end.survival) })
	if o.Endowment {
		value += final.discount * final.survival
	}
	return unless(err, value)
}

func unless(err error, value float64) (float64, error) {
	if err != nil {
		return math.NaN(), err
	}
	return value, nil
}

// A moment is a time in a contract, known by its discount factor and the chance of lasting until then.
type moment struct{ discount, survival float64 }

// periods visits each period of a contract until it ends or nothing is left to pay, and returns that moment.
func (l Life) periods(interest float64, o ContractOptions, visit func(start, end moment)) (moment, error) {
	const mostYears, negligible = 1000, 1e-15
	switch {
	case l.check() != nil:
		return moment{}, l.check()
	case !plausible.Interest(interest):
		return moment{}, fmt.Errorf("lifetable: the interest is %v; give a yearly fraction, such as 0.03 for 3%%", interest)
	case o.PerYear < 0 || o.PerYear > 366 || o.Deferred < 0 || o.Term < 0:
		return moment{}, fmt.Errorf("lifetable: the terms are %+v; none can be negative, nor PerYear above 366", o)
	}
	k := max(o.PerYear, 1)
	at := func(j int) moment {
		years := float64(o.Deferred) + float64(j)/float64(k)
		return moment{math.Pow(1+interest, -years), l.survival(years)}
	}
	start := at(0)
	enough := negligible * start.discount * start.survival
	for j := 1; j <= mostYears*k; j++ {
		end := at(j)
		visit(start, end)
		if start = end; j == o.Term*k || end.discount*end.survival <= enough {
			return end, nil
		}
	}
	return moment{}, fmt.Errorf("lifetable: at an interest of %v, payments still count after %d years; set a Term, or check the oldest rates",
		interest, mostYears)
}
