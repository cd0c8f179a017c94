package memo

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lexis/lexis/internal/verify"
)

func asCell(t *testing.T) string {
	cellFolder = t.TempDir()
	t.Cleanup(func() { cellFolder = "" })
	return cellFolder
}

// runs is how many of two calls with these inputs do the work.
func runs(t *testing.T, failure error, inputs ...any) (n int) {
	for range 2 {
		got, err := Do("test.Work", func() ([]float64, error) {
			n++
			time.Sleep(2 * leastTime)
			return []float64{1, 2}, failure
		}, inputs...)
		if !slices.Equal(got, []float64{1, 2}) || !errors.Is(err, failure) {
			t.Errorf("got %v, %v", got, err)
		}
	}
	return n
}

type options struct {
	seed    uint64
	weights map[string]float64
	f       func()
}

func TestWorkIsDoneOnceForEachInput(t *testing.T) {
	if Use(t.TempDir()); runs(t, nil, 1) != 2 {
		t.Error("work was kept outside a cell")
	}
	asCell(t)
	weights := map[string]float64{}
	for i := range 50 {
		weights[fmt.Sprint(i)] = float64(i)
	}
	for _, inputs := range [][]any{
		{}, {nil}, {1}, {uint64(1)}, {1, 1}, {"a", "b"}, {"ab", ""}, {[]float64{1}}, {[]float64{1 + 1e-15}},
		{(*options)(nil)}, {&options{}}, {&options{seed: 1}}, {&options{weights: weights}}, {time.Unix(0, 0)},
	} {
		if n := runs(t, nil, inputs...); n != 1 {
			t.Errorf("the work for %v was done %d times", inputs, n)
		}
	}
	for _, input := range []any{func() {}, &options{f: func() {}}, &bytes.Buffer{}, []any{strings.Builder{}}} {
		if runs(t, nil, input) != 2 {
			t.Errorf("a %T was taken for a key", input)
		}
	}
	if runs(t, errors.New("failed"), "failing") != 2 {
		t.Error("an error was kept")
	}
}

func TestOnlySlowWorkIsKept(t *testing.T) {
	s := shelf{}
	if s.takes(time.Millisecond, 8) || s.takes(10*time.Millisecond, 50<<20) || s.takes(time.Hour, 1<<29) || !s.takes(time.Second, 50<<20) {
		t.Error("the wrong work is kept")
	}
}

func TestDamageAndRivalsAreHarmless(t *testing.T) {
	dir := asCell(t)
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() { runs(t, nil) })
	}
	writers.Wait()
	files := verify.Must(filepath.Glob(filepath.Join(dir, "*")))
	if len(files) != 1 {
		t.Fatalf("the folder holds %q", files)
	}
	sound := verify.Must(os.ReadFile(files[0]))
	flipped := slices.Clone(sound)
	flipped[len(sound)-6]++
	for _, content := range [][]byte{nil, sound[:len(sound)-1], flipped} {
		if err := os.WriteFile(files[0], content, 0o600); err != nil || runs(t, nil) != 1 {
			t.Errorf("a damaged file was not replaced (%v)", err)
		}
	}
	if cellFolder = files[0]; runs(t, nil) != 2 {
		t.Error("a folder that cannot be written kept something")
	}
}

func writeAt(t *testing.T, path string, when time.Time) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, nil, 0o600),
		os.Chtimes(path, when, when), os.Chtimes(filepath.Dir(path), when, when)); err != nil {
		t.Fatal(err)
	}
}

func TestPruningSparesWhatIsUsedAndWhatIsNotOurs(t *testing.T) {
	s, key := shelf{dir: t.TempDir(), only: "fit-"}, strings.Repeat("0", 2*keyBytes-1)
	names := []string{"fit-notes.txt", "other-" + key + "0", "fit-" + key + "1", "fit-" + key + "2.77.partial", "fit-" + key + "3", "fit-" + key + "4"}
	for i, name := range names {
		writeAt(t, filepath.Join(s.dir, name), time.Unix(int64(i+1), 0))
	}
	s.read(names[2])
	s.prune(2 * leastCharge)
	for i, name := range names {
		if _, err := os.Stat(filepath.Join(s.dir, name)); (err != nil) != (i == 3 || i == 4) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheCodeIsKnownByItsSource(t *testing.T) {
	root, old, now := t.TempDir(), time.Now().Add(-time.Hour), time.Now()
	writeAt(t, filepath.Join(root, "go.mod"), old)
	for _, folder := range folders {
		writeAt(t, filepath.Join(root, folder, "a.go"), old)
	}
	build := &debug.BuildInfo{Deps: []*debug.Module{{Path: modules[0], Version: "v1"}}}
	seen := []string{""}
	for i, change := range []func(){
		func() {},
		func() { writeAt(t, filepath.Join(root, "lib", "a.go"), old.Add(time.Minute)) },
		func() { writeAt(t, filepath.Join(root, "datasets", "table.csv"), old) },
		func() { build.GoVersion = "go2" },
		func() { build.Deps[0].Version = "v2" },
	} {
		change()
		digest := sourceDigest(root, build, now)
		if slices.Contains(seen, digest) || digest != sourceDigest(root, build, now) {
			t.Errorf("change %d gave no digest of its own", i)
		}
		seen = append(seen, digest)
	}
	if writeAt(t, filepath.Join(root, "lib", "a.go"), now); sourceDigest(root, build, now) != "" {
		t.Error("code that changed during the build has a digest")
	}
}
