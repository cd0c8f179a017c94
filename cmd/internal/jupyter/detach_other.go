//go:build !unix

package jupyter

import "os/exec"

// detach has nothing to do where the lab does not run.
func detach(*exec.Cmd) {}
