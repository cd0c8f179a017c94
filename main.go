// Lexis is a longevity research lab. Run "lexis lab" to open its notebooks, or "lexis reproduce"
// to check five papers against real data.
package main

import (
	"embed"
	"os"

	"github.com/lexis/lexis/internal/cli"
)

// source is the module itself, from which "lexis init" makes a lab outside the checkout. Of a paper's
// folder it takes every file, and every subfolder but "results": a pattern cannot exclude by name.
//
//go:embed *.go go.mod go.sum LICENSE .gitignore docs internal lib datasets
//go:embed reproductions/*.go reproductions/*/*.* reproductions/*/[^r]*
var source embed.FS

func main() {
	os.Exit(cli.Main(source, os.Args[1:], os.Stdout, os.Stderr))
}
