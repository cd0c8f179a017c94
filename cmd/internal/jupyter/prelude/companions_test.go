package prelude_test

// Cells may use these packages, which the library does not. Importing them keeps what they need in go.mod.
import (
	_ "gonum.org/v1/gonum/optimize"
	_ "gonum.org/v1/plot/plotter"
)
