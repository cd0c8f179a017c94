package rdata

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// A matrix is numbers by age and year, the ages varying fastest.
type matrix struct {
	name, series string
	ages, years  []string
	values       []float64
}

// member is never nil: one that a list lacks is NULL.
func (o *object) member(name string) *object {
	if i := slices.Index(o.names(), name); i >= 0 {
		return o.items[i]
	}
	return &object{kind: nullKind}
}

// names has one for each item of a list or a workspace, or none.
func (o *object) names() []string {
	if names := o.attribute("names").texts; o.kind == listKind && len(names) == len(o.items) {
		return names
	}
	return o.tags
}

func (o *object) labels() []string {
	labels := slices.Clone(o.texts)
	for _, v := range o.numbers {
		labels = append(labels, strconv.FormatFloat(v, 'f', -1, 64))
	}
	return labels
}

// matrices finds the matrices of o, which has the given name if it has any.
func (o *object) matrices(name string) (all []matrix) {
	add := func(name, series string, m *object, ages, years []string) {
		if found, ok := m.matrix(ages, years); ok {
			found.name, found.series = name, series
			all = append(all, found)
		}
	}
	switch {
	case o.is("demogdata"):
		for _, pair := range [][2]string{{"rate", "mx"}, {"pop", "exposure"}} {
			for i, series := range o.member(pair[0]).names() {
				add(pair[1], series, o.member(pair[0]).items[i], o.member("age").labels(), o.member("year").labels())
			}
		}
	case o.is("StMoMoData"):
		for _, pair := range [][2]string{{"Dxt", "deaths"}, {"Ext", "exposure"}} {
			add(pair[1], o.member("series").first(), o.member(pair[0]), o.member("ages").labels(), o.member("years").labels())
		}
	case o.kind != listKind && o.kind != pairlistKind:
		add(cmp.Or(name, "value"), "", o, nil, nil)
	case o.attribute("class").texts == nil:
		for i, member := range o.names() {
			if isSex(member) {
				add(cmp.Or(name, "value"), member, o.items[i], nil, nil)
			} else {
				add(member, "", o.items[i], nil, nil)
			}
		}
	}
	return all
}

func isSex(series string) bool { return surface.Sex(strings.ToLower(series)).Valid() }

// matrix reads a matrix, or a data frame whose row names are ages. The labels serve if it has none.
func (o *object) matrix(ages, years []string) (matrix, bool) {
	m := matrix{ages: ages, years: years, values: o.numbers}
	if names := o.attribute("dimnames").items; len(names) == 2 && names[0].texts != nil && names[1].texts != nil {
		m.ages, m.years = names[0].texts, names[1].texts
	} else if rows := o.attribute("row.names").labels(); o.is("data.frame") && len(rows) > 0 && rows[0] != "NaN" {
		m.ages, m.years, m.values = rows, o.names(), nil
		for _, column := range o.items {
			if len(column.numbers) != len(rows) || len(m.values) > unpack.MaxRows {
				return m, false
			}
			m.values = append(m.values, column.numbers...)
		}
	}
	areYears := func(labels []string) bool {
		return !slices.ContainsFunc(labels, func(label string) bool {
			label = strings.TrimPrefix(label, "X")
			year, _ := strconv.Atoi(label[:min(len(label), 4)])
			return year < 1500 || year > 2300
		})
	}
	if len(m.values) == 0 || len(m.values) != len(m.ages)*len(m.years) || areYears(m.ages) == areYears(m.years) {
		return m, false
	}
	if areYears(m.ages) {
		turned := make([]float64, len(m.values))
		for i, v := range m.values {
			turned[i%len(m.ages)*len(m.years)+i/len(m.ages)] = v
		}
		m.ages, m.years, m.values = m.years, m.ages, turned
	}
	return m, true
}

// melt gives o's matrices in long form, a column for each name and a block of rows for each series.
func (o *object) melt(matrices []matrix) (frame.Frame, error) {
	if kind := o.member("type").first(); o.is("demogdata") && kind != "mortality" {
		return frame.Frame{}, fmt.Errorf("its demogdata are of the type %q, not mortality; save those of mortality", kind)
	}
	first := matrices[0]
	var names, blocks []string
	for _, m := range matrices {
		if !slices.Equal(m.ages, first.ages) || !slices.Equal(m.years, first.years) {
			return frame.Frame{}, fmt.Errorf("its matrices %s and %s have different ages or years; save each by itself", first.name, m.name)
		}
		if !slices.Contains(names, m.name) {
			names = append(names, m.name)
		}
		if !slices.Contains(blocks, m.series) {
			blocks = append(blocks, m.series)
		}
	}
	size := len(first.values)
	if err := unpack.CheckExtent(size*len(blocks), len(names)+4); err != nil {
		return frame.Frame{}, err
	}
	var columns []series.Series
	key := func(name string, label func(row int) string) {
		cells := make([]string, size*len(blocks))
		for row := range cells {
			cells[row] = label(row)
		}
		if cells[0] != "" {
			columns = append(columns, frame.Column(name, cells))
		}
	}
	key("country", func(int) string { return o.member("label").first() })
	if slices.ContainsFunc(blocks, func(series string) bool { return !isSex(series) }) {
		key("series", func(row int) string { return blocks[row/size] })
	} else {
		key("sex", func(row int) string { return strings.ToLower(blocks[row/size]) })
	}
	key("year", func(row int) string { return first.years[row%size/len(first.ages)] })
	key("age", func(row int) string { return first.ages[row%len(first.ages)] })
	for _, name := range names {
		values := slices.Repeat([]float64{math.NaN()}, size*len(blocks))
		for _, m := range matrices {
			if m.name == name {
				copy(values[size*slices.Index(blocks, m.series):], m.values)
			}
		}
		columns = append(columns, frame.Column(name, values))
	}
	f := o.withConventions(frame.New(columns...))
	return f, f.Err
}

// withConventions gives the packages' objects deaths and central exposures.
func (o *object) withConventions(f frame.Frame) frame.Frame {
	switch {
	case o.is("demogdata") && f.Has("mx") && f.Has("exposure"):
		f.Notes = f.Notes.State("the pop of demogdata is taken as the exposure, and deaths are rate × pop")
		return f.Derive("deaths", func(r frame.Row) float64 {
			if r.Float("exposure") == 0 {
				return 0
			}
			return r.Float("mx") * r.Float("exposure")
		})
	case o.is("StMoMoData") && o.member("type").first() == "initial":
		f.Notes = f.Notes.State("the exposures are initial, so half of the deaths are taken off to make them central")
		return f.Derive("exposure", func(r frame.Row) float64 { return r.Float("exposure") - r.Float("deaths")/2 })
	}
	return f
}
