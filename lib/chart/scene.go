package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/internal/country"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// A scene is a chart worked out into shapes in data coordinates, ready to lay out.
type scene struct {
	*Chart
	parts  []*scene
	shapes []shape
	panels []panel
	x, y   scale
	legend legend
	byName bool    // the data list countries in order of code, so the figure lists them in order of name
	across int     // the number of panels or parts in a row, or 0 to choose
	dpi    float64 // of heat maps
}

// A panel is known by its values of the two facet columns; a shape that lacks a column is in every panel.
type panel [2]facetValue

type facetValue struct {
	name string
	set  bool
}

func (p panel) holds(sh shape) bool {
	return (!sh.panel[0].set || sh.panel[0] == p[0]) && (!sh.panel[1].set || sh.panel[1] == p[1])
}

func (p panel) String() string {
	if p[0].set && p[1].set {
		return p[0].name + ", " + p[1].name
	}
	return p[0].name + p[1].name
}

// each visits the scene and all its parts.
func (s *scene) each(visit func(*scene)) {
	visit(s)
	for _, part := range s.parts {
		part.each(visit)
	}
}

// A scale is an axis with the categories, if any, that it holds.
type scale struct {
	axis
	categories []string
	upright    bool
	labelled   bool // by the user
	years      bool // its numbers take no comma
	shares     bool // only annotations lie below zero, so there are no ticks there
}

// place turns a column into positions. Categories stand at 0, 1, 2..., downwards on an upright axis.
func (s *scale) place(f frame.Frame, column string) []float64 {
	if values, err := f.Floats(column); err == nil && (f.Numeric(column) || s.categories == nil) {
		return values
	}
	names := names(f, column)
	values := make([]float64, len(names))
	for i, name := range names {
		if values[i] = float64(enter(&s.categories, name)); s.upright {
			values[i] = -values[i]
		}
	}
	return values
}

// names is a column as it is written in a figure, where countries go by name.
func names(f frame.Frame, column string) []string {
	values, _ := f.Strings(column) // the column was checked when the layer was summarised
	for i, v := range values {
		if column == "country" {
			values[i] = countryName(v)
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

func (st *stylist) stage(c *Chart) (*scene, error) {
	s := &scene{Chart: c, across: c.columns,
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
		if layers[i], err = l.summarised(c); err != nil {
			return nil, err
		}
	}
	s.orderCountries(layers)
	for _, l := range layers {
		if err := s.add(l, layers, st); err != nil {
			return nil, err
		}
	}
	if err := s.findPanels(); err != nil {
		return nil, err
	}
	s.x.classify(layers, func(l layer) string { return l.x })
	s.y.classify(layers, func(l layer) string { return l.y })
	if c.parts == nil && !slices.ContainsFunc(s.shapes, func(sh shape) bool { return len(sh.x) > 0 }) {
		return nil, fmt.Errorf("chart: %s has no rows to draw; check the values that selected them", cmp.Or(c.title, "the chart"))
	}
	if slices.ContainsFunc(s.shapes, func(sh shape) bool { return sh.losesPoints(s.x.log, s.y.log) }) {
		enter(&st.remarks, "Zeros and negative values are not drawn on a log axis.")
	}
	return s, nil
}

// findPanels lists the panels in the order of the data.
func (s *scene) findPanels() error {
	var sides [2][]facetValue
	for i, column := range s.facets {
		for _, sh := range s.shapes {
			if sh.panel[i].set {
				enter(&sides[i], sh.panel[i])
			}
		}
		if sides[i] == nil {
			sides[i] = []facetValue{{}}
		} else if column == "country" && s.byName {
			slices.SortFunc(sides[i], func(a, b facetValue) int { return cmp.Compare(a.name, b.name) })
		}
	}
	if n := len(sides[0]) * len(sides[1]); n > mostPanels {
		return fmt.Errorf("chart: column %q would make %d panels; keep to %d", strings.TrimSpace(s.facets[0]+" "+s.facets[1]), n, mostPanels)
	}
	for _, row := range sides[0] {
		for _, column := range sides[1] {
			s.panels = append(s.panels, panel{row, column})
		}
	}
	if sides[0][0].set {
		s.across = cmp.Or(s.across, len(sides[1]))
	}
	return nil
}

// orderCountries sets byName, and if so puts the countries on their axis.
func (s *scene) orderCountries(layers []layer) {
	var codes []string
	for _, l := range layers {
		values, _ := l.data.Strings("country") // a layer may lack the column
		for _, code := range slices.Compact(values) {
			enter(&codes, code)
		}
	}
	if s.byName = slices.IsSorted(codes); !s.byName {
		return
	}
	for _, l := range layers {
		for axis, column := range map[*scale]string{&s.x: l.x, &s.y: l.y} {
			if column == "country" && axis.categories == nil && !l.data.Numeric(column) {
				axis.categories = slices.Compact(slices.Sorted(slices.Values(names(l.data, column))))
			}
		}
	}
}

func countryName(code string) string { return cmp.Or(country.Name(code), code) }

// add turns one of the layers into shapes and legend entries.
func (s *scene) add(l layer, layers []layer, st *stylist) error {
	base := look{colour: plainInk, faint: l.faint}
	switch {
	case l.grey || l.mark == ruleMark || l.mark == labelMark || l.mark == uprightMark && l.name == "" || l.name != "" && l.data.Has(l.by):
		base.colour = greyInk
	case l.name != "":
		base.colour = st.colour(l.name)
	}
	if l.dashed {
		base.pattern = 1
	}
	if l.mark == ruleMark {
		if l.name != "" && !l.dashed && l.rule.direction != shaded {
			base.pattern = []int{0, 2, 3, 4}[st.pattern("", l.name)%4]
		}
		s.legend.enter(l.name, l.sample(base))
		s.shapes = append(s.shapes, shape{form: ruleForm, rule: l.rule, look: base})
		return nil
	}
	s.x.label, s.y.label = cmp.Or(s.x.label, l.data.Label(l.x)), cmp.Or(s.y.label, l.data.Label(l.y))
	if l.mark == boxMark {
		enter(&st.remarks, "Boxes show the quartiles, and whiskers the central 95%.")
	}
	groups, err := l.data.Groups(l.groupColumns(s.facets)...)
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
			s.legend.enter(keyText(group, l.dashBy, value), l.sample(key))
		}
		s.legend.explain(l.role, l.sample(look))
		shapes := place(group)
		if l.labelEnds && (l.mark == lineMark || l.mark == stepMark) {
			shapes = append(shapes, shapes[0].end(s.seriesName(l, group)))
		}
		var home panel
		for i, column := range s.facets {
			if group.Has(column) {
				home[i] = facetValue{keyText(group, column, first(group, column)), true}
			}
		}
		for _, sh := range shapes {
			sh.look, sh.panel = look, home
			s.shapes = append(s.shapes, sh)
		}
	}
	if !l.labelEnds || l.data.Has(l.by) || l.mark != lineMark && l.mark != stepMark {
		s.legend.enter(l.name, l.sample(base))
	}
	return nil
}

// seriesName is what tells one of l's lines from the others in its panel, or else l's name.
func (s *scene) seriesName(l layer, group frame.Frame) string {
	var words []string
	for _, column := range l.groupColumns(s.facets) {
		if !slices.Contains(s.facets[:], column) && varies(l.data, column) {
			words = append(words, keyText(group, column, first(group, column)))
		}
	}
	if words == nil && l.name == "" && group.Has(l.by) {
		return keyText(group, l.by, first(group, l.by))
	}
	return cmp.Or(strings.Join(words, ", "), l.name)
}

func first(group frame.Frame, column string) string {
	values, _ := group.Head(1).Strings(column) // the caller checked the column
	return values[0]
}

// keyText names one value of a column. A bare number says too little, unless it is a year.
func keyText(f frame.Frame, column, value string) string {
	if column == "country" {
		return countryName(value)
	}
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

// heatScale spans the central 99% of a column, symmetrically if it has both signs.
func heatScale(f frame.Frame, column string) (*colourBar, error) {
	values, err := finiteColumn(f, column)
	if err != nil || len(values) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("chart: column %q has no numbers to draw", column))
	}
	ends := infer.Quantiles(values, 0.005, 0.995)
	bar := &colourBar{label: f.Label(column), low: ends[0], high: ends[1], ramp: sequential}
	if bar.low < 0 && bar.high > 0 {
		reach := max(-bar.low, bar.high)
		bar.low, bar.high, bar.ramp = -reach, reach, diverging
	} else if bar.low == bar.high {
		bar.high += max(math.Abs(bar.high), 1)
	}
	bar.beyond = [2]bool{slices.Min(values) < bar.low, slices.Max(values) > bar.high}
	return bar, nil
}
