package projection

import (
	"fmt"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// AtLeast is the number of people of an age or older on 1 January of each year.
func (p *Projection) AtLeast(age int) (*infer.Paths, error) {
	return memo.Do("projection.Projection.AtLeast", func() (*infer.Paths, error) { return p.countAtLeast(age) }, p, age)
}

func (p *Projection) countAtLeast(age int) (*infer.Paths, error) {
	return p.measure(fmt.Sprintf("People aged %d and over", age), age, p.opts.LastYear,
		func(r *run) float64 { return r.atLeast(age) })
}

// Frame is that of the centenarians, AtLeast(100).
func (p *Projection) Frame() frame.Frame {
	centenarians, err := p.AtLeast(max(100, p.youngest))
	if err != nil {
		return frame.Failed(err)
	}
	return centenarians.Frame()
}

// ByAge is the population on 1 January of a year, averaged over the paths. Its columns are country,
// sex, year, age and population.
func (p *Projection) ByAge(year int) frame.Frame {
	ages, counts, err := p.average(year, (*run).count)
	if err != nil {
		return frame.Failed(err)
	}
	return p.byAge(year, ages, "population", counts)
}

func (p *Projection) byAge(year int, ages []int, column string, values []float64) frame.Frame {
	return p.Tag(frame.New(frame.Column("age", ages), frame.Column(column, values)).Tag("year", year)).Noted(p.Notes)
}

// average is the mean over the paths of a value at each projected age in one year.
func (p *Projection) average(year int, value func(r *run, age int) float64) (ages []int, means []float64, err error) {
	if last := min(p.opts.LastYear, p.opts.FirstYear+OldestAge-p.youngest); year < p.opts.FirstYear || year > last {
		return nil, nil, fmt.Errorf("projection: %d is not projected; choose from %d-%d", year, p.opts.FirstYear, last)
	}
	ages = surface.Span(p.youngest+year-p.opts.FirstYear, OldestAge)
	// A fixed number of partial sums bounds the memory and keeps the order of addition the same.
	sums := make([][]float64, min(64, p.Len()))
	err = parallel.For("Projecting "+p.String(), len(sums), func(part int) error {
		sums[part] = make([]float64, len(ages))
		for i := part; i < p.Len(); i += len(sums) {
			r, err := p.run(i)
			for err == nil && r.year < year {
				err = r.advance()
			}
			if err != nil {
				return err
			}
			for at, age := range ages {
				sums[part][at] += value(r, age)
			}
		}
		return nil
	})
	means = make([]float64, len(ages))
	for _, part := range sums {
		for at, sum := range part {
			means[at] += sum / float64(p.Len())
		}
	}
	return ages, means, err
}
