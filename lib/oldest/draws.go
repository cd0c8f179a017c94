package oldest

import "github.com/lexis/lexis/lib/meta"

// Processes are the equally likely draws behind [Average.Forecast] to a year, with the notes of that forecast.
func (a *Average) Processes(last int, opts *ForecastOptions) ([]*Process, meta.Notes, error) {
	processes, _, notes, err := a.processes(last, opts)
	return processes, notes, err
}
