package lifetimes

import "github.com/lexis/lexis/internal/keep"

// A kept fit gets its likelihood back by being fitted again. The prior is named so that a grid under it can be kept.
func init() {
	keep.Functions(VaguePrior)
	keep.AfterReading(func(m *Model) error {
		again, err := m.sample.fit(m.Family, m.level, nil)
		if err == nil {
			m.Fit, again.Notes = again.Fit, m.Notes
		}
		return err
	})
}
