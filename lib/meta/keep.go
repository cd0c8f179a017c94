package meta

import (
	"github.com/lexis/lexis/internal/keep"
	"github.com/lexis/lexis/internal/simulated"
)

// A cell that reads a kept result of a stand-in has loaded that stand-in, and labels what it shows.
func init() {
	keep.AfterReading(func(s *Source) error {
		if s.Simulated && s.Provider != "" {
			simulated.Record(simulated.Source(*s))
		}
		return nil
	})
}
