//go:build !linux && !darwin

package catalogue

import "io/fs"

// touched is not known here, so a file is known by its size and time of modification alone.
func touched(fs.FileInfo) int64 { return 0 }
