package source

import "runtime/debug"

const release = "0.2.0"

// Version names this release of Lexis, and the commit if the build recorded one. "go run" does not.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		switch built := info.Main.Version; built {
		case "", "(devel)", "v" + release:
		default:
			return release + " (" + built + ")"
		}
	}
	return release
}
