package centenarian

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// The ages fitted. Older people die as those of the last do.
const firstAge, lastAge = 80, 106

const leastYears = 10

// A model is what a population's recent past says about its survival.
type model struct {
	youngest     int
	start        []float64 // the last year's population, by age from youngest
	level, trend curve     // of logit q in the last year observed
	ageEffect    []float64 // what the level's curve misses, by age from youngest
	shockSD      float64
	larger       *model // the same had the revision been one standard deviation higher; nil for final counts
	notes        meta.Notes
}

// A cell is one cohort's passage through one year.
type cell struct {
	age         int
	time        float64 // years since the last one observed, so 0 or less
	alive, died float64
	known       float64 // the part of logit q that is not being estimated
	weight      float64
}

// residual is the cell's score and information for a shift of its logit.
func (c cell) residual(logit float64) (score, information float64) {
	q := logistic(c.known + logit)
	return c.weight * (c.died - c.alive*q), c.weight * c.alive * q * (1 - q)
}

func fit(p *surface.Population, youngest int) (*model, error) {
	m, g := &model{youngest: youngest, notes: p.Notes}, p.Grid()
	top := g.Ages[len(g.Ages)-1]
	for age := youngest; age <= top; age++ {
		m.start = append(m.start, p.Count(age, g.LastYear))
	}
	if top <= hundred || slices.ContainsFunc(m.start, math.IsNaN) {
		return nil, fmt.Errorf("centenarian: %v needs a count in %d for every single age from %d to at least %d",
			p.Identity, g.LastYear, youngest, hundred+1)
	}
	oldest := min(lastAge, top-2) // the last group may be open
	cells, years := passages(p, youngest, oldest)
	if years < leastYears {
		return nil, fmt.Errorf("centenarian: %v shows survival in %d years; the method needs %d", p.Identity, years, leastYears)
	}
	both, ok := regress(cells, func(c cell) []float64 { z := scaled(c.age); return []float64{1, z, z * z, c.time, c.time * z} })
	if ok {
		m.shockSD = shockSD(cells, both)
		m.trend = both.part(3, 5).towards(commonTrend, shrinkage)
		for i, c := range cells {
			cells[i].known, cells[i].weight = at(m.trend.mean, c.age)*c.time, math.Pow(memory, -c.time)
		}
		m.level, ok = regress(cells, func(c cell) []float64 { z := scaled(c.age); return []float64{1, z, z * z} })
	}
	if !ok {
		return nil, fmt.Errorf("centenarian: %v has too few old people to estimate their survival", p.Identity)
	}
	scores, information := make([]float64, oldest-youngest+1), make([]float64, oldest-youngest+1)
	for _, c := range cells {
		s, i := c.residual(at(m.level.mean, c.age))
		scores[c.age-youngest], information[c.age-youngest] = scores[c.age-youngest]+s, information[c.age-youngest]+i
	}
	for i, s := range scores {
		m.ageEffect = append(m.ageEffect, s/(information[i]+1/(ageSD*ageSD)))
	}
	return m, nil
}

// passages are the cells of the trend's window, and the number of years that have any.
func passages(p *surface.Population, youngest, oldest int) (cells []cell, years int) {
	last := p.Grid().LastYear - 1
	for year := last - window + 1; year <= last; year++ {
		before := len(cells)
		for age := youngest; age <= oldest; age++ {
			if alive, left := p.Count(age, year), p.Count(age+1, year+1); alive > 0 && left >= 0 {
				cells = append(cells, cell{age: age, time: float64(year - last), alive: alive, died: alive - left, weight: 1})
			}
		}
		years += min(len(cells)-before, 1)
	}
	return cells, years
}

// shockSD is the size of the years' departures from the fitted plane, beyond sampling error.
func shockSD(cells []cell, plane curve) float64 {
	var excess, years, score, information float64
	for i, c := range cells {
		s, info := c.residual(at(plane.mean[:3], c.age) + at(plane.mean[3:], c.age)*c.time)
		if score, information = score+s, information+info; i == len(cells)-1 || cells[i+1].time != c.time {
			excess, years = excess+(score*score/information-1)/information, years+1
			score, information = 0, 0
		}
	}
	return math.Sqrt(max(excess/(years-2), 0))
}

// A curve is a polynomial in scaled age whose coefficients are estimates.
type curve struct {
	mean       []float64
	covariance mat.Symmetric
	root       *mat.TriDense // the covariance's lower Cholesky factor
}

func scaled(age int) float64 { return float64(age-90) / 10 }

// at evaluates a polynomial in scaled age.
func at(coefficients []float64, age int) (value float64) {
	for _, c := range slices.Backward(coefficients) {
		value = value*scaled(age) + c
	}
	return value
}

func newCurve(mean []float64, covariance mat.Symmetric) (c curve, ok bool) {
	var cholesky mat.Cholesky
	c = curve{mean, covariance, new(mat.TriDense)}
	if ok = cholesky.Factorize(covariance); ok {
		cholesky.LTo(c.root)
	}
	return c, ok
}

// part keeps some of the coefficients.
func (c curve) part(from, to int) curve {
	// A block of a positive definite matrix is positive definite.
	kept, _ := newCurve(c.mean[from:to], c.covariance.(*mat.SymDense).SliceSym(from, to))
	return kept
}

// towards moves the coefficients a share of the way to others, and shrinks their sampling error with them.
func (c curve) towards(others []float64, share float64) curve {
	c.mean = slices.Clone(c.mean)
	for i, other := range others {
		c.mean[i] += share * (other - c.mean[i])
	}
	c.root.ScaleTri(1-share, c.root)
	return c
}

func (c curve) draw(rng *rand.Rand) []float64 {
	drawn := slices.Clone(c.mean)
	for j := range drawn {
		z := rng.NormFloat64()
		for i := j; i < len(drawn); i++ {
			drawn[i] += c.root.At(i, j) * z
		}
	}
	return drawn
}

// regress is weighted logistic regression by Newton's method. The first two terms must be 1 and scaled age.
func regress(cells []cell, terms func(cell) []float64) (curve, bool) {
	rows := make([][]float64, len(cells))
	for i, c := range cells {
		rows[i] = terms(c)
	}
	n := len(rows[0])
	beta := mat.NewVecDense(n, append([]float64{-1.5, 1}, make([]float64, n-2)...))
	for range 50 {
		scores, upper := make([]float64, n), make([]float64, n*n)
		for i, c := range cells {
			s, info := c.residual(floats.Dot(beta.RawVector().Data, rows[i]))
			for j, x := range rows[i] {
				scores[j] += s * x
				for k := j; k < n; k++ {
					upper[j*n+k] += info * x * rows[i][k]
				}
			}
		}
		score, information := mat.NewVecDense(n, scores), mat.NewSymDense(n, upper)
		var (
			cholesky   mat.Cholesky
			step       mat.VecDense
			covariance mat.SymDense
		)
		if !cholesky.Factorize(information) || cholesky.SolveVecTo(&step, score) != nil || cholesky.InverseTo(&covariance) != nil {
			break
		}
		size := mat.Norm(&step, math.Inf(1))
		if beta.AddScaledVec(beta, 1/max(size, 1), &step); size < 1e-7 {
			return newCurve(beta.RawVector().Data, &covariance)
		}
	}
	return curve{}, false
}
