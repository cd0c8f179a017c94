//go:build e2e

package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

// A terminal runs lexis as a user's shell would.
type terminal struct {
	keyboard *os.File
	process  *os.Process
	mark     string // a variable that all its descendants inherit
	address  chan *url.URL
}

func inTerminal(t *testing.T, args ...string) terminal {
	t.Helper()
	term := terminal{mark: "LEXIS_TEST_TERMINAL=" + t.TempDir(), address: make(chan *url.URL, 1)}
	cmd := exec.Command(lexis, args...)
	cmd.Dir, cmd.Env = lab, append(os.Environ(), term.mark)
	blocking, err := pty.Start(cmd)
	check(t, err)
	defer blocking.Close()
	// A file that is being read can be closed only if it does not block.
	fd, err := syscall.Dup(int(blocking.Fd()))
	check(t, err)
	check(t, syscall.SetNonblock(fd, true))
	term.keyboard, term.process = os.NewFile(uintptr(fd), "terminal"), cmd.Process
	go func() {
		defer close(term.address)
		for lines := bufio.NewScanner(term.keyboard); lines.Scan(); {
			if address, err := url.Parse(strings.TrimSpace(lines.Text())); err == nil && address.Scheme == "http" {
				term.address <- address
			}
		}
	}()
	t.Cleanup(func() {
		for pid := range term.processes() {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		_, _ = term.keyboard.Close(), cmd.Wait()
	})
	return term
}

// processes gives the command line of each process that was started from the terminal.
func (term terminal) processes() map[int]string {
	found := map[int]string{}
	dirs, _ := filepath.Glob("/proc/[0-9]*")
	for _, dir := range dirs {
		if env, _ := os.ReadFile(dir + "/environ"); bytes.Contains(env, []byte(term.mark+"\x00")) {
			pid, _ := strconv.Atoi(filepath.Base(dir))
			line, _ := os.ReadFile(dir + "/cmdline")
			found[pid] = fmt.Sprintf("%.150s", bytes.ReplaceAll(line, []byte{0}, []byte(" ")))
		}
	}
	return found
}

func (term terminal) await(t *testing.T, what string, limit time.Duration, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(limit); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s; the processes are %v", what, term.processes())
		}
	}
}

// withIdleKernels is the lab with two kernels, each with its gopls.
func withIdleKernels(t *testing.T) terminal {
	term := inTerminal(t, "lab", "--no-browser")
	address, ok := <-term.address
	if !ok {
		t.Fatal("the lab printed no address")
	}
	address.Path = "/api/kernels"
	for range 2 {
		response, err := http.Post(address.String(), "application/json", strings.NewReader(`{"name":"`+notebook.KernelName+`"}`))
		check(t, err)
		check(t, response.Body.Close())
	}
	term.await(t, "gopls", 3*time.Minute, func() bool { return strings.Count(fmt.Sprint(term.processes()), "gopls -listen") >= 2 })
	return term
}

// withBusyCell is a run in the middle of a long cell.
func withBusyCell(t *testing.T) terminal {
	dir := t.TempDir()
	term := inTerminal(t, "run", "--out", dir,
		writeNotebook(t, dir, "a.ipynb", fmt.Sprintf("%%%%\nos.Mkdir(%q, 0o700)\ntime.Sleep(time.Hour)", dir+"/started")))
	term.await(t, "the cell", 10*time.Minute, func() bool {
		_, err := os.Stat(dir + "/started")
		return err == nil
	})
	return term
}

func TestNoProcessOutlivesTheCommand(t *testing.T) {
	endings := map[string]func(terminal) error{
		"Ctrl-C": func(term terminal) error {
			_, err := io.WriteString(term.keyboard, "\x03")
			return err
		},
		"closed terminal": func(term terminal) error { return term.keyboard.Close() },
		"killed":          func(term terminal) error { return term.process.Kill() },
	}
	for command, start := range map[string]func(*testing.T) terminal{"lab": withIdleKernels, "run": withBusyCell} {
		for ending, end := range endings {
			t.Run(command+", "+ending, func(t *testing.T) {
				term := start(t)
				check(t, end(term))
				term.await(t, "every process to end", 45*time.Second, func() bool { return len(term.processes()) == 0 })
			})
		}
	}
}
