package source

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/lexis/lexis/internal/atomicfile"
)

// Installed is the outcome of [Install].
type Installed struct {
	Added, Upgraded, Removed int

	Kept    []string // files that the user has changed, or has made under one of our names
	Dropped []string // files that the user has changed, and the module no longer has
}

// Install makes a lab of module in dir, or brings the lab there up to it. It replaces or removes
// only files that are still as Lexis wrote them. If it is interrupted, the next call finishes the work.
func Install(dir string, module fs.FS) (Installed, error) {
	if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil && !moduleLine.Match(data) {
		return Installed{}, fmt.Errorf("%s holds another Go module; name a new folder for the lab", dir)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return Installed{}, fmt.Errorf("%w; name a new folder for the lab", err)
	}
	files, err := labFiles(module)
	if err != nil {
		return Installed{}, err
	}
	ours, err := readRecord(dir)
	if err != nil {
		return Installed{}, err
	}
	p := makePlan(dir, files, ours)
	if err := p.carryOut(dir, files, ours); err != nil {
		return Installed{}, fmt.Errorf("%w; mend that and run init again, which will finish the work", err)
	}
	return p.Installed, nil
}

// A plan is what an installation is to do.
type plan struct {
	Installed
	write, remove []string
	after         record
}

func makePlan(dir string, files map[string][]byte, ours record) plan {
	p := plan{after: record{}}
	names := slices.AppendSeq(slices.Collect(maps.Keys(files)), maps.Keys(ours))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		wanted, shipped := files[name]
		present, err := os.ReadFile(filepath.Join(dir, name))
		missing := errors.Is(err, fs.ErrNotExist)
		untouched := err == nil && ours.has(name, present)
		current := err == nil && shipped && bytes.Equal(present, wanted)
		switch {
		case shipped && missing:
			p.write, p.Added = append(p.write, name), p.Added+1
		case missing:
			continue
		case untouched && !shipped:
			p.remove, p.Removed = append(p.remove, name), p.Removed+1
			continue
		case untouched && !current:
			p.write, p.Upgraded = append(p.write, name), p.Upgraded+1
		case !untouched:
			// Even if it is current it stays the user's: a binary built in the lab carries their edits.
			p.after[name] = ours[name]
			if !shipped {
				p.Dropped = append(p.Dropped, name)
			} else if !current {
				p.Kept = append(p.Kept, name)
			}
			continue
		}
		p.after[name] = []string{checksum(wanted)}
	}
	return p
}

func (p plan) carryOut(dir string, files map[string][]byte, ours record) error {
	// While the files change, both the old and the new contents are on record.
	for _, name := range p.write {
		ours[name] = append(ours[name], checksum(files[name]))
	}
	if err := ours.write(dir); err != nil {
		return err
	}
	for _, name := range p.remove {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			return err
		}
		// Folders go too, as far up as they are empty.
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			if info, err := os.Lstat(filepath.Join(dir, folder)); err != nil || !info.IsDir() || os.Remove(filepath.Join(dir, folder)) != nil {
				break
			}
		}
	}
	for _, name := range p.write {
		if err := atomicfile.Write(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
	}
	return p.after.write(dir)
}
