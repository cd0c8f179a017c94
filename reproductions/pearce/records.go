package pearce

import (
	"cmp"
	"slices"
	"time"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

const (
	northAmerica   = "North America"
	northernEurope = "Northern Europe"
	southernEurope = "Southern Europe"
	japan          = "Japan"
)

// regions are the paper's grouping of its 13 countries.
var regions = map[string]string{
	"CAN": northAmerica, "USA": northAmerica,
	"BEL": northernEurope, "DEUTNP": northernEurope, "DNK": northernEurope, "FIN": northernEurope,
	"GBRTENW": northernEurope, "NOR": northernEurope, "SWE": northernEurope,
	"AUT": southernEurope, "ESP": southernEurope, "FRATNP": southernEurope,
	"JPN": japan,
}

// Region is the paper's region for a person's country, or "Elsewhere".
func Region(p lifetimes.Record) string { return cmp.Or(regions[p.Country], "Elsewhere") }

// fitAbove110 fits a family to the supercentenarians among the records.
func fitAbove110(family law.Family, records lifetimes.Records) (*lifetimes.Model, error) {
	return lifetimes.Fit(records, family, &lifetimes.Options{Threshold: Threshold})
}

// Counts is Table A-1: the supercentenarians by country, in the columns male, female and total.
func Counts(records lifetimes.Records) frame.Frame {
	records = records.Above(Threshold)
	countries, err := records.Levels("country")
	if err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("country", "male", "female", "total")
	for _, country := range countries {
		male, female, total := countBySex(records.Where("country", country))
		b.Add(country, male, female, total)
	}
	male, female, total := countBySex(records)
	b.Add("all", male, female, total)
	return b.Frame().Noted(records.Notes)
}

func countBySex(records lifetimes.Records) (male, female, total int) {
	return ofSex(records, surface.Male).Len(), ofSex(records, surface.Female).Len(), records.Len()
}

func ofSex(records lifetimes.Records, sex surface.Sex) lifetimes.Records {
	return records.Keep(func(p lifetimes.Record) bool { return p.Sex == sex })
}

// Updates is Table A-2: the supercentenarians by the update of the IDL that added them, in the columns
// update and total. Only the IDL's layout of 2021 says which.
func Updates(records lifetimes.Records) frame.Frame {
	records = records.Above(Threshold).WithTrait("update", func(p lifetimes.Record) string {
		return cmp.Or(p.Traits["update"], "not stated")
	})
	updates, err := records.Levels("update")
	if err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("update", "total")
	for _, update := range updates {
		b.Add(update, records.Where("update", update).Len())
	}
	return b.Frame().Noted(records.Notes)
}

// Quartiles has the quartiles of the supercentenarians' ages at death for each sex, truncation ignored:
// sex, n, q1, median and q3.
func Quartiles(records lifetimes.Records) frame.Frame {
	b := frame.NewBuilder("sex", "n", "q1", "median", "q3")
	for _, sex := range surface.Sexes() {
		var ages []float64
		for _, p := range ofSex(records.Above(Threshold), sex).People {
			ages = append(ages, p.Age)
		}
		if q := infer.Quantiles(ages, 0.25, 0.5, 0.75); ages != nil {
			b.Add(string(sex), len(ages), q[0], q[1], q[2])
		}
	}
	return b.Frame().Noted(records.Notes)
}

// Survivors is [lifetimes.Records.Survivors] from 110.
func Survivors(records lifetimes.Records) frame.Frame { return records.Survivors(Threshold) }

// The variants of [Sensitivity].
const (
	asInPaper     = "as in the paper"
	withoutOldest = "without the oldest person"
	onNewYear     = "undated deaths on 1 January"
	onYearEnd     = "undated deaths on 31 December"
	untruncated   = "truncation ignored"
)

// Sensitivity refits the rate under the paper's checks, and without truncation. The oldest person in
// the IDL is Jeanne Calment, and the undated deaths are those of the USA; without any, their rows are
// left out. The columns are variant, n, estimate, se, lower and upper.
func Sensitivity(records lifetimes.Records) frame.Frame {
	records = records.Above(Threshold)
	oldest := records.Oldest()
	var rows []frame.Frame
	add := func(variant string, r lifetimes.Records, err error) {
		m, errFit := fitAbove110(law.ExponentialFamily(), r)
		if err = cmp.Or(err, errFit); err != nil {
			rows = append(rows, frame.Failed(err))
			return
		}
		rows = append(rows, m.Parameters().Drop("parameter").Tag("n", m.N).Tag("variant", variant))
	}
	add(asInPaper, records, nil)
	add(withoutOldest, records.Keep(func(p lifetimes.Record) bool { return p.Age < oldest }), nil)
	if slices.ContainsFunc(records.People, func(p lifetimes.Record) bool { return p.YearOnly }) {
		early, err := redated(records, time.January, 1)
		add(onNewYear, early, err)
		late, err := redated(records, time.December, 31)
		add(onYearEnd, late, err)
	}
	add(untruncated, records.Untruncated(), nil)
	f := frame.Bind(rows...)
	f.Notes = records.Notes
	return f
}

// redated moves the deaths that are known only by their year to another day of it.
func redated(records lifetimes.Records, month time.Month, day int) (lifetimes.Records, error) {
	windows, err := datasets.IDLWindows()
	if err != nil {
		return records, err
	}
	undated := records.Keep(func(p lifetimes.Record) bool { return p.YearOnly })
	for i, p := range undated.People {
		undated.People[i].Death = time.Date(p.Death.Year(), month, day, 0, 0, 0, 0, time.UTC)
	}
	undated, err = idl.Truncate(undated, windows)
	return lifetimes.Bind(records.Keep(func(p lifetimes.Record) bool { return !p.YearOnly }), undated), err
}
