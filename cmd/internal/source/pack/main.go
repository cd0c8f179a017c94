// Pack rewrites the archive of notebooks, docs and data that the binary carries, or the file that
// is named. Run it as "go generate ." in the root of a clone.
package main

import (
	"cmp"
	"flag"
	"log"

	"github.com/lexis/lexis/cmd/internal/source"
)

func main() {
	flag.Parse()
	if err := source.Pack(".", cmp.Or(flag.Arg(0), source.Archive)); err != nil {
		log.Fatal(err)
	}
}
