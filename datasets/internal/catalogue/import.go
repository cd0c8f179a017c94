package catalogue

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

// mostImported bounds what one import unpacks. The files that Lexis uses of the whole HMD have 0.5 GB.
const mostImported = 4 << 30

// An Imported is one file taken into the store.
type Imported struct {
	Dataset *Dataset
	Name    string
	Info
	Already bool // whether the store had these very bytes
}

// Import copies the files of the data sets from files, zip archives or folders of either into
// the store, and counts the files that belong to none. It checks all before it writes any. A file
// is stored under the name that its data set gives it, so an archive has no say in where it goes.
func Import(datasets []*Dataset, sources ...string) (imported []Imported, ignored int, err error) {
	s, err := store.Open()
	if err != nil {
		return nil, 0, fmt.Errorf("datasets: %w", err)
	}
	b := batch{datasets: datasets}
	defer b.close()
	for _, source := range sources {
		if err := b.gather(source); err != nil {
			return nil, 0, fmt.Errorf("datasets: %w", err)
		}
	}
	if len(b.files) == 0 {
		return nil, b.ignored, fmt.Errorf("datasets: Lexis recognises nothing in %s; keep the provider's names, such as "+
			"JPN.Deaths_1x1.txt or JPN/STATS/Deaths_1x1.txt, or read a table of your own with 'lexis read'",
			strings.Join(sources, ", "))
	}
	task := progress.Start("Importing", 2*len(b.files))
	defer task.Done()
	for i := range b.files {
		if err := b.files[i].check(); err != nil {
			return nil, b.ignored, fmt.Errorf("%w; nothing was imported", err)
		}
		task.Add(1)
	}
	for _, f := range b.files {
		if err := f.keep(s); err != nil {
			return imported, b.ignored, err
		}
		imported = append(imported, f.Imported)
		task.Add(1)
	}
	return imported, b.ignored, nil
}

// A batch is the files of one import.
type batch struct {
	datasets []*Dataset
	files    []candidate
	ignored  int
	unpacked int64
	archives []io.Closer
}

type candidate struct {
	Imported
	entry entry
	sum   string
}

func (b *batch) close() {
	for _, archive := range b.archives {
		_ = archive.Close() // only read
	}
}

func (b *batch) gather(source string) error {
	source, err := filepath.Abs(source)
	if err != nil {
		return err
	}
	paths := []string{source}
	switch info, err := os.Stat(source); {
	case errors.Is(err, os.ErrNotExist):
		return fmt.Errorf("there is no file or folder %s; check the path", source)
	case err != nil:
		return err
	case info.IsDir():
		t, err := walk(source)
		if err != nil {
			return err
		}
		paths = t.files
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a file or a folder", source)
	}
	for _, file := range paths {
		if !isZip(file) {
			b.add(fileEntry(file))
			continue
		}
		archive, err := zip.OpenReader(file)
		if archive == nil {
			return badArchive(fileEntry(file), err)
		}
		b.archives = append(b.archives, archive)
		if err := b.addArchive(filepath.ToSlash(file), &archive.Reader, true); err != nil {
			return err
		}
	}
	return nil
}

func isZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

func badArchive(e entry, cause error) error {
	if bytes.HasPrefix(bytes.TrimSpace(headOf(e)()), []byte("<")) {
		return fmt.Errorf("%s is a saved web page, probably the login page, and not a zip archive; log in and download it again", e.path)
	}
	return fmt.Errorf("%s is not a whole zip archive (%w); download it again", e.path, cause)
}

// add reports whether a data set claims the file.
func (b *batch) add(e entry) bool {
	head := headOf(e)
	for _, d := range b.datasets {
		if name := d.recognise(e.path, head); name != "" {
			b.files = append(b.files, candidate{Imported: Imported{Dataset: d, Name: name}, entry: e})
			return true
		}
	}
	b.ignored++
	return false
}

// addArchive adds an archive's files and, if it is outermost, those of the archives in it.
func (b *batch) addArchive(name string, archive *zip.Reader, outermost bool) error {
	if len(archive.File)+len(b.files)+b.ignored > mostEntries {
		return fmt.Errorf("%s brings the import to over %d files; import less at a time", name, mostEntries)
	}
	for _, file := range archive.File {
		inner := strings.ReplaceAll(file.Name, `\`, "/")
		parts := strings.Split(inner, "/")
		if strings.HasPrefix(inner, "/") || slices.Contains(parts, "..") {
			return fmt.Errorf("%s has the entry %q, which points outside the archive; download it again from the provider", name, file.Name)
		}
		if !file.Mode().IsRegular() || slices.ContainsFunc(parts, func(part string) bool { return part != "." && hidden(part) }) {
			continue
		}
		e := entry{path: name + "/" + path.Clean(inner), open: file.Open}
		nested := outermost && isZip(inner)
		if !nested && !b.add(e) {
			continue
		}
		// The reader refuses to unpack more than the size that an entry declares.
		if file.UncompressedSize64 > mostBytes {
			return tooLarge(e.path)
		}
		if b.unpacked += int64(file.UncompressedSize64); b.unpacked > mostImported {
			return fmt.Errorf("%s unpacks to over %d GB of data; import less at a time", name, mostImported>>30)
		}
		if nested {
			if err := b.addNested(e); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *batch) addNested(e entry) error {
	content, err := e.read()
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if archive == nil {
		return badArchive(e, err)
	}
	return b.addArchive(e.path, archive, false)
}

func (e entry) read() ([]byte, error) {
	r, err := e.open()
	if err != nil {
		return nil, fmt.Errorf("%s cannot be opened: %w", e.path, err)
	}
	defer r.Close()
	content, err := io.ReadAll(io.LimitReader(r, mostBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); download it again", e.path, err)
	}
	if len(content) > mostBytes {
		return nil, tooLarge(e.path)
	}
	return content, nil
}

func (c *candidate) check() error {
	content, err := c.entry.read()
	if err != nil {
		return fmt.Errorf("datasets: %w", err)
	}
	if c.Info, err = c.Dataset.inspect(c.Name, content); err != nil {
		return fmt.Errorf("%w (the file is %s)", err, c.entry.path)
	}
	c.sum = store.Sum(content)
	return nil
}

// keep reads the file again, since a whole batch may not fit in memory.
func (c *candidate) keep(s store.Store) error {
	content, err := c.entry.read()
	if err != nil || store.Sum(content) != c.sum {
		return fmt.Errorf("datasets: %s changed during the import; try again", c.entry.path)
	}
	kept, _ := readFile(s.Path(store.Imports, c.Dataset.ID, c.Name, c.sum))
	c.Already = bytes.Equal(kept, content)
	if err := s.Put(store.Imports, c.Dataset.ID, c.Name, c.sum, content); err != nil {
		return fmt.Errorf("datasets: %s cannot be kept (%w); free some space, or set %s", c.Name, err, settings.CacheVar)
	}
	return nil
}
