package cmd

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

// terminal shows progress on standard error: in place on a screen, now and then in a log.
type terminal struct {
	out    io.Writer
	screen bool
	logged time.Time
}

func newTerminal(out io.Writer) *terminal {
	file, ok := out.(*os.File)
	return &terminal{out: out, screen: ok && term.IsTerminal(int(file.Fd()))}
}

const (
	eraseLine   = "\r\x1b[K"
	logInterval = 10 * time.Second
)

func (t *terminal) Status(line string) {
	switch {
	case t.screen:
		fmt.Fprint(t.out, eraseLine, line)
	case line != "" && time.Since(t.logged) > logInterval:
		t.logged = time.Now()
		fmt.Fprintln(t.out, line)
	}
}

func (t *terminal) Notice(message string) {
	t.Status("")
	fmt.Fprintln(t.out, message)
}
