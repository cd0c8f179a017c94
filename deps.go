//go:build deps

package main

// These imports hold the module's requirements in go.mod until the packages that use them land.
import (
	_ "github.com/go-gota/gota/dataframe"
	_ "github.com/gofrs/flock"
	_ "github.com/janpfeifer/gonb/gonbui"
	_ "github.com/janpfeifer/gonb/gonbui/widgets"
	_ "github.com/ulikunitz/xz"
	_ "github.com/xuri/excelize/v2"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/charmap"
	_ "gonum.org/v1/gonum/optimize"
	_ "gonum.org/v1/gonum/stat/distmv"
	_ "gonum.org/v1/plot/plotter"
	_ "pgregory.net/rapid"
)
