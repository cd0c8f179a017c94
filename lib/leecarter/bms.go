package leecarter

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/surface"
)

// BMSOptions change [FitBMS].
type BMSOptions struct {
	FewestYears int // in the fitting period; 21 by default
}

// A BMS is a Lee-Carter model fitted to the years over which its k is most nearly a straight line.
type BMS struct {
	*Model

	periods []period
}

// A period is the years from first to the end of the data, with the mean deviances of their fit.
type period struct {
	first       int
	base, total float64
}

// FitBMS is the method of Booth, Maindonald and Smith (2002, Population Studies 56, 325-336). For each
// first year it fits by [SVDPoisson]. With T years and A ages, base is the deviance over (T−2)(A−1),
// and total is the deviance over (T−2)A when k is replaced by its line of drift. The fit with the
// least total/base is kept.
func FitBMS(s *surface.Surface, opts *BMSOptions) (*BMS, error) {
	return memo.Do("leecarter.FitBMS", func() (*BMS, error) { return fitBMS(s, opts) }, s, opts)
}

func fitBMS(s *surface.Surface, opts *BMSOptions) (*BMS, error) {
	data, err := predictor.Read(s, surface.Counts)
	if err != nil {
		return nil, fmt.Errorf("leecarter: %w", err)
	}
	fewest, years := cmp.Or(cmp.Or(opts, &BMSOptions{}).FewestYears, 21), data.Observed()
	if fewest < 3 || fewest > len(years) || len(data.Ages) < 2 {
		return nil, fmt.Errorf("leecarter: %v has %d years and %d ages, and FewestYears is %d; "+
			"give at least 2 ages, and set FewestYears from 3 to the number of years", s.Identity, len(years), len(data.Ages), fewest)
	}
	b := &BMS{}
	b.periods, err = parallel.Map("Fitting periods", years[:len(years)-fewest+1], func(j int) (period, error) {
		since, from := *data, j*len(data.Ages)
		since.FirstYear += j
		since.Rates, since.Deaths, since.Exposure = data.Rates[from:], data.Deaths[from:], data.Exposure[from:]
		return judgePeriod(&since)
	})
	if err != nil {
		return nil, err
	}
	best := b.periods[0]
	for _, p := range b.periods {
		if p.total/p.base < best.total/best.base {
			best = p
		}
	}
	if b.Model, err = Fit(s.Since(best.first), &Options{Method: SVDPoisson}); err != nil {
		return nil, err
	}
	b.Notes = b.Notes.State("first year chosen from %d-%d as by Booth, Maindonald and Smith",
		b.periods[0].first, b.periods[len(b.periods)-1].first)
	return b, nil
}

func judgePeriod(data *predictor.Cells) (period, error) {
	if _, err := data.Logs(); err != nil {
		return period{}, fmt.Errorf("leecarter: FitBMS takes logarithms, and %w; choose ages and years without them, or group the ages", err)
	}
	p, err := estimate(data, SVDPoisson, nil)
	if err != nil {
		return period{}, err
	}
	years, middle := data.Observed(), 0.0
	for _, j := range years {
		middle += float64(j) / float64(len(years))
	}
	first, last := years[0], years[len(years)-1]
	drift := (p.k[last] - p.k[first]) / float64(last-first)
	var base, total float64
	for _, j := range years {
		exposure := data.Year(data.Exposure, j)
		for i, deaths := range data.Year(data.Deaths, j) {
			base += poisson.Deviance(deaths, exposure[i]*math.Exp(p.logRate(i, j)))
			total += poisson.Deviance(deaths, exposure[i]*math.Exp(p.a[i]+p.b[i]*drift*(float64(j)-middle)))
		}
	}
	free, ages := float64(len(years)-2), float64(len(p.a))
	return period{data.FirstYear, base / (free * (ages - 1)), total / (free * ages)}, nil
}

// Periods has a row for each first year that was tried: country, sex, first_year, base, total and ratio.
func (b *BMS) Periods() frame.Frame {
	rows := frame.NewBuilder("first_year", "base", "total", "ratio")
	for _, p := range b.periods {
		rows.Add(p.first, p.base, p.total, p.total/p.base)
	}
	return b.Tag(rows.Frame()).Noted(b.Notes)
}
