package doublelogistic_test

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
)

func inventedCurve(country int) doublelogistic.Curve {
	random := infer.Rand(1, country)
	return doublelogistic.Curve{
		Delta: [4]float64{13, 38, 7 + 3*random.NormFloat64(), 18},
		K:     3.5 + 0.7*random.NormFloat64(), Z: 0.4 + 0.2*random.Float64(),
	}
}

func inventedNoise(e0 float64) float64 { return 1.6 - 0.015*e0 }

// inventedWorld simulates 1950–2020 from the model, for the countries C0, C1 and so on.
func inventedWorld(countries int) frame.Frame {
	b := frame.NewBuilder("country", "sex", "year", "ex")
	for c := range countries {
		random, curve, name := infer.Rand(2, c), inventedCurve(c), fmt.Sprint("C", c)
		female, gap := 35+45*random.Float64(), 3+3*random.Float64()
		for year := 1950; year < 2020; year += 5 {
			b.Add(name, "female", year, female)
			b.Add(name, "male", year, female-gap)
			if female += curve.Gain(female) + inventedNoise(female)*random.NormFloat64(); female > 83 {
				gap += 0.4 * random.NormFloat64()
			} else {
				gap = 0.6 + 0.9*gap - 0.07*math.Max(female-75, 0) + distuv.StudentsT{Sigma: 0.25, Nu: 4, Src: random}.Rand()
			}
		}
	}
	return b.Frame()
}

var inventedFit = sync.OnceValue(func() *doublelogistic.Model { return verify.Must(doublelogistic.Fit(inventedWorld(80), nil)) })
