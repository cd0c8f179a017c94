package gapc

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/surface"
)

// A Loading is a known function of age, given all the ages fitted. The age of a group wider than one
// year is the mean of its single ages.
type Loading func(age float64, ages []float64) float64

// One is the loading 1.
func One(float64, []float64) float64 { return 1 }

// Centred is the loading x − x̄.
func Centred(age float64, ages []float64) float64 { return age - stat.Mean(ages, nil) }

// A Structure is the terms of a model. Its identifying constraints are worked out from them: with an
// a(x), each Σk = 0; an estimated b sums to 1 and is orthogonal to the other loadings; and Σγ, Σcγ,
// Σc²γ, … are 0 for as many powers of the cohort c as the other terms could take up.
type Structure struct {
	Name      string
	Static    bool      // include a(x)
	Period    []Loading // a period index for each
	Estimated int       // the number of further period terms whose b(x) is estimated
	Cohort    Loading   // b₀(x); nil for no cohort effect

	// NoCohortTrend holds Σcγ at 0 even where that restricts the fit.
	NoCohortTrend bool
}

// Fit is the function [Fit] in the shape that many.MapWith and backtest.Entrant take.
func (st Structure) Fit(s *surface.Surface, opts *Options) (*Model, error) { return Fit(s, st, opts) }

// String is the name.
func (st Structure) String() string { return cmp.Or(st.Name, "custom model") }

// CBD is k₁ + (x − x̄)·k₂ (Cairns, Blake and Dowd 2006), for ages from about 50.
func CBD() Structure { return Structure{Name: "CBD", Period: []Loading{One, Centred}} }

// APC is a + k + γ.
func APC() Structure {
	return Structure{Name: "APC", Static: true, Period: []Loading{One}, Cohort: One}
}

// M6 is [CBD] + γ (Cairns et al. 2009).
func M6() Structure { return Structure{Name: "M6", Period: CBD().Period, Cohort: One} }

// M7 is [M6] + ((x − x̄)² − σ²)·k₃, σ² being the mean of (x − x̄)².
func M7() Structure {
	curved := func(age float64, ages []float64) float64 {
		mean, variance := stat.PopMeanVariance(ages, nil)
		return (age-mean)*(age-mean) - variance
	}
	return Structure{Name: "M7", Period: []Loading{One, Centred, curved}, Cohort: One}
}

// M8 is [CBD] + (fade − x)·γ: a cohort effect that is gone at the age fade, such as 110.
func M8(fade float64) Structure {
	return Structure{Name: "M8", Period: CBD().Period, Cohort: func(age float64, _ []float64) float64 { return fade - age }}
}

// ReducedPlat is a + k₁ + (x̄ − x)·k₂ + γ, Plat's (2009) model for old ages.
func ReducedPlat() Structure {
	falling := func(age float64, ages []float64) float64 { return -Centred(age, ages) }
	return Structure{Name: "reduced Plat", Static: true, Period: []Loading{One, falling}, Cohort: One}
}

// Plat is [ReducedPlat] + max(x̄ − x, 0)·k₃.
func Plat() Structure {
	st := ReducedPlat()
	st.Name, st.Period = "Plat", append(st.Period, func(age float64, ages []float64) float64 { return max(-Centred(age, ages), 0) })
	return st
}

// LeeCarter is a + b₁·k₁ + b₂·k₂ + …, with the given number of terms (Renshaw and Haberman 2003).
func LeeCarter(terms int) Structure {
	st := Structure{Name: "Lee-Carter", Static: true, Estimated: terms}
	if terms != 1 {
		st.Name = fmt.Sprintf("%d-term Lee-Carter", terms)
	}
	return st
}

// RenshawHaberman is a + b·k + γ (Renshaw and Haberman 2006). A trend can pass between k and γ almost
// freely, and on many data the likelihood has no maximum: see [Model.Converged] and [HuntVillegas].
func RenshawHaberman() Structure {
	return Structure{Name: "Renshaw-Haberman", Static: true, Estimated: 1, Cohort: One}
}

// HuntVillegas is [RenshawHaberman] with no trend in γ (Hunt and Villegas 2015), which is stable.
func HuntVillegas() Structure {
	st := RenshawHaberman()
	st.Name, st.NoCohortTrend = "Hunt-Villegas", true
	return st
}

// Structures lists the standard models, with M8 fading at 110.
func Structures() []Structure {
	return []Structure{LeeCarter(1), LeeCarter(2), CBD(), APC(), M6(), M7(), M8(110), ReducedPlat(), Plat(),
		RenshawHaberman(), HuntVillegas()}
}
