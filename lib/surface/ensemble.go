package surface

// An Ensemble is a set of equally likely surfaces on one grid, such as the simulated paths of a
// forecast. Paths are made on demand, so that many need little memory.
type Ensemble interface {
	// Len is the number of paths.
	Len() int
	// Path is the i-th path, from 0. It is the same on every call, and safe to call concurrently.
	Path(i int) *Surface
}

// Len is 1: a surface is an [Ensemble] of one path.
func (s *Surface) Len() int { return 1 }

// Path is s itself.
func (s *Surface) Path(int) *Surface { return s }
