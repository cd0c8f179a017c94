package jupyter

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"
)

// counted is an installation of one file, which fails if its folder is not empty.
func counted(t *testing.T) (installation, *atomic.Int32) {
	dir, fills := filepath.Join(t.TempDir(), "part"), new(atomic.Int32)
	return installation{dir: dir, needs: []string{"tool"}, fill: func() error {
		fills.Add(1)
		if entries, _ := os.ReadDir(dir); len(entries) > 0 {
			return errors.New("the remains of an earlier set-up are still there")
		}
		time.Sleep(20 * time.Millisecond)
		return os.WriteFile(filepath.Join(dir, "tool"), nil, 0o644)
	}}, fills
}

func TestSimultaneousSetUpsInstallOnce(t *testing.T) {
	in, fills := counted(t)
	var group errgroup.Group
	for range 8 {
		group.Go(func() error { return in.ensure(t.Context()) })
	}
	if err := group.Wait(); err != nil || fills.Load() != 1 {
		t.Errorf("installed %d times, error %v", fills.Load(), err)
	}
}

func TestSetUpStartsAfreshAfterInterruptionOrDamage(t *testing.T) {
	in, fills := counted(t)
	ctx, cancel := context.WithCancel(t.Context())
	cut := in
	cut.fill = func() error {
		cancel()
		return errors.Join(in.fill(), errors.New("killed"))
	}
	if err := cut.ensure(ctx); !errors.Is(err, errInterrupted) {
		t.Fatalf("an interrupted set-up gave %v", err)
	}
	if err := in.ensure(t.Context()); err != nil || fills.Load() != 2 {
		t.Fatalf("after an interruption: %d installations, error %v", fills.Load(), err)
	}
	if err := errors.Join(os.Remove(filepath.Join(in.dir, "tool")), in.ensure(t.Context())); err != nil || fills.Load() != 3 {
		t.Fatalf("after damage: %d installations, error %v", fills.Load(), err)
	}
}

func TestWaitingForAnotherSetUpCanBeInterrupted(t *testing.T) {
	in, fills := counted(t)
	other := flock.New(in.dir + ".lock")
	if err := other.Lock(); err != nil {
		t.Fatal(err)
	}
	defer other.Unlock()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := in.ensure(ctx); !errors.Is(err, errInterrupted) || fills.Load() != 0 {
		t.Errorf("installed %d times, error %v", fills.Load(), err)
	}
}

func TestMissingPrerequisitesSayHowToInstallThem(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell script in place of Python")
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	wantError := func(_ string, err error) func(string) {
		return func(want string) {
			t.Helper()
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q in it", err, want)
			}
		}
	}
	python := func(script string) {
		if err := os.WriteFile(filepath.Join(bin, "python3"), []byte("#!/bin/sh\n"+script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	wantError(findGo(t.Context(), "."))("https://go.dev/dl/")
	wantError(installPython(t.Context(), t.TempDir()))("none was found; install it with")
	python("echo Python 3.9.2")
	wantError(installPython(t.Context(), t.TempDir()))("is Python 3.9.2; install it with")
	python(`[ "$1" = --version ] && echo Python 3.12.1`)
	wantError(installPython(t.Context(), t.TempDir()))("apt install python3-venv")
}

func TestPinsAreExactAndNameNoHost(t *testing.T) {
	for line := range strings.Lines(requirements) {
		if line[0] != '#' && !strings.Contains(strings.Fields(line)[0], "==") {
			t.Errorf("not pinned: %s", line)
		}
	}
	if strings.Contains(requirements+toolsMod+toolsSum, "://") {
		t.Error("a lock file holds a URL")
	}
}

func TestPatch(t *testing.T) {
	p := patch{"a.go", "run()", "giveway.Shown(); {old}"}
	got, err := p.apply("// Package a.\npackage a\nfunc f() { run() }")
	want := "// Package a.\npackage a; import \"" + gonbModule + "/internal/giveway\"\nfunc f() { giveway.Shown(); run() }"
	if err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
	for _, code := range []string{"package a", "package a\nfunc f() { run(); run() }"} {
		if _, err := p.apply(code); err == nil {
			t.Errorf("patched %q", code)
		}
	}
}

func TestHideFolders(t *testing.T) {
	aliases := []alias{{"/home/a/data", "$DATA"}, {"/home/a", "~"}, {"/td", "x"}, {"/", "x"}, {"", "x"}}
	for text, want := range map[string]string{
		"/home/a/data/f.txt and /home/a/g.txt": "$DATA/f.txt and ~/g.txt",
		"<td>/home/a</td>":                     "<td>~</td>",
		"/home/ab /old/home/a":                 "/home/ab /old/home/a",
		"/home/a\n/home/a\n":                   "~\n~\n",
	} {
		if got := hideFolders(text, aliases); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
