package catalogue

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/settings"
)

// A Holding is some files of one part of a data set that share a source and a release.
type Holding struct {
	Part   string
	Files  []string
	Source string // where a loader would get them now
	Info
	Err error // why a file cannot be used
}

// Holdings says what there is of a data set, without using the network.
func (d *Dataset) Holdings() ([]Holding, error) {
	names, err := d.Names()
	if err != nil {
		return nil, err
	}
	files, _ := parallel.Map("Reading "+d.ID, names, func(name string) (Holding, error) { return d.holding(name), nil })
	var holdings []Holding
	if d.Embedded != nil {
		holdings = append(holdings, Holding{Source: "embedded", Info: *d.Embedded})
	} else if len(files) == 0 {
		holdings = append(holdings, Holding{Source: d.lastResort()})
	}
	for _, f := range files {
		i := slices.IndexFunc(holdings, func(h Holding) bool {
			return h.Part == f.Part && h.Source == f.Source && h.Release == f.Release && h.Err == nil
		})
		if i < 0 {
			holdings = append(holdings, f)
			continue
		}
		h := &holdings[i]
		h.Files = append(h.Files, f.Files...)
		h.FirstYear = min(cmp.Or(h.FirstYear, f.FirstYear), cmp.Or(f.FirstYear, h.FirstYear))
		h.LastYear = max(h.LastYear, f.LastYear)
	}
	return holdings, nil
}

func (d *Dataset) holding(name string) Holding {
	h := Holding{Part: d.group(name), Files: []string{name}}
	c, err := d.Local(name)
	if err == nil {
		h.Source = c.Origin
		h.Info, err = c.info()
	}
	switch file, pinned := d.Pinned(name); {
	case err == nil:
	case !errors.Is(err, ErrAbsent):
		h.Source, h.Err = "unreadable", err
	case pinned && !settings.Offline():
		h.Source, h.Info = "not yet downloaded", file.Info
	default:
		h.Source, h.FirstYear, h.LastYear = d.lastResort(), file.FirstYear, file.LastYear
	}
	return h
}

func (d *Dataset) lastResort() string {
	if d.HasStandIn && !settings.RequireReal() {
		return "SIMULATED stand-in"
	}
	return "absent"
}
