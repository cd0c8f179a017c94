//go:build unix

package jupyter

import (
	"os/exec"
	"syscall"
)

// detach keeps the terminal's signals from cmd. On Ctrl-C or a closed terminal, Python would exit
// at once and leave its kernels running; detached, it is stopped in good order through its input.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }
