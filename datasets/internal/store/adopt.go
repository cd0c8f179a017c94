package store

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/progress"
)

// adopted marks the imports that have been copied, so that one the user withdraws does not return.
const adopted Shelf = "adopted"

// An entry is one stored file.
type entry struct{ dataset, name, sum string }

func (e entry) in(dir string, shelf Shelf) string {
	return filepath.Join(dir, string(shelf), e.dataset, e.name, e.sum)
}

var adoptions sync.Map // by the store's two folders

func (s Store) adoptOnce() []entry {
	once, _ := adoptions.LoadOrStore([2]string{s.kept, s.cached}, sync.OnceValue(s.adopt))
	adopt, _ := once.(func() []entry)
	return adopt()
}

// adopt copies the imports that the first release keeps in the cache, and returns those that it
// could not. The cache is only read, since labs of that release go on using it. Each file is marked
// once its copy is whole, so after a kill the next process takes up the rest.
func (s Store) adopt() (stranded []entry) {
	var copied int
	var failure error
	for _, file := range importsIn(s.cached) {
		if _, err := os.Stat(file.in(s.kept, adopted)); err == nil {
			continue
		}
		if err := s.adoptFile(file); err != nil {
			stranded, failure = append(stranded, file), err
		} else {
			copied++
		}
	}
	if failure != nil {
		progress.Notice(fmt.Sprintf("Your imports could not all be copied out of the cache (%v). They are still used, "+
			"and Lexis will try again; until then, do not empty %s.", failure, s.cached))
	} else if copied > 0 {
		progress.Notice("Your imports have been copied from the cache to " + s.kept + ", where cleaners leave them alone.")
	}
	return stranded
}

func importsIn(dir string) []entry {
	var files []entry
	shelf := filepath.Join(dir, string(Imports))
	for _, dataset := range visible(shelf) {
		for _, name := range visible(filepath.Join(shelf, dataset)) {
			for _, sum := range visible(filepath.Join(shelf, dataset, name)) {
				if len(sum) == 2*sha256.Size {
					files = append(files, entry{dataset, name, sum})
				}
			}
		}
	}
	return files
}

func (s Store) adoptFile(file entry) error {
	from, to := file.in(s.cached, Imports), file.in(s.kept, Imports)
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	// A damaged import is copied too, so that it stays an error, but never over a sound one.
	if there, err := os.ReadFile(to); err != nil || !Intact(to, there) {
		if err := s.Put(Imports, file.dataset, file.name, file.sum, content); err != nil {
			return err
		}
	}
	// Of two imports of one release, the later is used.
	if err := os.Chtimes(to, time.Time{}, info.ModTime()); err != nil {
		return err
	}
	return atomicfile.Write(file.in(s.kept, adopted), nil)
}
