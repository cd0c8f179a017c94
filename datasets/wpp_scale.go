package datasets

import (
	"bytes"
	"fmt"

	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

const wppScaleFile = "loess_sd.rda"

var wppScaleData = catalogue.Register(&catalogue.Dataset{
	ID:       "bayeslife",
	Title:    "The residual scale of the UN's model of life expectancy",
	Provider: "bayesLife",
	Licence:  "GPL-3, as the R package bayesLife",
	Citation: "Ševčíková H, Raftery AE, Chunn J. bayesLife: Bayesian Projection of Life Expectancy. R package.",
	Advice:   "The package is at https://github.com/PPgp/bayesLife.",
	Files: []catalogue.File{{
		Name: wppScaleFile, Repo: "PPgp/bayesLife", Commit: "e18e2b04fe97ea0dfc6d626c2690407eb231e26e", Path: "data/" + wppScaleFile,
		SHA256: "fb71a55908e8888d1386a6c084d6057a3adf98062dc980ef12d0ff3dbeeac781", Bytes: 16675,
	}},
	Inspect: func(name string, content []byte) (catalogue.Info, error) {
		_, err := parseWPPScale(name, content)
		return catalogue.Info{}, err
	},
})

func parseWPPScale(name string, content []byte) (frame.Frame, error) {
	f, err := rdata.ReadList(bytes.NewReader(content), name, "loess.sd")
	if err != nil {
		return f, err
	}
	if f = f.Select("x", "y").Rename("ex", "x").Rename("scale", "y"); f.Err != nil {
		return f, fmt.Errorf("datasets: %s: %w", name, f.Err)
	}
	return f, nil
}

// WPPScale loads the fixed table by which the R package bayesLife scales the residuals of five-year gains in life
// expectancy, in the columns ex and scale. There is no stand-in: without the file, the error wraps [ErrAbsent].
func WPPScale() (frame.Frame, error) {
	file, err := wppScaleData.Find(wppScaleFile)
	if err != nil {
		return frame.Failed(err), err
	}
	f, err := catalogue.Parse(file, parseWPPScale)
	if err != nil {
		return frame.Failed(err), err
	}
	return f.Noted(meta.From(file.Source(""))), nil
}
