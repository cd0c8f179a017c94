package gapc

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/internal/predictor"
)

// A problem is the likelihood of a design on some cells.
type problem struct {
	*design
	data    *predictor.Cells
	years   []int  // the indices of those with data
	cohorts []bool // whether each is fitted
	cells   int

	size []float64 // by cell: the exposure, or the people at risk; 0 if it is left out
	best []float64 // by cell: its log-likelihood, less the constant, if it were fitted exactly

	// By cell, from the last evaluation: deaths less those expected, the variance of deaths, and the deviance.
	excess, weight, deviance []float64

	runaway float64 // the least deviance of a search that did not converge
	system  *system
}

func newProblem(d *design, data *predictor.Cells) (*problem, error) {
	cells := func() []float64 { return make([]float64, data.Size()) }
	p := &problem{design: d, data: data, years: data.Observed(), runaway: math.Inf(1),
		size: cells(), best: cells(), excess: cells(), weight: cells(), deviance: cells()}
	for cell, exposure := range data.Exposure {
		if exposure == 0 {
			continue
		}
		p.cells++
		if deaths := data.Deaths[cell]; d.logit {
			size := max(exposure+deaths/2, deaths)
			p.size[cell], p.best[cell] = size, timesLog(deaths, size)+timesLog(size-deaths, size)
		} else {
			p.size[cell], p.best[cell] = exposure, timesLog(deaths, exposure)-deaths
		}
	}
	if d.cohort != nil {
		for _, exposure := range byCohorts(data, data.Exposure) {
			p.cohorts = append(p.cohorts, exposure > 0)
		}
	}
	return p, p.check()
}

// timesLog is x·ln(x/y), and 0 at x = 0.
func timesLog(x, y float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(x/y)
}

// check refuses the data that leave a parameter without a finite estimate.
func (p *problem) check() error {
	data, terms := p.data, len(p.known)+p.estimated
	if len(p.years) < 3 {
		return fmt.Errorf("%d years are left to fit; give at least 3, or leave out fewer cells", len(p.years))
	}
	byAge := make([]float64, len(data.Ages))
	for _, j := range p.years {
		deaths := data.Year(data.Deaths, j)
		floats.Add(byAge, deaths)
		if floats.Sum(deaths) == 0 {
			return fmt.Errorf("there are no deaths at any age in %d; fit more ages, or leave the year out with Omit", data.FirstYear+j)
		}
		if cells := floats.Count(predictor.Known, data.Year(data.Rates, j)); cells < terms {
			return fmt.Errorf("%d has %d cells for %d period terms; fit more ages, lower Clip, or leave the year out with Omit",
				data.FirstYear+j, cells, terms)
		}
	}
	var empty []int
	for i, deaths := range byAge {
		if deaths == 0 && (p.static || p.estimated > 0) {
			empty = append(empty, data.Ages[i])
		}
	}
	if empty != nil {
		return fmt.Errorf("there are no deaths in any fitted year at age %s; leave such ages out with Ages, "+
			"pool the oldest with OpenAt, or give more years", predictor.List(empty))
	}
	if p.free() > p.cells {
		return fmt.Errorf("it has %d parameters for %d cells; give more ages and years, or fit fewer terms", p.free(), p.cells)
	}
	return nil
}

// free counts the parameters, less the constraints.
func (p *problem) free() int {
	ages, terms := len(p.data.Ages), len(p.known)+p.estimated
	free := terms*len(p.years) + p.estimated*(ages-terms) - len(p.trends)
	if p.static {
		free += ages - terms
	}
	for _, fitted := range p.cohorts {
		if fitted {
			free++
		}
	}
	return free
}

// saturated is the log-likelihood, with its constant, when every cell is fitted exactly.
func (p *problem) saturated() (sum float64) {
	logFactorial := func(x float64) float64 {
		v, _ := math.Lgamma(x + 1)
		return v
	}
	for cell, size := range p.size {
		if deaths := p.data.Deaths[cell]; p.logit && size > 0 {
			sum += p.best[cell] + logFactorial(size) - logFactorial(deaths) - logFactorial(size-deaths)
		} else {
			sum += poisson.Saturated(deaths)
		}
	}
	return sum
}

// predict writes the j-th year's η.
func predict(eta []float64, e *predictor.Estimate, j int) {
	clear(eta)
	copy(eta, e.A)
	for _, t := range e.Period {
		floats.AddScaled(eta, t.K[j], t.B)
	}
	if c := e.Cohort; c != nil {
		for i, b := range c.B {
			eta[i] += b * c.K[j-i+len(eta)-1]
		}
	}
}

// evaluate returns the deviance of an estimate, and keeps what each cell adds to it and its derivatives.
func (p *problem) evaluate(e *predictor.Estimate) (deviance float64) {
	n := len(p.data.Ages)
	etas := make([]float64, n)
	for _, j := range p.years {
		predict(etas, e, j)
		for i, eta := range etas {
			cell := j*n + i
			size, deaths := p.size[cell], p.data.Deaths[cell]
			if size == 0 {
				continue
			}
			odds := math.Exp(eta)
			expected := size * odds
			weight, cumulant := expected, expected
			if p.logit {
				expected /= 1 + odds
				weight, cumulant = expected/(1+odds), size*math.Log1p(odds)
			}
			p.excess[cell], p.weight[cell] = deaths-expected, weight
			p.deviance[cell] = 2 * (p.best[cell] - deaths*eta + cumulant)
			deviance += p.deviance[cell]
		}
	}
	return max(deviance, 0)
}

// observed is each cell's η as its own deaths give it, and the weight of that. Half a death is added,
// so that a cell without any has one too.
func (p *problem) observed() (etas, weights []float64) {
	etas, weights = make([]float64, len(p.size)), make([]float64, len(p.size))
	for cell, size := range p.size {
		switch deaths := p.data.Deaths[cell] + 0.5; {
		case size == 0:
		case p.logit:
			survivors := size + 1 - deaths
			etas[cell], weights[cell] = math.Log(deaths/survivors), deaths*survivors/(size+1)
		default:
			etas[cell], weights[cell] = math.Log(deaths/size), deaths
		}
	}
	return etas, weights
}
