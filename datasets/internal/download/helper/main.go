// Helper makes one attempt at a download for a notebook's cell, which is built without an HTTP client.
package main

import (
	"log"
	"os"

	"github.com/lexis/lexis/datasets/internal/download"
)

func main() {
	if err := download.Serve(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}
