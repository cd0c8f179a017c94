package pearce

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

func inRatio(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s = %v, want %v within %v%%", what, got, want, 100*tolerance)
	}
}

// outputOfR reads a CSV file of results from bayesPop or bayesLife, which the data folder may hold.
// A row's key is its first cells, joined by spaces.
func outputOfR(t *testing.T, folder, name string, keyCells int) map[string][]float64 {
	t.Helper()
	rows := map[string][]float64{}
	_ = fs.WalkDir(os.DirFS(folder), ".", func(path string, _ fs.DirEntry, _ error) error {
		if filepath.Base(path) != name {
			return nil
		}
		text := string(verify.Must(os.ReadFile(filepath.Join(folder, path))))
		for _, cells := range verify.Must(csv.NewReader(strings.NewReader(text)).ReadAll())[1:] {
			key := strings.Join(cells[:keyCells], " ")
			rows[key] = nil
			for _, cell := range cells[keyCells:] {
				rows[key] = append(rows[key], verify.Must(strconv.ParseFloat(cell, 64)))
			}
		}
		return fs.SkipAll
	})
	if len(rows) == 0 {
		t.Skipf("the data folder has no %s", name)
	}
	return rows
}

func keyOfR(country string, sex surface.Sex) string {
	return fmt.Sprint(wpp.Codes()[country], " ", strings.ToUpper(string(sex[:1])))
}

// The values are from an independent implementation.
func TestPopulationMatchesTheReference(t *testing.T) {
	testenv.RealData(t)
	got := verify.Must(medianAged110(verify.Must(ProjectPopulation(&PopulationOptions{Source: UNMedian}))))
	for j, want := range []float64{0, 0, 1330, 1936, 2527, 3053, 3825, 5048, 7164, 8433, 9927, 11839, 13602} {
		if math.Abs(got[j]-want) > 0.51 {
			t.Errorf("%d: %v, want %v", 2020+5*j, got[j], want)
		}
	}
	inRatio(t, "median P within the UN's bounds", infer.Quantiles(verify.Must(ProjectPopulation(nil)).Totals(), 0.5)[0], 72_300, 0.03)
}

// bayesPop adds migration, which is why a single country may be further off than the total.
func TestPopulationMatchesBayesPop(t *testing.T) {
	want := outputOfR(t, testenv.RealData(t), "derived_pop110_median.csv", 2)
	p, total := verify.Must(ProjectPopulation(&PopulationOptions{Source: UNMedian})), 0.0
	for _, country := range p.Countries {
		for _, sex := range surface.Sexes() {
			theirs := frame.Sum(want[keyOfR(country, sex)])
			inRatio(t, keyOfR(country, sex), sinceBaseYear(verify.Must(p.Aged110(sex, country)))[0], theirs, 0.05)
			total += theirs
		}
	}
	inRatio(t, "the total", p.Totals()[0], total, 0.005)
}

func TestPopulationMatchesBayesPopPathByPath(t *testing.T) {
	folder := testenv.RealData(t)
	e0, want := outputOfR(t, folder, "derived_e0_trajectories.csv", 3), outputOfR(t, folder, "derived_pop110_trajectories.csv", 1)
	years := []int{2020, 2025, 2030, 2035, 2040, 2045, 2050, 2055, 2060, 2065, 2070, 2075}
	p := &Population{Countries: PopulationCountries()}
	var projections []*fiveyear.Projection
	for _, country := range p.Countries {
		paths := fiveyear.NewExpectancies(country, meta.Notes{}, years, len(want))
		for _, ofSex := range []*infer.Paths{paths.Female, paths.Male} {
			for i := range len(want) {
				for j, value := range e0[fmt.Sprint(keyOfR(country, ofSex.Sex), " ", i+1)] {
					ofSex.Values[j][i] = value
				}
			}
		}
		people, options := verify.Must(datasets.WPPPopulation(country)), &fiveyear.ProjectOptions{FirstAge: 110}
		projections = append(projections, verify.Must(verify.Must(CountryMortality(country)).Project(people, paths, options)))
	}
	p.projections = many.New(frame.New(frame.Column("country", p.Countries)), projections)
	ratios := p.Totals()
	for i := range ratios {
		ratios[i] /= frame.Sum(want[strconv.Itoa(i+1)])
	}
	// An independent implementation's ratios have the median 0.997 and run from 0.949 to 0.999.
	for i, q := range infer.Quantiles(ratios, 0, 0.5, 1) {
		inRatio(t, "ours over bayesPop's", q, []float64{0.949, 0.997, 0.999}[i], 0.001)
	}
}

func TestHierarchicalModelMatchesBayesLifeAndTheUN(t *testing.T) {
	folder := testenv.RealData(t)
	model := verify.Must(FitLifeExpectancy(0))
	for i, want := range []float64{-0.2929, 0.00463, 0.9610, 0.00572, -0.07436, 0.2862, 2.348} {
		inRatio(t, "a parameter of the gap", verify.Must(model.Gap.Frame().Floats("estimate"))[i], want, 0.001)
	}
	inRatio(t, "the gap's walk", model.Gap.WalkSD, 0.3829, 0.001)

	comparison := CompareWithUN(model, 0)
	if claims := verify.Must(UNComparisonClaims(comparison)); comparison.Nrow() != 13*2*16 || claims[0].Verdict() != paper.Reproduced {
		t.Errorf("%d rows give %v", comparison.Nrow(), claims.Frame())
	}
	p := verify.Must(ProjectPopulation(&PopulationOptions{Source: Hierarchical}))
	if inRatio(t, "median P", infer.Quantiles(p.Totals(), 0.5)[0], 74_217, 0.03); p.Notes.Warnings != nil {
		t.Error(p.Notes.Warnings)
	}

	// A short chain of bayesLife's, with the same fixed scale, has ω = 1.854 and 0.83 of the UN's width.
	inRatio(t, "ω", verify.Must(model.Parameters().Where("parameter", "omega").Value("estimate")), 1.854, 0.01)
	inRatio(t, "the width", frame.Mean(verify.Must(comparison.Floats("width_ratio"))), 0.83, 0.03)

	// Our own smoothed scale is like theirs where data are dense.
	e0 := verify.Must(datasets.WPPExpectancy()).Where("hiv_epidemic", "no").Between("year", 1870, datasets.WPPBaseYear)
	smoothed := verify.Must(doublelogistic.Fit(e0, &doublelogistic.Options{Draws: 8})).Scale()
	for x, y := range outputOfR(t, folder, "loess_sd.csv", 1) {
		if e0 := verify.Must(strconv.ParseFloat(x, 64)); e0 == math.Round(e0) && e0 >= 40 && e0 <= 80 {
			inRatio(t, "the scale at "+x, verify.Must(smoothed.Where("ex", e0).Value("sd")), 1.854*y[0], 0.25)
		}
	}
}

func TestEveryCountryOfTheUNCanBeProjected(t *testing.T) {
	testenv.RealData(t)
	countries := verify.Must(verify.Must(datasets.WPPExpectancy()).Where("sex", "male").Where("year", 2015).Strings("country"))
	for _, country := range countries {
		p, err := ProjectPopulation(&PopulationOptions{Countries: []string{country}, Paths: 20, SplitCentenarians: true})
		if err != nil {
			t.Error(err)
		} else if least := slices.Min(p.Totals()); !(least >= 0) {
			t.Errorf("%s has %v supercentenarians", country, least)
		}
	}
}

func TestPopulationOnStandIns(t *testing.T) {
	testenv.StandIns(t)
	options := PopulationOptions{Countries: []string{"Ireland", "NZL_NP"}, Source: Hierarchical, Paths: 50}
	p := verify.Must(ProjectPopulation(&options))
	alone := verify.Must(ProjectPopulation(&PopulationOptions{Countries: []string{"NZL_NP"}, Source: Hierarchical, Paths: 50}))
	if !slices.Equal(sinceBaseYear(verify.Must(p.Aged110(surface.Total, "NZL_NP"))), alone.Totals()) {
		t.Error("a country's paths depend on the other countries")
	}
	variants := verify.Must(PopulationVariants(&options).Floats("aged_110"))
	if !slices.IsSorted([]float64{variants[2], variants[3], variants[0], variants[4], variants[5]}) {
		t.Errorf("faster gains do not give more people: %v", variants)
	}

	model := verify.Must(FitLifeExpectancy(0))
	comparison := CompareWithUN(model, 0, options.Countries...)
	options.SplitCentenarians = true
	claims := append(verify.Must(PopulationClaims(p, verify.Must(ProjectPopulation(&options)))), verify.Must(UNComparisonClaims(comparison))...)
	if len(claims.Only(paper.NotChecked)) != len(claims) {
		t.Errorf("claims on simulated data were checked: %v", claims)
	}
	for _, figure := range []*chart.Chart{
		PopulationFigure(p), PopulationByCountryFigure(p), UNComparisonFigure(comparison, surface.Male), GainsFigure(model, "IRL"),
	} {
		if _, err := figure.SVG(); err != nil || !figure.Notes().Simulated() {
			t.Errorf("%v is not labelled as simulated, or failed: %v", figure, err)
		}
	}
}

func TestPopulationRefusesBadOptions(t *testing.T) {
	testenv.StandIns(t)
	for want, options := range map[string]PopulationOptions{
		"twice":    {Countries: []string{"GBR_NP", "GBRTENW"}, Source: UNMedian},
		"Atlantis": {Countries: []string{"Atlantis"}},
		"unknown":  {Source: 9},
		"LastYear": {LastYear: 2200},
	} {
		if _, err := ProjectPopulation(&options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkProjectPopulation projects the paper's 13 countries from the UN's files.
func BenchmarkProjectPopulation(b *testing.B) {
	testenv.RealData(b)
	for _, paths := range []int{1000, 10_000} {
		b.Run(fmt.Sprintf("paths=%d", paths), func(b *testing.B) {
			for b.Loop() {
				verify.Must(ProjectPopulation(&PopulationOptions{Paths: paths}))
			}
		})
	}
}
