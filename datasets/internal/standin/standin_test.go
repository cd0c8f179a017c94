package standin

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/surface"
)

func load(t testing.TB, code string) *Country {
	c, err := Load(code)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestModelsAreCompact(t *testing.T) {
	files, _ := fs.ReadDir(models, "models")
	var bytes int64
	for _, file := range files {
		info, _ := file.Info()
		bytes += info.Size()
		m := load(t, strings.TrimSuffix(file.Name(), ".json")).Female
		if n := len(slices.Concat(slices.Concat(m.Mortality.Values, m.Births.Values, m.Migration.Values)...)) + len(m.Shocks); n > 500 {
			t.Errorf("%s has %d numbers a sex", file.Name(), n)
		}
	}
	if len(files) != 22 || bytes > 500_000 {
		t.Errorf("%d models in %d bytes", len(files), bytes)
	}
}

func TestTheSeedDecides(t *testing.T) {
	c := load(t, "IRL")
	first, again, other := c.Simulate(1).Deaths.male, c.Simulate(1).Deaths.male, c.Simulate(2).Deaths.male
	if !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Error("deaths must repeat with the seed, and only then")
	}
}

// Deaths must scatter about exposure × rate as a Poisson count does, the oldest ages included.
func TestDeathsHavePoissonNoise(t *testing.T) {
	c := load(t, "FRATNP")
	h, rates := c.Simulate(1), c.Female.rates(c.FirstYear, c.LastYear)
	for _, span := range [][2]int{{0, 29}, {30, 89}, {90, 110}} {
		var z []float64
		for i, deaths := range h.Deaths.female {
			if expected := h.Exposures.female[i] * rates[i/ages][i%ages]; i%ages >= span[0] && i%ages <= span[1] && expected > 30 {
				z = append(z, (deaths-expected)/math.Sqrt(expected))
			}
		}
		if mean, sd := stat.MeanStdDev(z, nil); !(math.Abs(mean) < 0.1 && math.Abs(sd-1) < 0.05) {
			t.Errorf("ages %v: residuals have mean %.3f and deviation %.3f", span, mean, sd)
		}
	}
}

func TestFitRecoversTheModelThatMadeTheData(t *testing.T) {
	truth := load(t, "JPN")
	h := truth.Simulate(1)
	s, err := surface.New(surface.Identity{Country: "JPN"}, h.Deaths.grid, h.Deaths.female, h.Exposures.female)
	if err != nil {
		t.Fatal(err)
	}
	fitted, err := Fit(s, s)
	if err != nil {
		t.Fatal(err)
	}
	want, got := truth.Female.rates(truth.FirstYear, truth.LastYear), fitted.Female.rates(truth.FirstYear, truth.LastYear)
	people := fitted.Simulate(2).Population.female
	for year := 10; year < len(want); year += 10 {
		for _, age := range []int{0, 25, 50, 75, 90} {
			rate, count := got[year][age]/want[year][age], people[year*ages+age]/h.Population.female[year*ages+age]
			if !(math.Abs(rate-1) < 0.05 && math.Abs(count-1) < 0.05) {
				t.Errorf("age %d in %d: rate × %.3f, population × %.3f", age, truth.FirstYear+year, rate, count)
			}
		}
	}
}

// Sweden has ten times Germany's years.
func BenchmarkSimulate(b *testing.B) {
	for _, code := range []string{"DEUTNP", "SWE"} {
		c := load(b, code)
		b.Run(fmt.Sprintf("years=%d", c.LastYear-c.FirstYear+1), func(b *testing.B) {
			for b.Loop() {
				c.Simulate(1)
			}
		})
	}
}
