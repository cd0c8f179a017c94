package many_test

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// four are two countries' sexes. The men share a warning, and Sweden's women have one of their own.
func four() many.Set[*surface.Surface] {
	var all []*surface.Surface
	for _, country := range []string{"JPN", "SWE"} {
		for _, sex := range surface.Sexes() {
			s := verify.Must(surface.FromFrame(regions().Where("region", "North").Tag("sex", sex).Tag("country", country)))
			s.Notes = meta.From(meta.Source{Name: country, Simulated: true})
			if sex == surface.Male {
				s.Notes = s.Notes.Warn("%v has few deaths", s.Identity)
			} else if country == "SWE" {
				s.Notes = s.Notes.Warn("a year is missing")
			}
			all = append(all, s)
		}
	}
	return many.Of(all...)
}

func TestWarningsLeaveWithTheirRows(t *testing.T) {
	var frames []frame.Frame
	for _, s := range four().Values() {
		frames = append(frames, s.Frame())
	}
	const men, sweden = "each of JPN male, SWE male has few deaths", "SWE female: a year is missing"
	for _, f := range []frame.Frame{four().Frame(), frame.Bind(frames...)} {
		renamed := f.With(frame.Column("country", slices.Repeat([]string{"Here"}, f.Nrow())))
		for name, c := range map[string]struct {
			f    frame.Frame
			want []string
		}{
			"all":        {f, []string{men, sweden}},
			"one age":    {f.Where("age", 80), []string{men, sweden}},
			"women":      {f.Where("sex", "female"), []string{sweden}},
			"Japan":      {f.Where("country", "JPN"), []string{"JPN male has few deaths"}},
			"first rows": {f.Head(2), nil},
			"a group":    {verify.Must(f.Groups("sex"))[1], []string{men}},
			"pooled":     {f.Summarise("deaths", frame.Sum, "age").Where("age", 80), []string{men, sweden}},
			"relabelled": {renamed.Where("age", 80), []string{men, sweden}},
		} {
			if !slices.Equal(c.f.Notes.Warnings, c.want) {
				t.Errorf("%s: the warnings are %q, want %q", name, c.f.Notes.Warnings, c.want)
			}
		}
	}
}

func TestBareNumbersKeepTheirSources(t *testing.T) {
	f := many.Each(four().Where("country", "SWE"), func(s *surface.Surface) float64 { return s.Rate(80, 2020) }).Frame()
	if !f.Notes.Simulated() || len(f.Notes.Sources) != 1 || len(f.Notes.Warnings) != 2 {
		t.Errorf("the notes are %+v", f.Notes)
	}
}

func TestFailuresAreNamedOrPassedOver(t *testing.T) {
	tooFew := errors.New("too few years")
	step := func(s *surface.Surface) (int, error) {
		if s.Country == "SWE" {
			return 0, tooFew
		}
		return 1, nil
	}
	if _, err := many.Map(four(), step); !errors.Is(err, tooFew) || err.Error() != "SWE female: too few years" {
		t.Errorf("the error is %v", err)
	}
	f := verify.Must(many.Map(four().SkipFailures(), step)).Frame()
	if f.Nrow() != 2 || !slices.Contains(f.Notes.Warnings, "SWE female, SWE male: left out: too few years") {
		t.Errorf("passing over gave\n%v", f)
	}
	if got := f.Where("sex", "female").Notes.Warnings; !slices.Equal(got, []string{"SWE female: left out: too few years"}) {
		t.Errorf("the women's warnings are %q", got)
	}
	if _, err := many.Map(four().Where("country", "SWE").SkipFailures(), step); !errors.Is(err, tooFew) {
		t.Errorf("when all fail, the error is %v", err)
	}
}

func TestCombinePairsByKey(t *testing.T) {
	pairs := verify.Must(many.Combine(four(), many.Over("country", "SWE", "USA"), func(s *surface.Surface, c string) (bool, error) {
		return s.Country == c, nil
	}))
	if !slices.Equal(pairs.Values(), []bool{true, true}) ||
		!slices.Contains(pairs.Notes().Warnings, "JPN female, JPN male, USA: left out: the other set lacks it") {
		t.Errorf("the pairs are %v, with %q", pairs.Values(), pairs.Notes().Warnings)
	}
}

func TestMistakesAreExplained(t *testing.T) {
	s := four().Values()[0]
	_, ambiguous := four().Get("JPN")
	for want, err := range map[string]error{
		"the set has JPN, SWE":        four().Where("country", "FRA").Err(),
		"the keys are country, sex":   four().Where("region", "North").Frame().Err,
		"stands twice":                many.Of(s, s).Err(),
		"name the columns to split":   many.Split(regions()).Err(),
		"one value for each":          ambiguous,
		"no populations":              many.Set[int]{}.Frame().Err,
		"2 keys for 1 values":         many.New(regions().Head(2), []int{1}).Err(),
		"age is also a key":           many.Frame(many.Over("age", 80), func(int) frame.Frame { return s.Frame() }).Err,
		"say how to make one":         many.Each(many.Over("n", 1), func(int) []int { return nil }).Frame().Err,
		`JPN female: frame: there is`: many.Frame(four(), func(s *surface.Surface) frame.Frame { return s.Frame().Select("x") }).Err,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestDropLetsTheSexesPair(t *testing.T) {
	men, women := four().Where("sex", "male").Drop("sex"), four().Where("sex", "female").Drop("sex")
	couples := verify.Must(many.Combine(men, women, func(he, she *surface.Surface) (string, error) {
		return he.Identity.String() + ", " + she.Identity.String(), nil
	}))
	if got := couples.Values(); !slices.Equal(got, []string{"JPN male, JPN female", "SWE male, SWE female"}) {
		t.Errorf("the couples are %q", got)
	}
	if four().Drop("sex").Err() == nil || men.Drop("country").Err() == nil {
		t.Error("a key that is needed was dropped")
	}
}

func TestWarningsThatDifferInOneNumberGiveItsRange(t *testing.T) {
	fits := many.Each(many.Over("n", 8, 9, 10, 11, 12), func(n int) frame.Frame {
		return regions().Noted(meta.Notes{}.Warn("the variance is %.1f times too high", float64(n)))
	})
	for want, s := range map[string]many.Set[frame.Frame]{
		"n 8, n 9, n 10, n 11 and 1 more: the variance is 8.0 to 12.0 times too high": fits,
		"the variance is 9.0 times too high":                                          fits.Where("n", 9),
	} {
		if got := s.Frame().Notes.Warnings; !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func BenchmarkMapAndStack(b *testing.B) {
	table := regions()
	for _, n := range []int{100, 1000} {
		set := many.Over("id", surface.Span(1, n)...)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				if err := many.Each(set, func(int) frame.Frame { return table }).Frame().Err; err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
