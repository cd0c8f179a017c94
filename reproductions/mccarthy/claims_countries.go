package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// postponing says in how many of the populations that have both cohorts postponement exceeds compression.
func postponing(fs Fits, from, to int) (some, all int) {
	lead := known(fs.each(func(m *cohort.Model) float64 {
		_, compression, postponement := gained(m.Mode(), from, to)
		return postponement - compression
	}))
	return count(lead, func(v float64) bool { return v > 0 }), len(lead)
}

func gmaRises(fs Fits, from, to int) []float64 {
	return known(fs.each(func(m *cohort.Model) float64 { return rise(m.Mode().GMA(), from, to) }))
}

func (s *study) countryClaims() paper.Claims {
	early, earlyAll := postponing(s.fits, 1850, earlier)
	late, lateAll := postponing(s.fits, 1910, 1940)
	unprecedented := known(s.fits.each(func(m *cohort.Model) float64 {
		mode := m.Mode()
		_, _, now := gained(mode, earlier, later)
		var before []float64
		for from := earlier - 50; from >= m.FirstCohort; from -= 10 {
			_, _, then := gained(mode, from, from+50)
			before = append(before, then)
		}
		return now - highest(before)
	}))
	records := count(unprecedented, func(v float64) bool { return v > 0 })
	women, men := median(gmaRises(s.fits.Of(surface.Female), 1850, earlier)),
		median(gmaRises(s.fits.Of(surface.Male), 1850, earlier))
	rises, rapid := gmaRises(s.fits, 1910, later), gmaRises(s.fits, 1910, 1940)
	gains := s.fits.each(func(m *cohort.Model) float64 { return rise(m.Mode().Expectancy(), 1910, later) })
	const wild = "most of our fits extrapolate further than Sweden's, and the shortest series furthest"
	return paper.Claims{
		paper.Statement("fig7-before", "Figure 7: compression dominates before 1900", "dominant",
			fmt.Sprintf("larger in %d of %d populations, cohorts 1850-1900", earlyAll-early, earlyAll), 2*early < earlyAll),
		paper.Statement("fig7-after", "Figure 7: postponement dominates after 1900", "dominant",
			fmt.Sprintf("larger in %d of %d populations, cohorts 1910-1940", late, lateAll), 2*late > lateAll),
		paper.Statement("unprecedented", "Abstract: the postponement of cohorts 1900-1950 has no precedent", "unprecedented",
			fmt.Sprintf("above that of any earlier 50 years in %d of the %d long series", records, len(unprecedented)),
			records == len(unprecedented)),
		paper.Statement("first-episode", "Discussion: the first episode was stronger in women", "stronger",
			fmt.Sprintf("median GMA %+.1f years for women, %+.1f for men, cohorts 1850-1900", women, men), women > men),
		paper.Statement("gma-rapid", "Introduction: the GMA rises rapidly in cohorts 1910-1940", "rapidly",
			fmt.Sprintf("by a median of %.1f years", median(rapid)), median(rapid) > steadyGMA),
		paper.Number("gma-most", "Discussion: the largest rise in the GMA, cohorts 1910-1950 (years)", "as much as 10",
			highest(rises)).
			Because(wild).Remark(fmt.Sprintf("The median is %.1f, and Sweden has %s (women, men)",
			median(rises), listed("%.1f", gmaRises(s.fits.In("SWE"), 1910, later)))),
		paper.Number("e50-most", "Discussion: the largest gain in e50, cohorts 1910-1950 (years)", "as much as 8",
			highest(gains)).
			Because(wild).Remark(fmt.Sprintf("The median is %.1f", median(gains))),
	}
}

func (s *study) recordClaims() paper.Claims {
	cover := RecordCoverage(s.summary.LastSurvivor(), s.oldest, "country").Between("cohorts", 5, math.Inf(1))
	inside, sizes := s.column(cover, "inside"), s.column(cover, "cohorts")
	var hits float64
	for i := range inside {
		hits += inside[i] * sizes[i]
	}
	poor, err := cover.Keep(func(r frame.Row) bool { return r.Float("inside") < 0.8 }).Strings("country")
	s.err = cmp.Or(s.err, err)
	good := len(inside) - len(poor)
	passing := func(fs Fits, first, last int) float64 {
		e, err := cohort.Outlive(fs, Record, &cohort.OutliveOptions{FirstYear: first, LastYear: last})
		if err != nil {
			s.err = err
			return math.NaN()
		}
		return e.Probability(last)
	}
	women := s.fits.Of(surface.Female)
	by2060, high := passing(women, 2022, 2060), passing(s.ranges[1].Fits.Of(surface.Female), 2053, 2071)
	leaders := s.summary.LastSurvivor().Where("cohort", 1920).Sort("-median").Head(1)
	leader, err := surface.Identify(leaders)
	s.err = cmp.Or(s.err, err)
	return append(paper.Claims{
		paper.Statement("fig8-records", "Figure 8: the last survivors' intervals fit the IDL and GRG records",
			"very well in almost all countries",
			fmt.Sprintf("%.0f of %.0f records inside; at least 80%% in %d of %d countries", hits, frame.Sum(sizes), good,
				len(inside)),
			5*good >= 4*len(inside)).On(s.oldest.Notes).
			Remark("Cohorts 1875-1899, in countries with five records or more; we read \"almost all\" as four in five").
			Because("under 80% lie inside in " + strings.Join(poor, ", ") + "; the lists miss some people, and in a small " +
				"country hold only those who passed 110"),
		paper.Statement("records-by-2060", "Discussion: the record is likely to be broken by 2060", "significant potential",
			fmt.Sprintf("probability %.3f that a woman passes %g in 2022-2060", by2060, Record), by2060 > 0.5),
		paper.Statement("records-high-plateau",
			"Results: cohorts of the 1930s and 1940s can break it even with a plateau of 1",
			"significant potential", fmt.Sprintf("probability %.3f that a woman passes %g in 2053-2071", high, Record),
			high > 0.5),
		paper.Statement("japan-leads", "Results: Japanese women are at the forefront", "JPN female",
			fmt.Sprintf("%v has the oldest last survivor of the cohort of 1920", leader),
			leader == surface.Identity{Country: "JPN", Sex: surface.Female}),
	}.On(s.fits.notes()), paper.Number("plateau-probability", "Methods: the yearly chance of dying at a hazard of 2/3",
		"around 0.5",
		-math.Expm1(-Plateau)).Analytic())
}
