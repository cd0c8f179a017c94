package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

// ErrAbsent marks the one failure after which a stand-in may be used: a file is nowhere to be had.
var ErrAbsent = errors.New("not in the data folder or the cache")

// Find returns a file from the first place that has it: the user's folder, the imports, earlier
// downloads, the network. Of several releases in one place it takes the newest. If the file is
// nowhere, the error wraps [ErrAbsent] and says what to do.
func (d *Dataset) Find(name string) (*Copy, error) {
	c, err := d.Local(name)
	if !errors.Is(err, ErrAbsent) {
		return c, err
	}
	file, pinned := d.Pinned(name)
	switch {
	case !pinned:
		return nil, err
	case settings.Offline():
		return nil, d.absent(name, ", and downloads are switched off (--offline)")
	}
	s, err := store.Open()
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	if c, _, err = d.obtain(s, file, prompt); c == nil {
		return nil, d.absent(name, fmt.Sprintf(", and the download failed: %v", err))
	} else if err != nil {
		noticeOnce(fmt.Sprintf("Downloads cannot be kept, so they will be repeated; free some space, or set %s.", settings.CacheVar))
	}
	return c, nil
}

// FindEach calls use with each of the named files that [Dataset.Find] can get, in order. If some are
// absent it goes on with the others, and then returns the first such error.
func (d *Dataset) FindEach(names []string, use func(*Copy) error) error {
	var absent error
	for _, name := range names {
		c, err := d.Find(name)
		if errors.Is(err, ErrAbsent) {
			absent = cmp.Or(absent, err)
			continue
		}
		if err == nil {
			err = use(c)
		}
		if err != nil {
			return err
		}
	}
	return absent
}

// Local is [Dataset.Find] without the network.
func (d *Dataset) Local(name string) (*Copy, error) {
	copies, err := d.copies(name, false)
	if err != nil {
		return nil, err
	}
	if len(copies) == 0 {
		return nil, d.absent(name, "")
	}
	return copies[0], nil
}

// All returns every copy of every file that is at hand, never downloading: those in the user's
// folder, then imports, then downloads, and newer releases first within each. A loader that merges
// them should keep the first of any record that it meets twice. With no copy at all, the error
// wraps [ErrAbsent].
func (d *Dataset) All() ([]*Copy, error) {
	names, err := d.Names()
	if err != nil {
		return nil, err
	}
	var all []*Copy
	for _, name := range names {
		copies, err := d.copies(name, true)
		if err != nil {
			return nil, err
		}
		all = append(all, copies...)
	}
	if len(all) == 0 {
		return nil, d.absent("data", "")
	}
	if err := newestFirst(all); err != nil {
		return nil, err
	}
	order := []string{FromFolder, FromImport, FromDownload}
	slices.SortStableFunc(all, func(a, b *Copy) int { return slices.Index(order, a.Origin) - slices.Index(order, b.Origin) })
	return all, nil
}

// Names lists the data set's Files and whatever else of it the user has, sorted.
func (d *Dataset) Names() ([]string, error) {
	folder, err := d.inFolder()
	if err != nil {
		return nil, err
	}
	s, err := store.Open()
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	names := slices.AppendSeq(s.Imported(d.ID), maps.Keys(folder))
	for _, f := range d.Files {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// copies returns the copies of a file in the first place that has any, or in every place.
func (d *Dataset) copies(name string, everyPlace bool) ([]*Copy, error) {
	var copies []*Copy
	add := func(origin string, paths ...string) (enough bool) {
		for _, path := range paths {
			copies = append(copies, &Copy{Name: name, Origin: origin, dataset: d, path: path})
		}
		return len(copies) > 0 && !everyPlace
	}
	folder, err := d.inFolder()
	if err != nil {
		return nil, err
	}
	if add(FromFolder, folder[name]...) {
		return copies, newestFirst(copies)
	}
	s, err := store.Open()
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	if add(FromImport, s.Releases(d.ID, name)...) {
		return copies, newestFirst(copies)
	}
	if file, pinned := d.Pinned(name); pinned {
		if c := d.downloaded(s, file); c != nil {
			copies = append(copies, c)
		}
	}
	return copies, nil
}

// newestFirst sorts copies by release, then by last year, then, for imports, by when they came.
func newestFirst(copies []*Copy) error {
	if len(copies) < 2 {
		return nil
	}
	infos, imported := map[*Copy]Info{}, map[*Copy]stamp{}
	for _, c := range copies {
		info, err := c.info()
		if err != nil {
			return err
		}
		if infos[c] = info; c.Origin == FromImport {
			imported[c], _ = stampOf(c.path)
		}
	}
	slices.SortStableFunc(copies, func(a, b *Copy) int {
		return cmp.Or(cmp.Compare(infos[b].Release, infos[a].Release), cmp.Compare(infos[b].LastYear, infos[a].LastYear),
			cmp.Compare(imported[b].modified, imported[a].modified))
	})
	return nil
}

// downloaded returns the store's copy of a pinned file, or nil. It discards a damaged one.
func (d *Dataset) downloaded(s store.Store, file File) *Copy {
	type soundness bool
	c := d.pinnedCopy(s, file)
	sound, _ := remember(c.path, file.Name, func() (_ soundness, err error) {
		if c.content, err = readFile(c.path); err != nil {
			return false, err
		}
		if !store.Intact(c.path, c.content) {
			progress.Notice("The cached copy of " + file.Name + " is damaged and has been discarded.")
			return false, os.Remove(c.path)
		}
		return true, nil
	})
	if !sound {
		return nil
	}
	return c
}

func (d *Dataset) pinnedCopy(s store.Store, file File) *Copy {
	return &Copy{Name: file.Name, Origin: FromDownload, dataset: d, path: s.Path(store.Downloads, d.ID, file.Name, file.SHA256)}
}

func (d *Dataset) absent(name, reason string) error {
	way := "get it from the provider and use 'lexis data import' or --data"
	if _, pinned := d.Pinned(name); pinned {
		way = "run 'lexis data fetch' when online, or " + way
	}
	return fmt.Errorf("datasets: %s %s: %w%s; %s", d.Provider, name, ErrAbsent, reason, way)
}
