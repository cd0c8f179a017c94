package law_test

import (
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/surface"
)

func TestStartingValuesWorkOnRealData(t *testing.T) {
	testenv.RealData(t)
	for _, country := range []string{"IRL", "USA"} {
		men := verify.Must(datasets.HMD(country, surface.Male))
		for year := 1963; year < 2018; year += 9 {
			for _, ages := range [][2]int{{30, 90}, {80, 105}, {60, 110}} {
				logLik := map[string]float64{}
				for _, family := range law.Families() {
					m, err := law.Fit(men.Period(year).Ages(ages[0], ages[1]), family, nil)
					if err != nil || m.Unidentified != nil {
						t.Fatal(err, m)
					}
					logLik[family.Name] = m.LogLik
				}
				for _, nested := range [][2]string{
					{"Gompertz", "Makeham"}, {"Kannisto", "gamma-Gompertz"}, {"Gompertz", "gamma-Gompertz"},
					{"Makeham", "gamma-Gompertz-Makeham"}, {"gamma-Gompertz", "gamma-Gompertz-Makeham"},
				} {
					if logLik[nested[1]] < logLik[nested[0]]-1e-3 {
						t.Errorf("%s %d, ages %v: %s fits worse than its case %s", country, year, ages, nested[1],
							nested[0])
					}
				}
			}
		}
	}
}
