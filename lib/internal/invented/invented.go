// Package invented makes up populations for the tests and examples of the forecasting models.
package invented

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// LogRate is Gompertz's law, falling by 2% a year at 60 and 1% at 100, with uneven years. Men's rates
// are higher, by a gap that widens and narrows again.
func LogRate(sex surface.Sex, age, year int) float64 {
	x, t := float64(age-60), float64(year-1980)
	eta := -4.7 + 0.1*x - (0.02-0.00025*x)*(t+math.Sin(t*t))
	if sex == surface.Male {
		eta += (1 - x/50) * (0.4 + 0.1*math.Sin(t/2))
	}
	return eta
}

// Population is ages 60-99 in 1980-2019, with Poisson deaths at [LogRate] and the same exposure in
// every cell.
func Population(sex surface.Sex, exposure float64) *surface.Surface {
	g := surface.Grid{FirstYear: 1980, LastYear: 2019, Ages: surface.Span(60, 99)}
	deaths, exposures, rng := make([]float64, g.Size()), make([]float64, g.Size()), infer.Rand(0, len(sex))
	for cell := range deaths {
		rate := math.Exp(LogRate(sex, g.Ages[cell%len(g.Ages)], g.FirstYear+cell/len(g.Ages)))
		deaths[cell], exposures[cell] = distuv.Poisson{Lambda: exposure * rate, Src: rng}.Rand(), exposure
	}
	s, err := surface.New(surface.Identity{Country: "Invented", Sex: sex}, g, deaths, exposures)
	if err != nil {
		return surface.Failed(err)
	}
	return s
}
