// Package cookbook holds only tests. They build and run the Go code in the manual, so that the page is its only copy.
package cookbook
