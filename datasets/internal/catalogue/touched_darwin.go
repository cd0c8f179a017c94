package catalogue

import (
	"io/fs"
	"syscall"
)

// touched is when a file last changed in any way. Unlike the time of modification, a copy or an archive cannot set it back.
func touched(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctimespec.Nano() }
