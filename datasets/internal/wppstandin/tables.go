package wppstandin

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/infer"
)

//go:embed model.json
var fitted []byte

var tables = sync.OnceValue(func() map[string]func() *wpp.Table {
	var m Model
	_ = json.Unmarshal(fitted, &m) // a test reads every table
	all := map[string]func() *wpp.Table{}
	for sex, letter := range []string{"F", "M"} {
		for pattern, build := range m.builders(sex) {
			all[strings.Replace(pattern, "?", letter, 1)] = sync.OnceValue(build)
		}
	}
	return all
})

// Table is the stand-in for one of the UN's files, such as "mxF". It is the same on every call, and
// must not be altered.
func Table(stem string) *wpp.Table { return tables()[stem]() }

func (m *Model) builders(sex int) map[string]func() *wpp.Table {
	population := func(first, last int) func() *wpp.Table {
		ages := Ages("pop")
		return m.table(ages, first, last, func(c Country, i, year int) float64 {
			return math.Exp(c.LogCohort.At(Time(year-ages[i])) + m.LogSurvival(c, sex, ages[i], year) + m.AgeEffect[sex][i])
		})
	}
	forecast := func(score float64) func() *wpp.Table {
		return m.table(nil, BaseYear, LastYear-5, func(c Country, _, year int) float64 {
			steps := float64(year-BaseYear)/5 + 1
			return c.E0[sex].At(Time(year)) + score*math.Exp(m.LogSpread[sex].At(math.Log(steps)))
		})
	}
	rate := func(c Country, i, year int) float64 { return m.rate(c, sex, i, year) }
	return map[string]func() *wpp.Table{
		"mx?":  m.table(Ages("mx"), FirstYear, LastYear-5, rate),
		"pop?": population(FirstYear, BaseYear), "pop?projMed": population(BaseYear+5, LastYear),
		"e0?proj": forecast(0), "e0?proj80l": forecast(-1.2816), "e0?proj80u": forecast(1.2816),
		"e0?proj95l": forecast(-1.96), "e0?proj95u": forecast(1.96),
		"e0?":              func() *wpp.Table { return m.history(sex) },
		"e0?_supplemental": func() *wpp.Table { return &wpp.Table{} },
	}
}

// table returns a function that lays out value for every country, age group and fifth year.
func (m *Model) table(ages []int, first, last int, value func(c Country, i, year int) float64) func() *wpp.Table {
	return func() *wpp.Table {
		t, codes := &wpp.Table{Ages: ages}, wpp.Codes()
		for year := first; year <= last; year += 5 {
			t.Years = append(t.Years, year)
		}
		for _, c := range m.Countries {
			l := wpp.Location{Code: codes[c.HMD], Name: c.HMD, Values: make([][]float64, max(len(ages), 1))}
			for i := range l.Values {
				for _, year := range t.Years {
					l.Values[i] = append(l.Values[i], value(c, i, year))
				}
			}
			t.Locations = append(t.Locations, l)
		}
		return t
	}
}

// history is past life expectancy. The HMD's countries wander about their trends, back to them in the
// last period; the invented ones follow the double-logistic model. Both sexes draw the same numbers.
func (m *Model) history(sex int) *wpp.Table {
	const invented, gapNoise = 60, 0.3
	t := m.table(nil, FirstYear, BaseYear-5, func(c Country, _, year int) float64 { return c.E0[sex].At(Time(year)) })()
	w, male := m.World, float64(sex)
	for i, l := range t.Locations {
		random, e0 := infer.Rand(0, i), l.Values[0]
		for j := range len(e0) - 1 {
			e0[j] += w.Noise.At(0)*random.NormFloat64()/math.Sqrt2 + male*gapNoise*random.NormFloat64()
		}
	}
	for i := range invented {
		random, curve := infer.Rand(1, i), w.Curve
		curve.K *= math.Exp(w.KSpread * random.NormFloat64())
		female, extraGap := min(max(w.Start+w.StartSD*random.NormFloat64(), 25), 72), 0.0
		var e0 []float64
		for range t.Years {
			extraGap += gapNoise * random.NormFloat64()
			e0 = append(e0, female-male*(w.Gap.At(Level(female))+extraGap))
			female += curve.Gain(female) + w.Noise.At(Level(female))*random.NormFloat64()
		}
		name := fmt.Sprintf("Invented %02d", i+1)
		t.Locations = append(t.Locations, wpp.Location{Code: -1 - i, Name: name, Values: [][]float64{e0}})
	}
	return t
}
