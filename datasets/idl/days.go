package idl

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

// FromDays reads IDL records as the R package longevity lays them out: the age ndays, the dates
// bdate and ddate, gender, and the bounds ltrunc and rtrunc (or ltrunc1 to rtrunc2) in days.
// Days become years at 365.25 to the year, so a death on a birthday may fall just short of it.
func FromDays(t frame.Table, country string) (lifetimes.Records, error) {
	f := frame.From(t)
	people := f.Select("bdate", "ddate", "gender").Rename("birth", "bdate").Rename("death", "ddate").Rename("sex", "gender")
	for _, c := range [][2]string{{"ndays", "age"}, {"ltrunc", "ltrunc"}, {"rtrunc", "rtrunc"},
		{"ltrunc1", "ltrunc"}, {"rtrunc1", "rtrunc"}, {"ltrunc2", "ltrunc2"}, {"rtrunc2", "rtrunc2"}} {
		if !f.Has(c[0]) && c[0] != "ndays" {
			continue
		}
		days, err := f.Floats(c[0])
		if err != nil {
			return lifetimes.Records{}, fmt.Errorf("idl: %w", err)
		}
		for i := range days {
			days[i] /= lifetimes.DaysPerYear
		}
		people = people.With(frame.Column(c[1], days))
	}
	if people.Has("ltrunc2") && people.Has("rtrunc") {
		// The first window may run a day or two into the second, where the 110th birthday is approximate.
		people = people.Derive("rtrunc", func(r frame.Row) float64 {
			if math.IsNaN(r.Float("ltrunc2")) {
				return r.Float("rtrunc")
			}
			return min(r.Float("rtrunc"), r.Float("ltrunc2"))
		})
	}
	return lifetimes.FromFrame(people.Tag("country", country))
}
