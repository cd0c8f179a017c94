package datasets

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// ErrAbsent is wrapped by the error for a data set that has no stand-in, and is neither at hand nor to be downloaded.
var ErrAbsent = catalogue.ErrAbsent

// wpp2012Prefix keeps the files apart from their namesakes of 2019.
const wpp2012Prefix = "WPP2012."

var wpp2012Data = catalogue.Register(&catalogue.Dataset{
	ID:       "wpp2012",
	Title:    "UN World Population Prospects 2012, populations",
	Provider: "UN WPP",
	Licence:  "GPL (>= 2), as the R package wpp2012",
	Citation: "United Nations, Department of Economic and Social Affairs, Population Division (2013). " +
		"World Population Prospects: The 2012 Revision.",
	Advice: "Later revisions are at https://population.un.org/wpp; Matsukura's paper uses this one.",
	Files:  wpp2012Files,
	Inspect: func(name string, content []byte) (catalogue.Info, error) {
		_, err := parseWPP2012(name, content)
		return wpp2012Info(name), err
	},
})

var wpp2012Files = []catalogue.File{
	wpp2012Pin("popF", 595143, "bb40bd06818edc2839b810e573385b68b4b24ab621ddff407d7035a3453e0aed"),
	wpp2012Pin("popFprojMed", 824841, "bb39aa936c3576c3116759686a3178174c39c006141e7d39c7020d8052cb8a75"),
	wpp2012Pin("popM", 591670, "e994e5898efd4445053f3d4e76b3b538d18ed3ede11083f629bf20fa637b7ab2"),
	wpp2012Pin("popMprojMed", 820662, "949f5a57528cfb2737edfab21c9646eb649c244fdd0360f4d90e51883913626e"),
}

func wpp2012Pin(stem string, size int64, sha256 string) catalogue.File {
	return catalogue.File{
		Name: wpp2012Prefix + stem + ".txt", Repo: "cran/wpp2012", Commit: "d041dbb7dd5cdb877825b41b3daa02f2e7fa6049",
		Path: "data/" + stem + ".txt", SHA256: sha256, Bytes: size, Info: wpp2012Info(stem),
	}
}

func wpp2012Info(name string) catalogue.Info {
	if strings.Contains(name, "proj") {
		return catalogue.Info{Release: "2012", FirstYear: 2015, LastYear: 2100}
	}
	return catalogue.Info{Release: "2012", FirstYear: 1950, LastYear: 2010}
}

func parseWPP2012(name string, content []byte) (*wpp.Table, error) {
	t, err := wpp.Read(bytes.NewReader(content), name)
	if err != nil {
		return nil, err
	}
	if want := wpp2012Info(name); t.Years[0] != want.FirstYear || slices.Max(t.Years) != want.LastYear || !slices.Contains(t.Ages, 100) {
		return nil, fmt.Errorf("datasets: %s has not the years (%d–%d) and ages of that file in WPP 2012; "+
			"use the one from the R package wpp2012", name, want.FirstYear, want.LastYear)
	}
	return t, nil
}

// WPP2012Population is [WPPPopulation] in the UN's 2012 revision, whose estimates end in 2010. There is no
// stand-in: without the files, the error wraps [ErrAbsent].
func WPP2012Population(country string) (frame.Frame, error) {
	w := wppTables{byStem: map[string]*wpp.Table{}}
	for _, pin := range wpp2012Files {
		file, err := wpp2012Data.Find(pin.Name)
		if err != nil {
			return frame.Failed(err), err
		}
		stem := strings.TrimSuffix(strings.TrimPrefix(pin.Name, wpp2012Prefix), ".txt")
		if w.byStem[stem], err = catalogue.Parse(file, parseWPP2012); err != nil {
			return frame.Failed(err), err
		}
		w.notes = w.notes.With(meta.From(file.Source(pin.Release)))
	}
	return w.population(country, 2010, "pop?", "pop?projMed")
}
