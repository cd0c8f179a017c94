package formats

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// An actuarial file is one of the Society of Actuaries' collection. A select table has two parts: rates
// by age and duration, and ultimate rates by age.
type actuarial struct {
	format, name, content string
	parts                 []*part
}

type part struct {
	axes    []string
	scaling string
	lines   []int
	rows    [][]string // age and rate
}

// readSOA reads the CSV form: entries "Name:,value", and each part's rates under a line Row\Column.
func readSOA(text string) (*table.Sheet, error) {
	cells, err := table.Split(text, "the table", &table.Options{Header: func(rows [][]string) (top, end int) {
		return 0, 1 + slices.IndexFunc(rows, func(row []string) bool { return row[0] == `Row\Column` })
	}})
	if err != nil {
		return nil, err
	}
	a, p, inRates := actuarial{format: "of the Society of Actuaries"}, &part{}, false
	for line, row := range cells.Rows() {
		switch key, value := row[0], strings.Join(row[1:], " "); {
		case key == "Table Name:":
			a.name = value
		case key == "Content Type:":
			a.content = value
		case strings.HasPrefix(key, "Table #"):
			p, inRates = &part{}, false
		case key == "Scaling Factor:":
			p.scaling = value
		case strings.HasSuffix(key, "AxisName:"):
			p.axes = row[1:]
		case key == `Row\Column`:
			if a.parts, inRates = append(a.parts, p), true; p.axes == nil {
				p.axes = []string{"Age", "Duration"}[:1+min(max(len(row)-2, 0), 1)]
			}
		case inRates:
			p.lines, p.rows = append(p.lines, line), append(p.rows, row)
		}
	}
	return a.sheet()
}

func readXTbML(text string) (*table.Sheet, error) {
	var file struct {
		Name    string `xml:"ContentClassification>TableName"`
		Content string `xml:"ContentClassification>ContentType"`
		Table   []struct {
			Scaling string   `xml:"MetaData>ScalingFactor"`
			Axes    []string `xml:"MetaData>AxisDef>AxisName"`
			Rates   []struct {
				Age  string `xml:"t,attr"`
				Rate string `xml:",chardata"`
			} `xml:"Values>Axis>Y"`
		}
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	if err := decoder.Decode(&file); err != nil {
		return nil, damaged("XTbML", err)
	}
	a := actuarial{format: "XTbML", name: file.Name, content: file.Content}
	for _, t := range file.Table {
		p := &part{axes: t.Axes, scaling: t.Scaling}
		for i, y := range t.Rates {
			p.lines, p.rows = append(p.lines, i+1), append(p.rows, []string{y.Age, y.Rate})
		}
		a.parts = append(a.parts, p)
	}
	return a.sheet()
}

// otherRates are words of the kinds of table in the collection that are not of mortality.
var otherRates = []string{"projection", "scale", "lapse", "termination", "claim", "incidence", "recovery", "remarriage",
	"persistency", "selection", "withdrawal"}

func (a actuarial) sheet() (*table.Sheet, error) {
	if slices.ContainsFunc(table.Words(a.content), func(word string) bool { return slices.Contains(otherRates, word) }) {
		return nil, fmt.Errorf("its content is %s, not probabilities of dying; choose a table of mortality", table.Quote(a.content))
	}
	byAge := slices.DeleteFunc(slices.Clone(a.parts), func(p *part) bool { return len(p.axes) != 1 || p.axes[0] != "Age" })
	if len(byAge) != 1 {
		return nil, fmt.Errorf("%d of its %d tables are by age alone, as ultimate rates are; save the rates that you want "+
			"as CSV, under the names age and qx", len(byAge), len(a.parts))
	}
	p := byAge[0]
	if scale, err := strconv.ParseFloat(p.scaling, 64); p.scaling != "" && (err != nil || scale != 0) {
		return nil, errors.New("its rates have a scaling factor; apply it, and save them as CSV under the names age and qx")
	}
	// The year in a table's name is seldom that of its deaths, so only the sex is passed on.
	s, err := titled(a.format, []string{string(vocabulary.ReadTitle(a.name).Sex)}, []string{"age", "qx"})
	for i := 0; i < len(p.rows) && err == nil; i++ {
		err = s.Add(p.lines[i], p.rows[i])
	}
	if err != nil {
		return nil, err
	}
	if s.Notes = s.Notes.State("the table is %s", table.Quote(a.name)); vocabulary.Mentions(vocabulary.Basis, "nearest", a.name) {
		s.Notes = s.Notes.State("ages are at the nearest birthday")
	}
	if len(a.parts) > 1 {
		s.Notes = s.Notes.Warn("this is a select table: only its ultimate rates are read, and those by duration are left out")
	}
	return s, nil
}
