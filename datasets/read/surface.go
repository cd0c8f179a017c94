package read

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// Surface reads one population's deaths and exposures, or its rates. If the file has several,
// [Options.Sex] and [Options.Country] choose. Given only qx, it takes mx = −ln(1 − qx) / age_width.
// A group of years stands at its middle year, Lexis triangles are summed, and probabilities by the age reached in the year become rates by completed age.
func Surface(path string, opts *Options) (*surface.Surface, error) {
	f, j, err := onePopulation(path, opts)
	if err != nil {
		return nil, err
	}
	if f.Has("year") && f.Has("cohort") && f.Has("deaths") && (f.Has("exposure") || f.Has("population")) {
		f = sumTriangles(f)
	}
	var way string
	switch {
	case f.Has("deaths") && f.Has("population") && !f.Has("exposure") && !f.Has("mx"):
		way = `it has population but no exposure; if those are mid-year counts, use them by setting Options.Columns to ` +
			`map[string]string{"population": "exposure"}, and if they are of 1 January, give this file twice to read.DeathsAndPopulation`
	case f.Has("age_width") && !f.Has("year") && !f.Has("cohort"):
		way = "it has no column of years; give the year in Options.Year"
	case f.Has("qx") && !f.Has("mx") && (!f.Has("deaths") || !f.Has("exposure")):
		if f = withRates(f); j.agesReached {
			f = atCompletedAges(f)
		}
	}
	if way != "" {
		return nil, fmt.Errorf("read: %s: %s", filepath.Base(path), way)
	} else if f.Has("year") && f.Has("year_width") {
		return surface.FromGroupedYears(f)
	}
	return surface.FromFrame(f)
}

// DeathsAndPopulation makes one population's surface from a file of deaths and a file of people by age,
// as statistical offices publish them. The options serve both, and Measure is not needed.
//
// People are taken to be counted on 1 January, and the exposure of a year is the mean of the counts at its
// start and its end, as in [surface.FromPopulation]. If the file says that they were counted on 31 December,
// they are those of the next 1 January; if from April to October, they are the exposure. The notes say which.
func DeathsAndPopulation(deaths, population string, opts *Options) (*surface.Surface, error) {
	var files [2]frame.Frame
	var j *job
	for k, path := range []string{deaths, population} {
		measure, own := []string{"deaths", "population"}[k], Options{}
		if opts != nil {
			own = *opts
		}
		own.Measure = ""
		var err error
		if files[k], j, err = onePopulation(path, &own); err != nil && strings.Contains(err.Error(), measureOption) {
			own.Measure = measure // only if the file does not say, so that two files in the wrong order are noticed
			files[k], j, err = onePopulation(path, &own)
		}
		if err != nil {
			return nil, err
		}
		if !files[k].Has(measure) {
			return nil, fmt.Errorf("read: %s: it has no %s, but %s; give the file of deaths first, and that of the population second",
				filepath.Base(path), measure, strings.Join(files[k].Names(), ", "))
		}
	}
	died, people := commonAges(files[0], "deaths"), commonAges(files[1], "population")
	switch j.counted {
	case yearEnd:
		people = people.Derive("year", func(r frame.Row) float64 { return r.Float("year") + 1 })
	case midYear:
		return withExposure(died, people)
	}
	return surface.FromPopulation(died, people)
}

// withExposure takes mid-year populations as the exposures of deaths.
func withExposure(deaths, people frame.Frame) (*surface.Surface, error) {
	keys := []string{"year", "age", "age_width"}
	both := deaths.Select(slices.DeleteFunc(deaths.Names(), func(name string) bool { return name == "exposure" })...).
		Join(people.Rename("exposure", "population").Select(append(keys, "exposure")...), keys...)
	if both.Err == nil && both.Nrow() < deaths.Nrow() {
		both.Notes = both.Notes.Warn("%d of the %d counts of deaths have no population of the same year and age group, and are left out",
			deaths.Nrow()-both.Nrow(), deaths.Nrow())
	}
	both.Notes = both.Notes.State("the population is that of mid-year, or of a day from April to October, and is taken as the exposure")
	return surface.FromFrame(both)
}

func onePopulation(path string, opts *Options) (frame.Frame, *job, error) {
	f, j, err := load(path, opts, false)
	if err != nil {
		return f, j, err
	}
	if _, mixed := surface.Identify(f); mixed != nil {
		err = fmt.Errorf("read: %s: it holds several populations; choose one with Options.Sex and Options.Country", filepath.Base(path))
	}
	return f, j, err
}

// withRates adds the rates that probabilities of dying imply. Certain death has no rate.
func withRates(f frame.Frame) frame.Frame {
	f.Notes = f.Notes.State("mx = -ln(1 - qx) / age_width, which holds the hazard constant within each age")
	return f.Derive("mx", func(r frame.Row) float64 {
		if qx, width := r.Float("qx"), r.Float("age_width"); qx < 1 && !math.IsInf(width, 1) {
			return math.Abs(math.Log1p(-qx)) / width
		}
		return math.NaN()
	})
}

// atCompletedAges moves hazards by the age reached in the year, which run on average from x − ½ to x + ½,
// to completed ages: each takes the mean of its own and the next, from age 30 the geometric one, which is
// exact under Gompertz's law. Age 0 starts at birth, so it has all its own and half of the next.
// The last age has no next, and is left out.
func atCompletedAges(f frame.Frame) frame.Frame {
	if widths, _ := f.Floats("age_width"); slices.ContainsFunc(widths, func(w float64) bool { return w != 1 && !math.IsInf(w, 1) }) {
		return f
	}
	axis, hazards := surface.AxisOf(f).String(), map[[2]float64]float64{}
	next := func(r frame.Row) [2]float64 { return [2]float64{r.Float(axis), r.Float("age") + 1} }
	f = f.Derive("mx", func(r frame.Row) float64 {
		hazards[[2]float64{r.Float(axis), r.Float("age")}] = r.Float("mx")
		return r.Float("mx")
	}).Keep(func(r frame.Row) bool { _, ok := hazards[next(r)]; return ok }).Derive("mx", func(r frame.Row) float64 {
		switch age, own, above := r.Float("age"), r.Float("mx"), hazards[next(r)]; {
		case age == 0:
			return own + above/2
		case age >= 30 && own*above > 0:
			return math.Sqrt(own * above)
		default:
			return (own + above) / 2
		}
	})
	f.Notes.Warnings = slices.DeleteFunc(slices.Clone(f.Notes.Warnings), func(w string) bool { return w == agesReached })
	f.Notes = f.Notes.State("the file has ages reached in the year; a completed age takes the mean of the hazards at that age " +
		"and the next, and age 0 all of its own and half of the next")
	return f
}

// sumTriangles adds up the two cohorts that share each age and year. Beside each triangle's deaths D, the
// Kannisto-Thatcher database has the number N who enter it, at their birthday or on 1 January; the
// exposure is then N/2 − D/3 in the lower triangle and N/2 − D/6 in the upper, as in the HMD's protocol.
func sumTriangles(f frame.Frame) frame.Frame {
	squares := f.Select("year", "age").Distinct()
	if squares.Nrow() == f.Nrow() {
		return f
	}
	notes := f.Notes.State("the two Lexis triangles of each age and year are summed")
	if !f.Has("exposure") {
		notes = notes.State("population is taken as the number N entering a triangle, and its exposure as N/2 - deaths/3 " +
			"if it is the lower and N/2 - deaths/6 if the upper")
		f = f.Derive("exposure", func(r frame.Row) float64 {
			if r.Float("cohort") == r.Float("year")-r.Float("age") {
				return r.Float("population")/2 - r.Float("deaths")/3
			}
			return r.Float("population")/2 - r.Float("deaths")/6
		})
	}
	f.Notes = notes
	return summed(f, "deaths", "exposure")
}

// summed keeps the first row of each year and age, with the sums of some columns over all.
func summed(f frame.Frame, columns ...string) frame.Frame {
	square := func(r frame.Row) [2]float64 { return [2]float64{r.Float("year"), r.Float("age")} }
	for _, name := range columns {
		sums := map[[2]float64]float64{}
		f = f.Keep(func(r frame.Row) bool {
			sums[square(r)] += r.Float(name)
			return true
		}).Derive(name, func(r frame.Row) float64 { return sums[square(r)] })
	}
	seen := map[[2]float64]bool{}
	return f.Keep(func(r frame.Row) bool {
		first := !seen[square(r)]
		seen[square(r)] = true
		return first
	})
}

// commonAges leaves out the years without any number, as Eurostat pads its tables with, and pools the oldest
// ages so that the open group starts at one age in all the others.
func commonAges(f frame.Frame, measure string) frame.Frame {
	if !f.Has("year") {
		return f
	}
	filled, lowest, highest := map[float64]bool{}, math.Inf(1), 0.0
	f = f.Keep(func(r frame.Row) bool {
		filled[r.Float("year")] = filled[r.Float("year")] || !math.IsNaN(r.Float(measure))
		return true
	}).Keep(func(r frame.Row) bool {
		if filled[r.Float("year")] && math.IsInf(r.Float("age_width"), 1) {
			lowest, highest = min(lowest, r.Float("age")), max(highest, r.Float("age"))
		}
		return filled[r.Float("year")]
	})
	if lowest >= highest {
		return f
	}
	f.Notes = f.Notes.Warn("the open group of %s starts at ages from %v to %v in different years, so all years are pooled from %[2]v; "+
		"to keep older ages, choose years from read.File's frame and use surface.FromPopulation", measure, lowest, highest)
	return summed(f.Derive("age_width", func(r frame.Row) float64 {
		if r.Float("age") >= lowest {
			return math.Inf(1)
		}
		return r.Float("age_width")
	}).Derive("age", func(r frame.Row) float64 { return min(r.Float("age"), lowest) }), measure)
}
