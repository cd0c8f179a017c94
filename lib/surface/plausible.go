package surface

import (
	"fmt"

	"github.com/lexis/lexis/internal/plausible"
	"github.com/lexis/lexis/lib/meta"
)

// Vet returns the notes of s, with a warning if in some year its rates are too high for people at over a
// fifth of the ages. If they are far too high, as are rates per 1,000 or those of swapped deaths and
// exposures, it returns an error instead, as does [Surface.Check] for the need [Plausible].
func (s *Surface) Vet() (meta.Notes, error) {
	if err := s.Check(); err != nil {
		return meta.Notes{}, err
	}
	cause := "if they are per 1,000 or the like, divide them by that"
	if s.HasCounts() {
		cause = "check that deaths and exposure are not swapped, and that exposure is in person-years, not thousands"
	}
	notes, n := s.Notes, len(s.grid.Ages)
	for start := 0; start < len(s.rates); start += n {
		var deaths []float64
		if s.HasCounts() {
			deaths = s.deaths[start:][:n]
		}
		switch verdict, i := plausible.Rates(s.grid.Ages, s.rates[start:][:n], deaths); verdict {
		case plausible.Impossible:
			return notes, fmt.Errorf("surface: %v has a death rate of %.4g at %s, and many more that are too high to be per person-year; %s",
				s.Identity, s.rates[start+i], s.grid.cellName(start+i), cause)
		case plausible.Doubtful:
			notes = notes.Warn("%v has death rates that are implausibly high at many ages; %s", s.Identity, cause)
		case plausible.Sound:
		}
	}
	return notes, nil
}

// Vet is [Surface.Vet] for one year or cohort.
func (s Schedule) Vet() (meta.Notes, error) {
	if err := s.Check(); err != nil {
		return meta.Notes{}, err
	}
	return s.surface().Vet()
}

// vetted returns s with the notes that [Surface.Vet] gives it.
func (s *Surface) vetted() (_ *Surface, err error) {
	if s.Notes, err = s.Vet(); err != nil {
		return nil, err
	}
	return s, nil
}
