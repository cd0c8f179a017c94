// Command fit fits the stand-in for the UN's World Population Prospects 2019 by least squares.
//
//	go run ./datasets/internal/wppstandin/fit FOLDER OUTPUT
package main

import (
	"encoding/json"
	"log"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/datasets/internal/wppstandin"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
	"github.com/lexis/lexis/lib/surface"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: fit FOLDER OUTPUT")
	}
	u := &un{folder: os.Args[1], tables: map[string]*wpp.Table{}}
	m := &wppstandin.Model{World: u.world()}
	for _, code := range slices.Sorted(maps.Keys(wpp.Codes())) {
		m.Countries = append(m.Countries, wppstandin.Country{HMD: code})
	}
	for sex := range surface.Sexes() {
		u.mortality(m, sex)
	}
	u.population(m)

	// Four digits are plenty, and a list of numbers goes on one line.
	text := must(json.MarshalIndent(m, "", "\t"))
	text = regexp.MustCompile(`-?\d+\.\d+(e-?\d+)?`).ReplaceAllFunc(text, func(number []byte) []byte {
		return strconv.AppendFloat(nil, must(strconv.ParseFloat(string(number), 64)), 'g', 4, 64)
	})
	text = regexp.MustCompile(`\n\s*([-\d\]])`).ReplaceAll(text, []byte("$1"))
	if err := atomicfile.Write(os.Args[2], append(text, '\n')); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// un is the folder of the UN's files.
type un struct {
	folder string
	tables map[string]*wpp.Table
}

func (u *un) table(prefix string, sex int, suffix string) *wpp.Table {
	name := prefix + "FM"[sex:sex+1] + suffix + ".txt"
	if u.tables[name] == nil {
		file := must(os.Open(filepath.Join(u.folder, name)))
		defer file.Close()
		u.tables[name] = must(wpp.Read(file, name))
	}
	return u.tables[name]
}

// series is the i-th row of a country in the tables with these suffixes, end to end.
func (u *un) series(c wppstandin.Country, prefix string, sex, i int, suffixes ...string) (values []float64) {
	for _, suffix := range suffixes {
		l, ok := u.table(prefix, sex, suffix).Find(strconv.Itoa(wpp.Codes()[c.HMD]))
		if !ok {
			log.Fatalf("the tables lack %s", c.HMD)
		}
		values = append(values, l.Values[i]...)
	}
	return values
}

// points are data for a polynomial.
type points struct{ x, y []float64 }

func (p *points) add(x, y float64) { p.x, p.y = append(p.x, x), append(p.y, y) }

func (p *points) fit(degree int) wppstandin.Polynomial {
	design := mat.NewDense(len(p.x), degree+1, nil)
	design.Apply(func(i, j int, _ float64) float64 { return math.Pow(p.x[i], float64(j)) }, design)
	var coefficients mat.VecDense
	if err := coefficients.SolveVec(design, mat.NewVecDense(len(p.y), p.y)); err != nil {
		log.Fatal(err)
	}
	return coefficients.RawVector().Data
}

// mortality fits each country's trend in e0, and the rates and forecast spread that all share.
func (u *un) mortality(m *wppstandin.Model, sex int) {
	rates := make([]points, len(wppstandin.Ages("mx")))
	var spread points
	for k, c := range m.Countries {
		var trend points
		e0 := u.series(c, "e0", sex, 0, "", "proj")
		for j, e := range e0 {
			trend.add(wppstandin.Time(wppstandin.FirstYear+5*j), e)
		}
		m.Countries[k].E0[sex] = trend.fit(3)
		for i := range rates {
			for j, rate := range u.series(c, "mx", sex, i, "") {
				rates[i].add(wppstandin.Level(e0[j]), math.Log(rate))
			}
		}
		lower := u.series(c, "e0", sex, 0, "proj95l")
		for j, upper := range u.series(c, "e0", sex, 0, "proj95u") {
			spread.add(math.Log(float64(j+1)), math.Log((upper-lower[j])/(2*1.96)))
		}
	}
	for _, p := range rates {
		m.LogRate[sex] = append(m.LogRate[sex], p.fit(2))
	}
	m.LogSpread[sex] = spread.fit(1)
}

// population fits the cohort sizes that the model's survival implies, then the age effects that are left.
func (u *un) population(m *wppstandin.Model) {
	ages := wppstandin.Ages("pop")
	var left [2][][]float64
	for sex := range left {
		left[sex] = make([][]float64, len(ages))
	}
	for k, c := range m.Countries {
		each := func(use func(sex, i int, time, logSize float64)) {
			for sex := range left {
				for i, age := range ages {
					for j, people := range u.series(c, "pop", sex, i, "", "projMed") {
						if year := wppstandin.FirstYear + 5*j; people > 0 {
							use(sex, i, wppstandin.Time(year-age), math.Log(people)-m.LogSurvival(c, sex, age, year))
						}
					}
				}
			}
		}
		var sizes points
		each(func(_, _ int, time, logSize float64) { sizes.add(time, logSize) })
		trend := sizes.fit(4)
		m.Countries[k].LogCohort = trend
		each(func(sex, i int, time, logSize float64) { left[sex][i] = append(left[sex][i], logSize-trend.At(time)) })
	}
	for sex := range left {
		for _, residuals := range left[sex] {
			m.AgeEffect[sex] = append(m.AgeEffect[sex], frame.Mean(residuals))
		}
	}
}

// world averages the countries' curves in the hierarchical model, fitted to women since 1950.
func (u *un) world() (w wppstandin.World) {
	women, men := u.table("e0", 0, ""), u.table("e0", 1, "")
	b := frame.NewBuilder("country", "sex", "year", "ex")
	var names []string
	var starts, logK []float64
	var gap, noise points
	for _, l := range women.Locations {
		male, ok := men.Find(l.Name)
		if !ok || !l.Country() || l.HIVEpidemic() {
			continue
		}
		names, starts = append(names, l.Name), append(starts, l.Values[0][0])
		for j, e0 := range l.Values[0] {
			b.Add(l.Name, string(surface.Female), women.Years[j], e0)
			gap.add(wppstandin.Level(e0), e0-male.Values[0][j])
		}
	}
	model := must(doublelogistic.Fit(b.Frame(), nil))
	for _, name := range names {
		p, n := must(model.CountryParameters(name).Floats("estimate")), float64(len(names))
		for i := range w.Curve.Delta {
			w.Curve.Delta[i] += p[i] / n
		}
		w.Curve.K, w.Curve.Z, logK = w.Curve.K+p[4]/n, w.Curve.Z+p[5]/n, append(logK, math.Log(p[4]))
	}
	sd := must(model.Scale().Floats("sd"))
	for i, e0 := range must(model.Scale().Floats("ex")) {
		noise.add(wppstandin.Level(e0), sd[i])
	}
	w.Start, w.StartSD = stat.MeanStdDev(starts, nil)
	w.KSpread, w.Noise, w.Gap = stat.StdDev(logK, nil), noise.fit(1), gap.fit(2)
	return w
}
