package giveway

import "embed"

// Source is the code that is compiled into the kernel.
//
//go:embed giveway.go
var Source embed.FS
