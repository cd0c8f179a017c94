package lifetimes

import "github.com/lexis/lexis/internal/keep"

// A kept fit gets its likelihood back by being fitted again.
func init() {
	keep.AfterReading(func(m *Model) error {
		again, err := m.sample.fit(m.Family, m.level, nil)
		if err == nil {
			m.Fit, again.Notes = again.Fit, m.Notes
		}
		return err
	})
}
