package catalogue

import (
	"fmt"
	"os"
	"path"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/lib/meta"
)

// The origins of a copy, in the order of resolution.
const (
	FromFolder   = "data folder"
	FromImport   = "import"
	FromDownload = "download"
)

// mostBytes bounds one file, packed or not. The largest in the catalogue has under 3 MB.
const mostBytes = 256 << 20

// A Copy is a file of a data set that is at hand.
type Copy struct {
	Name   string // in the catalogue
	Origin string // "data folder", "import" or "download"

	dataset *Dataset
	path    string
	content []byte // of a download, if it has just been fetched or checked
}

// Source names the copy for a result's notes.
func (c *Copy) Source(release string) meta.Source {
	name := strings.TrimSuffix(c.Name, path.Ext(c.Name))
	return meta.Source{Provider: c.dataset.Provider, Name: name, Release: release, Origin: c.Origin}
}

// Parse returns parse(name, content) of a copy, where name is the copy's Name. An error gains the
// place of the file. The result is remembered for as long as the file is unchanged and is shared
// between callers, who must not alter it. Results are told apart by their type: use one function
// for each type and file.
func Parse[T any](c *Copy, parse func(name string, content []byte) (T, error)) (T, error) {
	return remember(c.path, c.dataset.ID+"/"+c.Name, func() (result T, err error) {
		content, err := c.read()
		if err != nil {
			return result, err
		}
		if result, err = parse(c.Name, content); err != nil {
			err = fmt.Errorf("%w (the file is %s)", err, c.path)
		}
		return result, err
	})
}

func (c *Copy) read() ([]byte, error) {
	if c.content != nil {
		return c.content, nil
	}
	content, err := readFile(c.path)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	// A download was checked when it was found.
	if c.Origin == FromImport && !store.Intact(c.path, content) {
		return nil, fmt.Errorf("datasets: the import of %s is damaged; import it again, or delete %s", c.Name, c.path)
	}
	return content, nil
}

func (c *Copy) info() (Info, error) { return Parse(c, c.dataset.inspect) }

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > mostBytes {
		return nil, tooLarge(path)
	}
	return os.ReadFile(path)
}

func tooLarge(path string) error {
	return fmt.Errorf("%s has over %d MB, far more than any file of its kind; check that it is the right one", path, mostBytes>>20)
}

// A stamp changes when a file or folder does.
type stamp struct{ size, modified, touched int64 }

// stampOf reports whether the stamp can be trusted. A file written a moment ago cannot: a second
// write within the resolution of the file system's clock would leave the stamp as it is.
func stampOf(path string) (s stamp, settled bool) {
	info, err := os.Stat(path)
	if err != nil {
		return s, false
	}
	return stamp{info.Size(), info.ModTime().UnixNano(), touched(info)}, time.Since(info.ModTime()).Abs() > 2*time.Second
}

type memoKey struct {
	path, name string
	result     reflect.Type
}

type remembered[T any] struct {
	sync.Mutex
	stamp  stamp
	valid  bool
	result T
}

var memos sync.Map

// A cell may load data and never use package nb, which does the same.
func init() { memo.Use(settings.Memo()) }

// remember computes a result from the file at path, unless this program or an earlier cell has done so
// and the file is unchanged.
func remember[T any](path, name string, compute func() (T, error)) (T, error) {
	entry, _ := memos.LoadOrStore(memoKey{path, name, reflect.TypeFor[T]()}, &remembered[T]{})
	m, _ := entry.(*remembered[T])
	m.Lock()
	defer m.Unlock()
	now, settled := stampOf(path)
	if m.valid && m.stamp == now {
		return m.result, nil
	}
	if !settled {
		return compute()
	}
	result, err := memo.Always("file", compute, path, name, now)
	m.stamp, m.valid, m.result = now, err == nil, result
	return result, err
}
