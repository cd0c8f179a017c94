package surface

// Failed is a surface that holds an error, which [Surface.Check] and every later step return.
func Failed(err error) *Surface { return &Surface{err: err} }

// CopyCounts is [Surface.CopyRates] for deaths and exposures.
func (s *Surface) CopyCounts(deaths, exposure []float64, year int) int {
	if !s.HasCounts() || year < s.grid.FirstYear || year > s.grid.LastYear {
		return 0
	}
	n := len(s.grid.Ages)
	at := (year - s.grid.FirstYear) * n
	return min(copy(deaths, s.deaths[at:][:n]), copy(exposure, s.exposure[at:][:n]))
}
