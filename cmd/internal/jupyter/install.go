package jupyter

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

var errInterrupted = errors.New("interrupted")

// An installation is a folder of the cache that is either complete or made afresh.
type installation struct {
	dir   string
	label string       // what fill does, for the user
	needs []string     // files in dir without which it is damaged
	fill  func() error // makes the contents of dir, which is empty
}

// completeMarker is written last, so a folder without it is the remains of an interrupted set-up.
const completeMarker = ".complete"

func (in installation) complete() bool {
	for _, file := range append([]string{completeMarker}, in.needs...) {
		if _, err := os.Stat(filepath.Join(in.dir, file)); err != nil {
			return false
		}
	}
	return true
}

// ensure makes the folder unless it is complete, or waits for the process that is making it.
func (in installation) ensure(ctx context.Context) error {
	if in.complete() {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(in.dir), 0o755); err != nil {
		return fmt.Errorf("the cache cannot be written (%w); set %s to another folder", err, settings.CacheVar)
	}
	progress.Notice(in.label + " (first time only)")
	defer showActivity(in.label)()
	lock := flock.New(in.dir + ".lock")
	if _, err := lock.TryLockContext(ctx, 100*time.Millisecond); err != nil {
		return unlessInterrupted(ctx, err)
	}
	defer lock.Unlock()
	if in.complete() {
		return nil
	}
	// The marker goes first, in case this removal is itself interrupted.
	marker := filepath.Join(in.dir, completeMarker)
	if err := errors.Join(os.RemoveAll(marker), os.RemoveAll(in.dir), os.Mkdir(in.dir, 0o755)); err != nil {
		return err
	}
	if err := in.fill(); err != nil {
		return unlessInterrupted(ctx, err)
	}
	return atomicfile.Write(marker, nil)
}

// Unpack keeps a copy of the module in the cache, for a kernel outside any lab, and returns its root.
func Unpack(ctx context.Context, module fs.FS) (string, error) {
	cache, err := cacheDir()
	if err != nil {
		return "", err
	}
	version, err := source.Digest(module)
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "source-"+digest(version))
	return dir, installation{
		dir: dir, label: "Unpacking the library", needs: []string{"go.mod"},
		fill: func() error {
			_, err := source.Install(dir, module)
			return err
		},
	}.ensure(ctx)
}

func unlessInterrupted(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return errInterrupted
	}
	return err
}

// digest is a short name for its arguments.
func digest(parts ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return fmt.Sprintf("%x", sum[:6])
}

// A commandError is the failure of a command, with all that it printed.
type commandError struct {
	err error
	log string
}

func (e *commandError) Error() string { return fmt.Sprintf("%v\n%s", e.err, lastLines(e.log)) }
func (e *commandError) Unwrap() error { return e.err }

// output runs cmd and returns its standard output. An error ends with the command's last words.
func output(cmd *exec.Cmd) (string, error) {
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.WaitDelay = time.Second
	if err := cmd.Run(); err != nil {
		return "", &commandError{err, stdout.String() + stderr.String()}
	}
	return strings.TrimSpace(stdout.String()), nil
}

// lastLines is the end of a log, indented.
func lastLines(log string) string {
	lines := strings.Split(strings.TrimSpace(log), "\n")
	return "    " + strings.Join(lines[max(0, len(lines)-12):], "\n    ")
}
