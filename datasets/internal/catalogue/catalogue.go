// Package catalogue knows every data set and finds its files: in the user's folder, among imports,
// among earlier downloads, and at last on the network.
//
// # Adding a data set
//
// A data set is one file of package datasets, and nothing else need change. The file registers an
// entry, from which "data list", "data fetch" and "data import" work:
//
//	var census = catalogue.Register(&catalogue.Dataset{
//		ID: "census", Provider: "ONS", Title: "...", Licence: "...", Citation: "...", Advice: "...",
//		Files: []catalogue.File{
//			{Name: "ages.csv", Repo: "owner/name", Commit: "...", Path: "data/ages.csv", SHA256: "...", Bytes: 5130},
//			{Name: "people.csv"}, // not pinned, so never downloaded
//		},
//		Inspect:    inspectCensus, // checks a file, and gives its release and years
//		HasStandIn: true,
//	})
//
// Its loader asks for a file, and turns to its stand-in only if the file is absent:
//
//	file, err := census.Find("ages.csv")
//	if errors.Is(err, catalogue.ErrAbsent) {
//		notes, err := census.StandIn("ages", err) // fails under --require-real
//		...                                       // simulate, and attach the notes
//	}
//	...
//	ages, err := catalogue.Parse(file, parseAges) // once a process, while the file is unchanged
//	notes := meta.From(file.Source("2021"))
//
// Where files have no fixed names, as with the IDL's, Recognise tells them by path or content and
// [Dataset.All] returns every one, for the loader to merge. A table of facts that is part of the
// program has an entry with Embedded set and no Files.
package catalogue

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/lib/meta"
)

// A Dataset is an entry of the catalogue.
type Dataset struct {
	ID       string // lower case; names the data set in commands and in the store
	Title    string // such as "Human Mortality Database"
	Provider string // short, as in notes, such as "HMD"
	Licence  string
	Citation string
	Advice   string // a sentence on where to register for current releases

	// Files are the files known by name.
	Files []File

	// Recognise returns the name under which a file in the user's folder or import belongs to the
	// data set, or "" if it does not. path has forward slashes; head reads the first 4 KB, so call
	// it only for a likely path. The name is a plain file name, and files that share one are
	// releases of the same thing. If Recognise is nil, a file must have a name in Files.
	Recognise func(path string, head func() []byte) string

	// Inspect parses a file, returning an error that starts from its name if it is malformed. It
	// guards imports, chooses between releases, and informs "data list". If it is nil, any content
	// passes and the Info in Files is shown.
	Inspect func(name string, content []byte) (Info, error)

	// Group, if set, names the part of the data set that a file belongs to, such as its country.
	// "data list" shows a line for each part, and "data fetch" takes parts as well as data sets.
	Group func(name string) string

	HasStandIn bool  // whether absent files are replaced by simulated ones
	Embedded   *Info // set for real facts that are part of the program
}

// Info describes the content of a file. Any field may be zero.
type Info struct {
	Release             string // later releases must sort later, as ISO dates do
	FirstYear, LastYear int
}

// A File is a file of a data set. If it has a SHA256 it is pinned, and can be downloaded from
// MIRROR/Repo/Commit/Path.
type File struct {
	Name               string // as the provider names it, without a folder
	Repo, Commit, Path string
	SHA256             string
	Bytes              int64 // 0 if not known
	Info                     // of the pinned copy
}

var registered []*Dataset

// Register adds a data set to the catalogue and returns it. Call it from a package-level variable.
func Register(d *Dataset) *Dataset {
	registered = append(registered, d)
	slices.SortFunc(registered, func(a, b *Dataset) int { return cmp.Compare(a.ID, b.ID) })
	return d
}

// Datasets lists the catalogue in order of ID.
func Datasets() []*Dataset { return slices.Clone(registered) }

// Pinned returns the file of that name, if it can be downloaded.
func (d *Dataset) Pinned(name string) (File, bool) {
	for _, f := range d.Files {
		if f.Name == name {
			return f, f.SHA256 != ""
		}
	}
	return File{}, false
}

// StandIn is the last step of resolution: a loader calls it before it simulates what is called
// name. absent is the error that [Dataset.Find] or [Dataset.All] gave. It returns the notes that
// the simulated data must carry, or an error if real data are required.
func (d *Dataset) StandIn(name string, absent error) (meta.Notes, error) {
	if settings.RequireReal() {
		return meta.Notes{}, fmt.Errorf("%w; --require-real (%s) forbids the simulated stand-in", absent, settings.RequireRealVar)
	}
	source := meta.Source{Provider: d.Provider, Name: name, Origin: "stand-in", Simulated: true}
	simulated.Record(simulated.Source(source))
	return meta.From(source), nil
}

func (d *Dataset) recognise(file string, head func() []byte) string {
	if d.Recognise != nil {
		return d.Recognise(file, head)
	}
	for _, f := range d.Files {
		if strings.EqualFold(f.Name, path.Base(file)) {
			return f.Name
		}
	}
	return ""
}

func (d *Dataset) inspect(name string, content []byte) (Info, error) {
	if d.Inspect != nil {
		return d.Inspect(name, content)
	}
	f, _ := d.Pinned(name)
	return f.Info, nil
}

func (d *Dataset) group(name string) string {
	if d.Group == nil {
		return ""
	}
	return d.Group(name)
}
