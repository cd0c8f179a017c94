package catalogue

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/lexis/lexis/internal/settings"
)

const (
	headBytes   = 4096
	mostEntries = 500_000 // in a folder or an archive; all of the HMD has about 10,000
)

// A tree is the files under a folder.
type tree struct {
	root    string
	files   []string
	folders map[string]stamp // by resolved path
	settled bool
}

// walk lists a folder, following links and passing over hidden and unreadable subfolders.
func walk(root string) (*tree, error) {
	t := &tree{root: root, folders: map[string]stamp{}, settled: true}
	if _, err := os.ReadDir(root); err != nil {
		return nil, err
	}
	t.add(root)
	if t.full() {
		return nil, fmt.Errorf("%s holds over %d files; name the folder that has the data", root, mostEntries)
	}
	return t, nil
}

func (t *tree) full() bool { return len(t.files)+len(t.folders) > mostEntries }

func (t *tree) add(dir string) {
	resolved, err := filepath.EvalSymlinks(dir)
	if _, seen := t.folders[resolved]; seen || err != nil || t.full() {
		return
	}
	s, settled := stampOf(dir)
	t.folders[resolved], t.settled = s, t.settled && settled
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if hidden(entry.Name()) {
			continue
		}
		path, mode := filepath.Join(dir, entry.Name()), entry.Type()
		if mode&fs.ModeSymlink != 0 {
			if info, err := os.Stat(path); err == nil {
				mode = info.Mode()
			}
		}
		if mode.IsDir() {
			t.add(path)
		} else if mode.IsRegular() {
			t.files = append(t.files, path)
		}
	}
}

func hidden(name string) bool { return strings.HasPrefix(name, ".") || name == "__MACOSX" }

func (t *tree) unchanged() bool {
	for dir, was := range t.folders {
		if now, _ := stampOf(dir); now != was {
			return false
		}
	}
	return t.settled
}

// userFolder is the last listing of the user's folder, and what each data set recognised in it.
var userFolder struct {
	sync.Mutex
	tree  *tree
	found map[*Dataset]map[string][]string
}

// inFolder returns the paths of the data set's files in the user's folder, by name.
func (d *Dataset) inFolder() (map[string][]string, error) {
	if settings.Data() == "" {
		return map[string][]string{}, nil
	}
	root, err := filepath.Abs(settings.Data())
	if err != nil {
		return nil, err
	}
	u := &userFolder
	u.Lock()
	defer u.Unlock()
	if u.tree == nil || u.tree.root != root || !u.tree.unchanged() {
		if u.tree, err = walk(root); err != nil {
			return nil, fmt.Errorf("datasets: the data folder cannot be searched (%w); correct --data or %s", err, settings.DataVar)
		}
		u.found = map[*Dataset]map[string][]string{}
	}
	if u.found[d] == nil {
		u.found[d] = map[string][]string{}
		for _, path := range u.tree.files {
			if name := d.recognise(filepath.ToSlash(path), headOf(fileEntry(path))); name != "" {
				u.found[d][name] = append(u.found[d][name], path)
			}
		}
	}
	return u.found[d], nil
}

// An entry is a file in a folder or an archive.
type entry struct {
	path string // with forward slashes, continuing an archive's path
	open func() (io.ReadCloser, error)
}

func fileEntry(path string) entry {
	return entry{path: filepath.ToSlash(path), open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// headOf returns a function that gives the start of a file, or nothing if it cannot be read.
func headOf(e entry) func() []byte {
	return sync.OnceValue(func() []byte {
		r, err := e.open()
		if err != nil {
			return nil
		}
		defer r.Close()
		head, _ := io.ReadAll(io.LimitReader(r, headBytes))
		return head
	})
}
