// Lexis is a longevity research lab. Run "lexis lab" to open its notebooks, or "lexis reproduce"
// to check five papers against real data.
package main

import (
	"embed"
	"os"

	"github.com/lexis/lexis/cmd"
)

// source is the module itself, from which "lexis init" makes a lab outside the checkout.
// Patterns cannot exclude, so the second line spells out all of a paper's folder but "results",
// and the third takes only numbered notebooks, not whatever else a user keeps beside them.
//
//go:embed *.go go.mod go.sum LICENSE .gitignore docs cmd internal lib datasets
//go:embed reproductions/*.go reproductions/*/*.* reproductions/*/[^r]*
//go:embed notebooks/[0-9][0-9]-*.ipynb notebooks/samples
var source embed.FS

func main() {
	os.Exit(cmd.Main(source, os.Args[1:], os.Stdout, os.Stderr))
}
