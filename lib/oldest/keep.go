package oldest

import "github.com/lexis/lexis/internal/keep"

// A kept fit gets its likelihood and its process back by being fitted again.
func init() {
	keep.AfterReading(func(m *Model) error {
		again, err := Fit(m.Succession, &m.options)
		if err == nil {
			*m, again.Notes = *again, m.Notes
		}
		return err
	})
}
