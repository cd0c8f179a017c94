// Lexis is a longevity research lab. Run "lexis lab" to open its notebooks, or "lexis reproduce"
// to check five papers against real data.
package main

import (
	"embed"
	"os"

	"github.com/lexis/lexis/cmd"
)

//go:generate go run ./cmd/internal/source/pack

// source is the module itself, from which "lexis init" makes a lab outside the checkout.
//
// Only Go source is taken from where it lies. The notebooks, docs and data come from an archive,
// since users work among them: a pattern would take in their files, and fail on a name such as
// "Japan's.ipynb", while a list of names would fail once a notebook was renamed.
//
//go:embed cmd/internal/source/files.zip go.mod go.sum *.go
//go:embed cmd/*.go cmd/internal/[a-z]*/*.go cmd/internal/[a-z]*/[a-z]*/*.go
//go:embed reproductions/*.go reproductions/[a-z]*/*.go reproductions/internal/[a-z]*/*.go
//go:embed datasets/*.go datasets/[a-z]*/*.go datasets/[a-z]*/[a-z]*/*.go datasets/[a-z]*/[a-z]*/[a-z]*/*.go
//go:embed lib/[a-z]*/*.go lib/[a-z]*/[a-z]*/*.go
//go:embed internal/[a-z]*/*.go internal/[a-z]*/[a-z]*/*.go
var source embed.FS

func main() {
	os.Exit(cmd.Main(source, os.Args[1:], os.Stdout, os.Stderr))
}
