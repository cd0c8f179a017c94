package memo

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"
)

const module = "github.com/lexis/lexis"

// The code that results depend on is that of some folders of the module, some other modules, and Go.
var (
	folders = []string{"lib", "datasets", "reproductions", "internal"}
	modules = []string{"gonum.org/v1/gonum", "github.com/go-gota/gota"}
)

// covered reports whether [code] changes when a package does.
func covered(pkgPath string) bool {
	within := func(parent string) bool { return strings.HasPrefix(pkgPath+"/", parent+"/") }
	return within("sync") || within("internal") || slices.ContainsFunc(modules, within) ||
		slices.ContainsFunc(folders, func(folder string) bool { return within(module + "/" + folder) })
}

var started = time.Now()

// code names the code that is running, or is "" if that cannot be known. Cells are different programs
// that share a library, which is known by its source. Any other program is known by its own bytes.
var code = sync.OnceValue(func() string {
	if cellWritten().IsZero() {
		return programDigest()
	}
	_, file, _, _ := runtime.Caller(0)
	build, ok := debug.ReadBuildInfo()
	if !ok || !filepath.IsAbs(file) {
		return ""
	}
	return sourceDigest(filepath.Join(file, "..", "..", ".."), build, cellWritten())
})

// cellWritten is when GoNB wrote this program's source, just before building it, or zero if it did not.
var cellWritten = sync.OnceValue(func() time.Time {
	dir := os.Getenv("GONB_TMP_DIR")
	program, _ := os.Executable()
	kernels, _ := os.Stat(dir)
	if ours, _ := os.Stat(filepath.Dir(program)); os.SameFile(kernels, ours) {
		for _, name := range []string{"main.go", "main_test.go"} {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil {
				return info.ModTime()
			}
		}
	}
	return time.Time{}
})

// coarsestClock is the resolution of the worst file system's times.
const coarsestClock = 2 * time.Second

// sourceDigest hashes the versions in a build, and the names, sizes and times of the source files under
// root. It is "" if one may have changed since the build began, for the program may hold either version.
func sourceDigest(root string, build *debug.BuildInfo, began time.Time) string {
	hash := sha256.New()
	fmt.Fprintln(hash, root, build.GoVersion)
	for _, setting := range build.Settings {
		if strings.HasPrefix(setting.Key, "GO") || setting.Key == "-gcflags" { // the processor, and how it rounds
			fmt.Fprintln(hash, setting.Key, setting.Value)
		}
	}
	for _, m := range build.Deps {
		if slices.Contains(modules, m.Path) {
			if m.Replace != nil || m.Version == "(devel)" {
				return ""
			}
			fmt.Fprintln(hash, m.Path, m.Version)
		}
	}
	stamp := func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == "results" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.Name()[0] == '.' || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return err
		case info.ModTime().After(began.Add(-coarsestClock)): // a folder's time shows a deletion
			return fs.ErrInvalid
		case !entry.IsDir() && info.IsDir(): // a link, whose files the walk would miss
			return fs.ErrInvalid
		case !entry.IsDir():
			fmt.Fprintln(hash, path, info.Size(), info.ModTime().UnixNano())
		}
		return nil
	}
	for _, name := range append([]string{"go.mod"}, folders...) {
		if filepath.WalkDir(filepath.Join(root, name), stamp) != nil {
			return ""
		}
	}
	return string(hash.Sum(nil))
}

// programDigest hashes the running program. It is "" if the file has been replaced meanwhile.
func programDigest() string {
	path, _ := os.Executable()
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	if info, statErr := file.Stat(); err != nil || statErr != nil || info.ModTime().After(started) {
		return ""
	}
	return string(hash.Sum(nil))
}
