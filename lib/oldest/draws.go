package oldest

import (
	"cmp"

	"github.com/lexis/lexis/lib/meta"
)

// Processes are the draws from the posterior that [Model.Forecast] and [Model.RecordFalls] use for a
// forecast to a year, with the notes of such a forecast.
func (m *Model) Processes(last int, opts *ForecastOptions) ([]Process, meta.Notes, error) {
	return m.processes(last, *cmp.Or(opts, &ForecastOptions{}))
}
