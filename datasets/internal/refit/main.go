// Refit regenerates the models of the HMD stand-ins from real data. From the module's root:
//
//	LEXIS_DATA=FOLDER go run ./datasets/internal/refit
//
// Without LEXIS_DATA it uses the cache and downloads.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/internal/standin"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/lib/surface"
)

const folder = "datasets/internal/standin/models"

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "refit:", err)
		os.Exit(1)
	}
}

func run() error {
	if _, err := os.Stat(folder); err != nil || len(os.Args) > 1 {
		return fmt.Errorf("run this from the module's root, without arguments; %s names the data folder", settings.DataVar)
	}
	if err := os.Setenv(settings.RequireRealVar, "1"); err != nil {
		return err
	}
	codes := datasets.HMDCountries()
	texts, err := parallel.Map("", codes, fit)
	if err != nil {
		return err
	}
	for i, code := range codes {
		if err := atomicfile.Write(filepath.Join(folder, code+".json"), texts[i]); err != nil {
			return err
		}
	}
	fmt.Printf("Wrote %d models to %s.\n", len(codes), folder)
	return nil
}

var numberList = regexp.MustCompile(`\[[-\d.,\s]+\]`)

// fit returns a country's model as JSON, each list of numbers on one line.
func fit(code string) ([]byte, error) {
	female, err := datasets.HMD(code, surface.Female)
	if err != nil {
		return nil, err
	}
	male, err := datasets.HMD(code, surface.Male)
	if err != nil {
		return nil, err
	}
	model, err := standin.Fit(female, male)
	if err != nil {
		return nil, err
	}
	text, err := json.MarshalIndent(model, "", " ")
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte { return bytes.Join(bytes.Fields(list), nil) })
	return append(text, '\n'), err
}
