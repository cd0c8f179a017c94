package datasets

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

const mostFilesNamed = 8 // in a row of the list

// List says what data there are and where each file would come from now, without using the
// network. Its columns are dataset, part (such as a country), source, release, years, files, title,
// licence and citation. A file that cannot be used has the source "unreadable", and a warning.
func List() frame.Frame {
	rows := frame.NewBuilder("dataset", "part", "source", "release", "years", "files", "title", "licence", "citation")
	var notes meta.Notes
	for _, d := range catalogue.Datasets() {
		holdings, err := d.Holdings()
		if err != nil {
			return frame.Failed(err)
		}
		for _, h := range holdings {
			var files []string
			for _, name := range h.Files {
				files = append(files, strings.TrimPrefix(strings.TrimSuffix(name, path.Ext(name)), h.Part+"."))
			}
			if len(files) > mostFilesNamed {
				files = []string{fmt.Sprintf("%s, ... (%d files)", strings.Join(files[:3], ", "), len(files))}
			}
			rows.Add(d.ID, h.Part, h.Source, h.Release, yearSpan(h.Info), strings.Join(files, ", "), d.Title, d.Licence, d.Citation)
			if h.Err != nil {
				notes = notes.Warn("%v", h.Err)
			}
		}
	}
	return rows.Frame().Noted(notes)
}

func yearSpan(info catalogue.Info) string {
	if info.LastYear == 0 {
		return ""
	}
	return fmt.Sprintf("%d-%d", info.FirstYear, info.LastYear)
}

// Fetch fills the cache with the pinned public copies of the named data sets or parts, such as
// "hmd" or "JPN", or of all. It counts the files that it downloaded and those that it already had.
func Fetch(names ...string) (downloaded, cached int, err error) {
	return catalogue.Fetch(catalogue.Datasets(), names...)
}

// Import copies the user's own downloads, be they files, zip archives or folders, into the store,
// where they outrank pinned copies and are never deleted. If any file that Lexis recognises is
// malformed, none is imported. The result has the columns dataset, file, release, years and status,
// which is "new" or "already imported".
func Import(paths ...string) (frame.Frame, error) {
	imported, ignored, err := catalogue.Import(catalogue.Datasets(), paths...)
	if err != nil {
		return frame.Failed(err), err
	}
	rows := frame.NewBuilder("dataset", "file", "release", "years", "status")
	var notes meta.Notes
	for _, f := range imported {
		status := "new"
		if f.Already {
			status = "already imported"
		}
		rows.Add(f.Dataset.ID, f.Name, f.Release, yearSpan(f.Info), status)
	}
	if ignored > 0 {
		notes = notes.State("files left out because Lexis does not use them: %d", ignored)
	}
	return rows.Frame().Noted(notes, missingCompanions(imported)).Showing(len(imported)), nil
}

// missingCompanions warns of HMD deaths imported without exposures, and the reverse.
func missingCompanions(imported []catalogue.Imported) meta.Notes {
	var notes meta.Notes
	for _, pair := range [][2]hmdTable{{hmdDeaths, hmdExposures}, {hmdExposures, hmdDeaths}} {
		var countries []string
		for _, f := range imported {
			country := hmdData.Group(f.Name)
			if f.Name != pair[0].file(country) {
				continue
			}
			if other, err := hmdData.Local(pair[1].file(country)); err != nil || other.Origin == catalogue.FromDownload {
				countries = append(countries, country)
			}
		}
		if len(countries) > 0 {
			notes = notes.Warn("%s also needs %s of the same release, for %s", pair[0].stem, pair[1].stem,
				strings.Join(slices.Compact(countries), ", "))
		}
	}
	return notes
}

// ClearDownloads deletes the downloaded copies from the cache, and returns their number and size
// in bytes. Imports stay.
func ClearDownloads() (files int, bytes int64, err error) {
	s, err := store.Open()
	if err == nil {
		files, bytes, err = s.ClearDownloads()
	}
	if err != nil {
		err = fmt.Errorf("datasets: %w", err)
	}
	return files, bytes, err
}
