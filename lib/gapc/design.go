package gapc

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

// A design is a structure worked out for the ages and cohorts of some data.
type design struct {
	logit, static bool
	known         [][]float64 // the loadings that are not estimated
	estimated     int
	cohort        []float64 // nil without a cohort effect

	// trends are the orthonormal polynomials in the cohort to which γ is kept orthogonal. They are 0
	// at the cohorts that are not fitted. line is the one of degree 1, whether among them or not.
	trends [][]float64
	line   []float64
}

const mostTerms = 10

func newDesign(st Structure, data *predictor.Cells, link Link) (*design, error) {
	terms := len(st.Period) + st.Estimated
	if st.Estimated < 0 || terms < 1 || terms > mostTerms {
		return nil, fmt.Errorf("it has %d known and %d estimated period terms; give from 1 to %d in all", len(st.Period), st.Estimated, mostTerms)
	}
	if terms > len(data.Ages) {
		return nil, fmt.Errorf("it has %d period terms and there are %d ages; fit more ages", terms, len(data.Ages))
	}
	ages := make([]float64, len(data.Ages))
	for i, age := range data.Ages {
		if ages[i] = float64(age); i+1 < len(ages) {
			ages[i] += float64(data.Ages[i+1]-age-1) / 2
		} else if !data.Open() {
			ages[i] += (max(data.LastWidth, 1) - 1) / 2
		}
	}
	d := &design{logit: link == Logit, static: st.Static, estimated: st.Estimated}
	for t, loading := range st.Period {
		b, err := loading.over(ages)
		if err != nil {
			return nil, fmt.Errorf("period term %d %w", t+1, err)
		}
		d.known = append(d.known, b)
	}
	span := orthonormal(d.known)
	if len(span) < len(d.known) {
		return nil, errors.New("one of its period loadings is zero, or a combination of the others, at these ages; leave it out")
	}
	if st.Cohort == nil {
		return d, nil
	}
	var err error
	if d.cohort, err = st.Cohort.over(ages); err != nil {
		return nil, fmt.Errorf("the cohort term %w", err)
	}
	return d, d.findTrends(data, span, st.NoCohortTrend)
}

func (l Loading) over(ages []float64) ([]float64, error) {
	if l == nil {
		return nil, errors.New("is nil; give a function of age, or count it in Estimated")
	}
	b := make([]float64, len(ages))
	for i, age := range ages {
		if b[i] = l(age, ages); math.IsNaN(b[i] - b[i]) {
			return nil, fmt.Errorf("is %v at age %v; make it finite", b[i], age)
		}
	}
	return b, nil
}

// orthonormal is the Gram-Schmidt basis of some vectors, less those that add nothing.
func orthonormal(vectors [][]float64) (basis [][]float64) {
	for _, v := range vectors {
		rest := without(v, basis)
		if size := floats.Norm(rest, 2); size > 1e-8*floats.Norm(v, 2) {
			floats.Scale(1/size, rest)
			basis = append(basis, rest)
		}
	}
	return basis
}

// without is what of v is orthogonal to an orthonormal basis.
func without(v []float64, basis [][]float64) []float64 {
	v = slices.Clone(v)
	for _, u := range basis {
		floats.AddScaled(v, -floats.Dot(u, v), u)
	}
	return v
}

// findTrends sets the constraints on γ: one for each power of the cohort that the rest can take up.
func (d *design) findTrends(data *predictor.Cells, span [][]float64, noTrend bool) error {
	degrees := 0
	for degrees <= mostTerms && d.absorbs(degrees, span) {
		degrees++
	}
	if noTrend {
		degrees = max(degrees, 2)
	}
	exposure, fitted := byCohorts(data, data.Exposure), 0
	powers := make([][]float64, max(degrees, 2))
	for power := range powers {
		powers[power] = make([]float64, len(exposure))
	}
	for c, e := range exposure {
		if e > 0 {
			fitted++
			for power := range powers {
				powers[power][c] = math.Pow(2*float64(c)/float64(len(exposure))-1, float64(power))
			}
		}
	}
	basis := orthonormal(powers)
	if fitted <= len(powers) || len(basis) < len(powers) {
		return fmt.Errorf("%d cohorts are left to fit, and its cohort effect needs %d; give more ages and years, or lower Clip",
			fitted, len(powers)+1)
	}
	d.trends, d.line = basis[:degrees], basis[1]
	return nil
}

// absorbs reports whether b₀(x)·(t − x)^power is a(x) plus period terms with the known loadings, given
// that the lower powers are. Its terms in t are such by those, so it remains to see to b₀(x)·x^power,
// or with an a(x), which takes that, to b₀(x)·x^(power−1).
func (d *design) absorbs(power int, span [][]float64) bool {
	if d.static {
		if power--; power < 0 {
			return true
		}
	}
	v := slices.Clone(d.cohort)
	for i := range v {
		v[i] *= math.Pow(2*float64(i)/float64(len(v))-1, float64(power))
	}
	return floats.Norm(without(v, span), 2) <= 1e-8*floats.Norm(v, 2)
}

// ridged reports whether a trend can pass almost freely between γ and an estimated term.
func (d *design) ridged() bool { return d.cohort != nil && d.estimated > 0 && len(d.trends) < 2 }

// estimate puts parameters together under their names.
func (d *design) estimate(a []float64, b, k [][]float64, gamma []float64) predictor.Estimate {
	e := predictor.Estimate{A: a, Logit: d.logit}
	for t := range b {
		number := ""
		if len(b) > 1 {
			number = fmt.Sprint(t + 1)
		}
		term := predictor.Term{Index: "k" + number, B: b[t], K: k[t]}
		if t >= len(d.known) {
			term.Loading = "b" + number
		}
		e.Period = append(e.Period, term)
	}
	if d.cohort != nil {
		e.Cohort = &predictor.Term{Index: "gamma", B: d.cohort, K: gamma}
	}
	return e
}
