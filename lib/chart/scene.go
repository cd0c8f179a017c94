package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// A scene is a chart worked out into shapes in data coordinates, ready to lay out.
type scene struct {
	*Chart
	parts  []*scene
	shapes []shape
	panels []string // the facet's values, or one empty name
	x, y   scale
	legend legend
}

// A scale is an axis with the categories, if any, that it holds.
type scale struct {
	axis
	categories []string
	upright    bool
	labelled   bool // by the user
}

// place turns a column into positions. Categories stand at 0, 1, 2..., downwards on an upright axis.
func (s *scale) place(f frame.Frame, column string) []float64 {
	if values, err := f.Floats(column); err == nil && (f.Numeric(column) || s.categories == nil) {
		return values
	}
	names, _ := f.Strings(column) // the column was checked when the layer was summarised
	values := make([]float64, len(names))
	for i, name := range names {
		if values[i] = float64(enter(&s.categories, name)); s.upright {
			values[i] = -values[i]
		}
	}
	return values
}

// enter is the place of v in a list, which gains it if need be.
func enter[T comparable](list *[]T, v T) int {
	if i := slices.Index(*list, v); i >= 0 {
		return i
	}
	*list = append(*list, v)
	return len(*list) - 1
}

// A stylist hands out colours and dashes for a whole figure, the same to the same name.
type stylist struct {
	names    []string
	patterns map[string]*[]string // by column
	remarks  []string             // for the footer
}

func (st *stylist) colour(name string) color.NRGBA {
	if hex, ok := fixedColours[name]; ok {
		return rgb(hex)
	}
	return rgb(palette[enter(&st.names, name)%len(palette)])
}

func (st *stylist) pattern(column, value string) int {
	if st.patterns[column] == nil {
		st.patterns[column] = new([]string)
	}
	return enter(st.patterns[column], value)
}

func (st *stylist) stage(c *Chart) (*scene, error) {
	s := &scene{Chart: c,
		x: scale{axis: c.x, labelled: c.x.label != ""},
		y: scale{axis: c.y, labelled: c.y.label != "", upright: true}}
	for _, part := range c.parts {
		staged, err := st.stage(part)
		if err != nil {
			return nil, err
		}
		s.parts = append(s.parts, staged)
	}
	layers := make([]layer, len(c.layers))
	for i, l := range c.layers {
		var err error
		if layers[i], err = l.summarised(c.facet); err != nil {
			return nil, err
		}
	}
	for _, l := range layers {
		if err := s.add(l, layers, st); err != nil {
			return nil, err
		}
	}
	if len(s.panels) > mostPanels {
		return nil, fmt.Errorf("chart: column %q would make %d panels; keep to %d", c.facet, len(s.panels), mostPanels)
	}
	if s.panels == nil {
		s.panels = []string{""}
	}
	if c.parts == nil && !slices.ContainsFunc(s.shapes, func(sh shape) bool { return len(sh.x) > 0 }) {
		return nil, fmt.Errorf("chart: %s has no rows to draw; check the values that selected them", cmp.Or(c.title, "the chart"))
	}
	if slices.ContainsFunc(s.shapes, func(sh shape) bool { return sh.losesPoints(s.x.log, s.y.log) }) {
		enter(&st.remarks, "Zeros and negative values are not drawn on a log axis.")
	}
	return s, nil
}

// add turns one of the layers into shapes and legend entries.
func (s *scene) add(l layer, layers []layer, st *stylist) error {
	base := look{colour: plainInk, faint: l.faint}
	switch {
	case l.grey || l.mark == ruleMark || l.mark == labelMark || l.name != "" && l.data.Has(l.by):
		base.colour = greyInk
	case l.name != "":
		base.colour = st.colour(l.name)
	}
	if l.dashed {
		base.pattern = 1
	}
	if l.mark == ruleMark {
		if l.name != "" && !l.dashed {
			base.pattern = []int{0, 2, 3, 4}[st.pattern("", l.name)%4]
		}
		s.legend.enter(l.name, l.mark, base)
		s.shapes = append(s.shapes, shape{form: ruleForm, rule: l.rule, look: base, everywhere: true})
		return nil
	}
	s.x.label, s.y.label = cmp.Or(s.x.label, l.data.Label(l.x)), cmp.Or(s.y.label, l.data.Label(l.y))
	if l.mark == boxMark {
		enter(&st.remarks, "Boxes show the quartiles, and whiskers the central 95%.")
	}
	groups, err := l.data.Groups(l.groupColumns(s.facet)...)
	if err != nil {
		return err
	}
	colour := s.colouring(l, layers, st)
	place, err := s.placing(l)
	if err != nil {
		return err
	}
	for _, group := range groups {
		look := base
		if group.Has(l.by) && !l.grey {
			look.colour = colour(first(group, l.by))
		}
		if group.Has(l.dashBy) {
			value, key := first(group, l.dashBy), base
			look.pattern = st.pattern(l.dashBy, value)
			if key.colour, key.pattern = greyInk, look.pattern; l.dashBy == l.by {
				key = look
			}
			s.legend.enter(keyText(group, l.dashBy, value), l.mark, key)
		}
		for _, sh := range place(group) {
			if sh.look, sh.everywhere = look, !group.Has(s.facet); !sh.everywhere {
				sh.panel = enter(&s.panels, keyText(group, s.facet, first(group, s.facet)))
			}
			s.shapes = append(s.shapes, sh)
		}
	}
	s.legend.enter(l.name, l.mark, base)
	return nil
}

func first(group frame.Frame, column string) string {
	values, _ := group.Head(1).Strings(column) // the caller checked the column
	return values[0]
}

// keyText names one value of a column. A bare number says too little, unless it is a year.
func keyText(f frame.Frame, column, value string) string {
	if !f.Numeric(column) || column == "year" {
		return value
	}
	if v, err := strconv.ParseFloat(value, 64); err == nil && v != math.Trunc(v) {
		value = strconv.FormatFloat(v, 'g', 5, 64)
	}
	if column == "cohort" {
		return "born " + value
	}
	return column + " " + value
}

// colouring returns the colour of each value of l's By column, and enters it in the legend.
func (s *scene) colouring(l layer, layers []layer, st *stylist) func(value string) color.NRGBA {
	var values []string
	for _, other := range layers {
		if other.by == l.by && !other.grey {
			column, _ := other.data.Strings(l.by) // a layer may lack the column
			for _, v := range slices.Compact(column) {
				enter(&values, v)
			}
		}
	}
	colour, listed := st.colour, len(values) > 1 && l.by != s.facet && l.by != l.x && l.by != l.y && l.by != l.dashBy
	if l.data.Numeric(l.by) && len(values) > 0 {
		number := func(v string) float64 { x, _ := strconv.ParseFloat(v, 64); return x }
		slices.SortFunc(values, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
		lines := sequential[:len(sequential)-1] // yellow is too pale for a line
		colour = func(v string) color.NRGBA {
			return lines.at(0.92 * float64(slices.Index(values, v)) / float64(max(len(values)-1, 1)))
		}
		if len(values) > 8 {
			bar := &colourBar{l.data.Label(l.by), number(values[0]), number(values[len(values)-1]), lines}
			s.legend.bar, listed = bar, false
			colour = func(v string) color.NRGBA { return bar.at(number(v)) }
		}
	}
	for _, v := range values {
		if listed && !l.grey && l.mark != labelMark && l.data.Has(l.by) {
			s.legend.enter(keyText(l.data, l.by, v), l.mark, look{colour: colour(v)})
		}
	}
	return colour
}

// heatScale spans the central 99% of a column, symmetrically if it has both signs.
func heatScale(f frame.Frame, column string) (*colourBar, error) {
	values, err := finiteColumn(f, column)
	if err != nil || len(values) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("chart: column %q has no numbers to draw", column))
	}
	ends := infer.Quantiles(values, 0.005, 0.995)
	if ends[0] < 0 && ends[1] > 0 {
		reach := max(-ends[0], ends[1])
		return &colourBar{f.Label(column), -reach, reach, diverging}, nil
	}
	if ends[0] == ends[1] {
		ends[1] += max(math.Abs(ends[1]), 1)
	}
	return &colourBar{f.Label(column), ends[0], ends[1], sequential}, nil
}
