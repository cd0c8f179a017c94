package lifetimes

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/lexis/lexis/lib/frame"
)

// Frame has a row for each person, with those columns of [FromFrame] that hold something.
func (r Records) Frame() frame.Frame {
	if r.err != nil {
		return frame.Failed(r.err)
	}
	f := frame.New(frame.Column("age", column(r, func(p Record) float64 { return p.Age })))
	var order []string
	addText := func(name string, get func(Record) string) {
		if values := column(r, get); slices.ContainsFunc(values, func(s string) bool { return s != "" }) {
			f, order = f.With(frame.Column(name, values)), append(order, name)
		}
	}
	addNumber := func(name string, get func(Record) (float64, bool)) {
		used := false
		values := column(r, func(p Record) float64 {
			v, ok := get(p)
			if used = used || ok; !ok {
				return math.NaN()
			}
			return v
		})
		if used {
			f, order = f.With(frame.Column(name, values)), append(order, name)
		}
	}
	addText("id", func(p Record) string { return p.ID })
	addText("country", func(p Record) string { return p.Country })
	addText("sex", func(p Record) string { return string(p.Sex) })
	addNumber("cohort", func(p Record) (float64, bool) { return float64(p.Cohort), p.Cohort != 0 })
	addText("birth", func(p Record) string { return dateText(p.Birth, false) })
	addText("death", func(p Record) string { return dateText(p.Death, p.YearOnly) })
	order = append(order, "age")
	if slices.ContainsFunc(r.People, Record.Censored) {
		f, order = f.With(frame.Column("censored", column(r, Record.Censored))), append(order, "censored")
	}
	addNumber("age_upper", func(p Record) (float64, bool) { return p.Upper, p.Censored() && !p.Alive() })
	for i, n := range []string{"", "2"} {
		addNumber("ltrunc"+n, func(p Record) (float64, bool) { w, ok := p.window(i); return w.From, ok })
		addNumber("rtrunc"+n, func(p Record) (float64, bool) { w, ok := p.window(i); return w.To, ok })
	}
	traits := map[string]string{}
	notes := r.Notes
	for _, p := range r.People {
		maps.Copy(traits, p.Traits)
		if len(p.Windows) > 2 {
			notes = notes.Warn("only the first two windows of a record are shown")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(traits)) {
		if !slices.Contains(ownColumns, name) {
			addText(name, func(p Record) string { return p.Traits[name] })
		}
	}
	return f.Select(order...).Noted(notes)
}

func column[T any](r Records, get func(Record) T) []T {
	values := make([]T, r.Len())
	for i, p := range r.People {
		values[i] = get(p)
	}
	return values
}

func (p Record) window(i int) (Window, bool) {
	if i >= len(p.Windows) {
		return Window{}, false
	}
	return p.Windows[i], true
}

func dateText(date time.Time, yearOnly bool) string {
	switch {
	case date.IsZero():
		return ""
	case yearOnly:
		return date.Format("2006")
	}
	return date.Format(time.DateOnly)
}
