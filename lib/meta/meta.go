// Package meta holds what travels with every result: the data it rests on, the conventions it
// follows and the warnings it earned. Tables and figures print these beneath themselves.
package meta

import (
	"fmt"
	"slices"
	"strings"
)

// A Source is one data file or table.
type Source struct {
	Provider  string // who made the data, such as "HMD"; empty for a user's own file
	Name      string // the file or table, such as "JPN.Deaths_1x1"
	Release   string // its release, as an ISO date where it has one
	Origin    string // how it got here, such as "data folder" or "download"; never a path
	Simulated bool   // whether the numbers are simulated rather than observed
}

// String names the source and its release.
func (s Source) String() string {
	text := strings.TrimSpace(s.Provider + " " + s.Name)
	switch {
	case s.Simulated && s.Provider == "":
		return "SIMULATED " + text
	case s.Simulated:
		return "SIMULATED stand-in for " + text
	case s.Release != "":
		return text + " (" + s.Release + ")"
	}
	return text
}

func (s Source) otherRelease(t Source) bool {
	population, _, _ := strings.Cut(s.Name, ".")
	other, _, _ := strings.Cut(t.Name, ".")
	return s.Provider != "" && s.Provider == t.Provider && population == other &&
		s.Release != "" && t.Release != "" && s.Release != t.Release
}

// Notes describe a result. The zero value says nothing, and methods return changed copies.
type Notes struct {
	Sources     []Source
	Conventions []string // choices made where the literature has several
	Warnings    []string // reasons to distrust the result, short of an error

	tied map[string]tie // for those of Warnings that belong to populations; never changed in place
}

// From returns notes that name the given sources.
func From(sources ...Source) Notes { return Notes{}.With(Notes{Sources: sources}) }

// With returns n joined with others, each entry once, and a warning that several populations
// share said once for them all. It warns if that brings together different releases of a
// provider's files for one population, which share their name up to a full stop.
func (n Notes) With(others ...Notes) Notes {
	n.Sources = slices.Clip(n.Sources) // so that appending never writes into the caller's array
	for _, o := range others {
		for _, s := range o.Sources {
			if slices.Contains(n.Sources, s) {
				continue
			}
			if slices.ContainsFunc(n.Sources, s.otherRelease) {
				n.Warnings = union(n.Warnings, []string{s.Provider + " files of different releases are combined, and may not agree exactly"})
			}
			n.Sources = append(n.Sources, s)
		}
		n.Conventions = union(n.Conventions, o.Conventions)
		n = n.warned(o.ties())
	}
	return n
}

// Warn returns n with a further warning, formatted as by [fmt.Sprintf].
func (n Notes) Warn(format string, args ...any) Notes {
	return n.With(Notes{Warnings: []string{fmt.Sprintf(format, args...)}})
}

// State returns n with a further convention, formatted as by [fmt.Sprintf].
func (n Notes) State(format string, args ...any) Notes {
	return n.With(Notes{Conventions: []string{fmt.Sprintf(format, args...)}})
}

// Simulated reports whether any source is simulated.
func (n Notes) Simulated() bool {
	return slices.ContainsFunc(n.Sources, func(s Source) bool { return s.Simulated })
}

// Data names the sources in one line. More than three from one provider are counted, with the
// range of their releases; Sources has them all.
func (n Notes) Data() string {
	var parts []string
	for rest := slices.Clone(n.Sources); len(rest) > 0; {
		first := rest[0]
		var alike []Source
		rest = slices.DeleteFunc(rest, func(s Source) bool {
			same := s.Provider == first.Provider && s.Simulated == first.Simulated
			if same {
				alike = append(alike, s)
			}
			return same
		})
		parts = append(parts, describe(alike))
	}
	return strings.Join(parts, "; ")
}

// describe names sources that share a provider.
func describe(sources []Source) string {
	var names, releases []string
	for _, s := range sources {
		name := s.Name
		if s.Release != "" && !s.Simulated {
			name += " (" + s.Release + ")"
			releases = union(releases, []string{s.Release})
		}
		names = append(names, name)
	}
	all := Source{Provider: sources[0].Provider, Simulated: sources[0].Simulated, Name: strings.Join(names, ", ")}
	if len(sources) > 3 {
		all.Name = fmt.Sprintf("%d files", len(sources))
		if len(releases) == 1 {
			all.Release = releases[0]
		} else if len(releases) > 1 {
			all.Release = "releases " + slices.Min(releases) + " to " + slices.Max(releases)
		}
		if all.Provider != "" {
			all.Provider += ","
		}
	}
	return all.String()
}

// union appends to a the elements of b that it lacks, never writing into a's array.
func union[T comparable](a, b []T) []T {
	a = slices.Clip(a)
	for _, v := range b {
		if !slices.Contains(a, v) {
			a = append(a, v)
		}
	}
	return a
}
