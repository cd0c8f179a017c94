package law

import "github.com/lexis/lexis/internal/keep"

// A kept fit gets its likelihood back by being fitted again, which takes a millisecond or so, or
// tens of them for a law with a hump.
func init() {
	for _, f := range append(Families(), SilerFamily(), ThieleFamily(), HeligmanPollardFamily(), LogQuadraticFamily()) {
		keep.Functions(f.Parameters)
		keep.Functions(f.New)
	}
	keep.AfterReading(func(m *Model) error {
		again, err := Fit(m.data, m.Family, &m.options)
		if err == nil {
			m.Fit, again.Notes = again.Fit, m.Notes
		}
		return err
	})
}
