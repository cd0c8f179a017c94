package leecarter

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/surface"
)

// A JumpOff says which rates of the last fitted year T a forecast starts from. For Lee-Carter,
// ln m(x,t) = ln m(x,T) + b(x)·(k(t) − k(T)).
type JumpOff int

const (
	// FromFitted starts from the fitted rates (Lee and Carter). They are smooth, but the forecast
	// begins with a jump.
	FromFitted JumpOff = iota
	// FromObserved starts from the observed rates (Lee and Miller), and keeps their noise. Where one
	// is zero or missing, the fitted rate stands in.
	FromObserved
)

// ForecastOptions choose how a model's indices go on.
type ForecastOptions struct {
	JumpOff          JumpOff // FromFitted by default
	NoDrift          bool    // the period indices have no drift
	DriftUncertainty bool    // draw each path's drifts from their sampling distribution
	Paths            int     // 1,000 by default
	Seed             uint64

	// FirstAge leaves the younger ages out of the paths, which saves time and changes nothing else.
	FirstAge int

	// FirstYear is the first year of every path, by default the one after the data. Set it earlier
	// to follow cohorts that are already under way: years up to the jump-off then hold the observed
	// rates, or the fitted rate where a cell is zero or missing.
	FirstYear int

	// Trend chooses the years from which the period indices are forecast; by default all.
	Trend *Trend

	// Period makes each period index an ARIMA model of its own, such as arima.Order(1, 1, 0) or
	// arima.Auto(). By default they are one multivariate random walk, or in a functional model Auto.
	Period *arima.Options
	// Cohort is the model of the cohort index, by default ARIMA(1,1,0) with drift.
	Cohort *arima.Options
	// Deviation is the model of a population's own indices in a coherent forecast, by default AR(1).
	Deviation *arima.Options

	// Noise adds to each rate the chance variation of Poisson deaths at the last year's exposures.
	// Set it to forecast the rates that will be observed, and not those that underlie them.
	Noise bool
}

// A Trend is the years that count when the period indices are forecast. The fit is not changed.
type Trend struct {
	// Since and Until bound the years from which drifts and variances are estimated; 0 is no bound.
	// The forecast still starts from the latest year.
	Since, Until int

	// Without lists years to treat as missing, such as surface.Span(2020, 2022). If the data end with
	// them, the forecast runs on from the last year before.
	Without []int
}

const (
	longestHorizon = 1000
	mostPaths      = 10_000_000
)

func (o ForecastOptions) check(data *predictor.Cells, g surface.Grid) error {
	switch origin := data.LastYear; {
	case g.LastYear <= origin || g.LastYear > origin+longestHorizon:
		return fmt.Errorf("cannot forecast to %d from data that end in %d; give a calendar year from %d to %d",
			g.LastYear, origin, origin+1, origin+longestHorizon)
	case g.FirstYear < data.FirstYear || g.FirstYear > origin+1:
		return fmt.Errorf("FirstYear is %d; choose from %d-%d", g.FirstYear, data.FirstYear, origin+1)
	case o.FirstAge > slices.Max(g.Ages):
		return fmt.Errorf("FirstAge is %d; choose at most %d", o.FirstAge, slices.Max(g.Ages))
	case o.Paths < 0 || o.Paths > mostPaths:
		return fmt.Errorf("Paths is %d; choose from 1 to %d", o.Paths, mostPaths) //nolint:staticcheck // a field's name
	case o.JumpOff != FromFitted && o.JumpOff != FromObserved:
		return fmt.Errorf("JumpOff %d is unknown; choose FromFitted or FromObserved", o.JumpOff)
	case o.Noise && data.Exposure == nil:
		return fmt.Errorf("%v has only rates, and Noise needs exposures; leave it out", data.Identity)
	}
	return nil
}
