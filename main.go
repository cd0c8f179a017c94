// Lexis is a longevity research lab. Run "lexis lab" to open its notebooks, or "lexis reproduce"
// to check five papers against real data.
package main

import (
	"embed"
	"os"

	"github.com/lexis/lexis/internal/cli"
)

// source is the module itself, from which "lexis init" makes a lab outside the checkout.
//
//go:embed *.go go.mod go.sum LICENSE .gitignore internal
var source embed.FS

func main() {
	os.Exit(cli.Main(source, os.Args[1:], os.Stdout, os.Stderr))
}
