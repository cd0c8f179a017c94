package bspline

// Slopes is [Basis.At] for the derivatives of the splines.
func (b Basis) Slopes(x float64) Row {
	scale, first := float64(b.Intervals)/(b.High-b.Low), b.At(x).First
	u := (x-b.Low)*scale - float64(first)
	v := 1 - u
	return Row{first, [4]float64{-scale * v * v / 2, scale * u * (1.5*u - 2), -scale * v * (1.5*v - 2), scale * u * u / 2}}
}
