package kiss

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
)

// Course is Figure 1: the first model's titleholders, the two oldest named, and each model's mean ± one
// standard deviation by approximation (28).
func Course(m *oldest.Model, others ...*oldest.Model) *chart.Chart {
	var fits []frame.Frame
	for _, model := range append([]*oldest.Model{m}, others...) {
		fits = append(fits, agesOver(model, m.Succession))
	}
	return courseChart(m.Succession, fits...)
}

// agesOver is [oldest.Model.Ages] over the years of a succession, with the band of Figure 1 from lower to upper.
func agesOver(m *oldest.Model, s oldest.Succession) frame.Frame {
	first, last := span(s)
	_, end := span(m.Succession)
	return m.Ages(int(first), int(math.Ceil(last))).Tag("fit", fmt.Sprintf("fitted to %d", int(end))).
		Derive("lower", func(r frame.Row) float64 { return r.Float("approximate_mean") - r.Float("approximate_sd") }).
		Derive("upper", func(r frame.Row) float64 { return r.Float("approximate_mean") + r.Float("approximate_sd") })
}

func courseChart(s oldest.Succession, fits ...frame.Frame) *chart.Chart {
	ages := frame.Bind(fits...)
	return chart.Band(ages, "year", "lower", "upper").Add(chart.Lines(ages, "year", "approximate_mean")).By("fit").Add(
		chart.Lines(s.Course(), "year", "age").Grey().Named("observed"),
		chart.Labels(s.Frame().Sort("-end_age").Head(2), "end", "end_age", "name").Grey(),
	).YLabel(s.Course().Label("age")).Title("The oldest person alive")
}

// span is the time of the first death and the end of observation.
func span(s oldest.Succession) (first, last float64) {
	return s.Reigns[0].End, s.Reigns[len(s.Reigns)-1].End
}

// Densities is Figure 2: the density of the oldest age in some years, and the record.
func Densities(m *oldest.Model, years ...int) *chart.Chart {
	record := m.Succession.Record()
	return chart.Lines(m.Densities(years...), "age", "density").By("year").
		Add(chart.VLine(record.EndAge).Dashed().Named(fmt.Sprintf("the record, %.2f", record.EndAge))).
		Title("The oldest age on 1 January")
}

// Jump is Figure 3: titleholders as points of birth and lifespan, and the region that is empty because the
// named holder's successor was no older.
func Jump(s oldest.Succession, name string) *chart.Chart {
	if err := s.Check(); err != nil {
		return chart.Failed(err)
	}
	i := slices.IndexFunc(s.Reigns, func(r oldest.Reign) bool { return r.Name == name })
	if i < 0 || i == len(s.Reigns)-1 {
		return chart.Failed(fmt.Errorf("kiss: no titleholder named %q has a successor; see the succession's frame", name))
	}
	r, next := s.Reigns[i], s.Reigns[i+1]
	pair := lifespans(s).Where("name", r.Name, next.Name)
	return emptyRegion(s, r.End, next.StartAge, r.EndAge).Add(chart.Labels(pair, "born", "end_age", "name").Grey()).
		Title(fmt.Sprintf("%s dies at %.1f, and the oldest age falls to %.1f", name, r.EndAge, next.StartAge))
}

// Nobody is Figure 4: titleholders as points of birth and lifespan, and the region that is empty if
// nobody has reached an age at time t.
func Nobody(s oldest.Succession, t, age float64) *chart.Chart {
	if err := s.Check(); err != nil {
		return chart.Failed(err)
	}
	return emptyRegion(s, t, age, math.Inf(1)).Title(fmt.Sprintf("Is anybody aged %g or more in %g?", age, t))
}

// lifespans has the titleholders who have died, with the time of birth in born.
func lifespans(s oldest.Succession) frame.Frame {
	return s.Frame().Where("living", "false").
		Derive("born", func(r frame.Row) float64 { return r.Float("end") - r.Float("end_age") })
}

// emptyRegion shades those who are alive at time t, aged from low to high.
func emptyRegion(s oldest.Succession, t, low, high float64) *chart.Chart {
	left, right, bottom, top := t-low-14, t-low+6, low-5, low+11
	people := lifespans(s).Between("born", left, right)
	region, line := frame.NewBuilder("born", "lower", "upper"), frame.NewBuilder("born", "age")
	for _, born := range []float64{max(t-high, left), max(t-high, t-top), t - low} {
		region.Add(born, min(t-born, top), top)
	}
	line.Add(t-top, top)
	line.Add(t-bottom, bottom)
	return chart.Band(region.Frame(), "born", "lower", "upper").Grey().Named("nobody").Add(
		chart.Lines(line.Frame(), "born", "age").Named("death at that moment; those above it are still alive"),
		chart.Points(people, "born", "end_age").Named("titleholders"),
	).XRange(left, right).YRange(bottom, top).XLabel("Year of birth").YLabel("Lifespan (years)")
}

// Survival is Figure 5: the survival of those born in a year, under the fit at each entry age. It makes those
// fits itself, with the paper's b; the notebook draws the figure from fits of your own.
func Survival(s oldest.Succession, born float64, entryAges ...float64) *chart.Chart {
	fits, _ := fitEntryAges(s, oldest.Options{}, entryAges...) // an error stays in the set
	return survivalChart(fits, born)
}

func survivalChart(fits many.Set[*oldest.Model], born float64) *chart.Chart {
	curves := many.Frame(fits, func(m *oldest.Model) frame.Frame {
		b, t := frame.NewBuilder("entry", "age", "survival"), trend(m)
		for age := t.EntryAge; age <= 125; age++ {
			b.Add(fmt.Sprintf("entry age %g", t.EntryAge), age, t.Law(born+t.EntryAge).Survival(age))
		}
		return b.Frame().Noted(m.Succession.Notes)
	})
	return chart.Lines(curves.Drop("entry_age"), "age", "survival").By("entry").
		YLabel("Probability of survival from the entry age").
		Title(fmt.Sprintf("The fitted lifespans of those born in %g", born))
}

// Reigns sets the observed reigns beside their density in the homogeneous population that matches the
// middle of the succession.
func Reigns(m *oldest.Model) *chart.Chart {
	first, last := span(m.Succession)
	age, _ := m.Process.At((first + last) / 2).Moments()
	reigns := m.Succession.Frame().Where("living", "false").Between("reign", 0, math.Inf(1))
	return chart.Histogram(reigns, "reign").Grey().Named("observed").
		Add(chart.Curve(m.Process.Frozen((first+last)/2, age).ReignDensity(), 0, 10).Named("formula (17)")).
		YLabel("Probability density (per year)").Title("How long the title is held")
}

// Outlook draws a forecast of the oldest age over the titleholders from a year on.
func Outlook(forecast *infer.Paths, s oldest.Succession, from float64) *chart.Chart {
	return chart.Fan(forecast).
		Add(chart.Lines(s.Course().Between("year", from, math.Inf(1)), "year", "age").Grey().Named("observed")).
		Title("The oldest person alive: observed and forecast")
}

// ProfileChart draws the profile likelihood in the rate of ageing from 0.04 to 1, for each entry age. It makes
// those fits itself; the notebook draws the figure from fits of your own.
func ProfileChart(s oldest.Succession, entryAges ...float64) *chart.Chart {
	z := infer.Wald(0, 1, 0).Upper
	return chart.Lines(profile(s, entryAges...), "b", "deviance").By("entry").
		Add(chart.HLine(z*z).Dashed().Named("rejected at 5% above this line"), chart.VLine(Ageing).Named("the paper's b")).
		LogX().XLabel("Rate of ageing, b (per year)").YLabel("Twice the fall in log-likelihood").
		Title(fmt.Sprintf("Profile likelihood; the paper fixes b = %g", Ageing))
}

// Record contrasts the probability that the record has fallen with the probability, at the estimates, that
// the oldest person of one day is above it. Beside them is the distribution of the year of the fall.
func Record(m *oldest.Model, fall *oldest.Fall) *chart.Chart {
	holder := m.Succession.Reigns[len(m.Succession.Reigns)-1]
	years := fall.Frame().Derive("exceeds", func(r frame.Row) float64 {
		t := r.Float("year") + 1
		age := holder.EndAge + t - holder.End // of the last known holder; nobody can be older
		nobody := m.Process.After(t, age).CDF(fall.Age)
		if holder.Living && age > fall.Age {
			nobody *= 1 - law.From(m.Process.Lifespan(t-age+m.Process.EntryAge), holder.EndAge).Survival(age)
		}
		return 1 - nobody
	})
	return chart.Grid(2,
		chart.Band(years, "year", "lower", "upper").Add(chart.Lines(years, "year", "probability")).
			Named("somebody has passed it").
			Add(chart.Lines(years, "year", "exceeds").Named("the oldest person is past it")).
			YLabel("Probability at the end of the year").Title(fmt.Sprintf("Age %.2f", fall.Age)),
		chart.Bars(years, "year", "in_year").Grey().YLabel("Probability").Title("The year in which it is first passed"))
}
