package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/internal/country"
)

// Colours gives the names the palette's colours in order, whether or not this figure shows them all.
// Charts that are given the same list agree on them. A name is a value of a [Chart.By] column, or
// that of [Chart.Named].
func (c *Chart) Colours(names ...string) *Chart {
	return c.edit(func(c *Chart) {
		for i, name := range names {
			c.colours[name] = palette[i%len(palette)]
		}
	})
}

// Colour gives a name, as in [Chart.Colours], a colour of your own, written like "#0072b2".
func (c *Chart) Colour(name, hex string) *Chart {
	return c.edit(func(c *Chart) {
		v, err := strconv.ParseUint(strings.TrimPrefix(hex, "#"), 16, 24)
		if c.colours[name] = uint32(v); err != nil || len(hex) != 7 || hex[0] != '#' {
			c.err = fmt.Errorf("chart: the colour of %q is %q; write it like \"#0072b2\"", name, hex)
		}
	})
}

// A stylist hands out colours and dashes for a whole figure, the same to the same name.
type stylist struct {
	chosen   map[string]uint32 // by the user
	spare    []uint32          // the palette, with the chosen colours last
	names    []string
	numbers  map[string][]float64 // each numeric By column's values in the whole figure, sorted
	patterns map[string]*[]string // by column
	remarks  []string             // for the footer
}

func newStylist(c *Chart) *stylist {
	st := &stylist{chosen: map[string]uint32{}, numbers: map[string][]float64{}, patterns: map[string]*[]string{}}
	st.survey(c)
	var taken []uint32
	for _, hex := range palette {
		if slices.Contains(slices.Collect(maps.Values(st.chosen)), hex) {
			taken = append(taken, hex)
		} else {
			st.spare = append(st.spare, hex)
		}
	}
	st.spare = append(st.spare, taken...)
	return st
}

func (st *stylist) survey(c *Chart) {
	for _, part := range c.parts {
		st.survey(part)
	}
	maps.Copy(st.chosen, c.colours)
	for _, l := range c.layers {
		if l.data.Has(l.by) && l.data.Numeric(l.by) && !l.grey {
			values, _ := finiteColumn(l.data, l.by) // the column is numeric
			values = append(slices.Compact(values), st.numbers[l.by]...)
			slices.Sort(values)
			st.numbers[l.by] = slices.Compact(values)
		}
	}
}

func (st *stylist) colour(name string) color.NRGBA {
	code := country.Code(name) // a country may go by its code or its name
	for _, colours := range []map[string]uint32{st.chosen, fixedColours} {
		for _, known := range []string{name, code, country.Name(code)} {
			if hex, ok := colours[known]; ok && known != "" {
				return rgb(hex)
			}
		}
	}
	return rgb(st.spare[enter(&st.names, name)%len(st.spare)])
}

func (st *stylist) pattern(column, value string) int {
	if st.patterns[column] == nil {
		st.patterns[column] = new([]string)
	}
	return enter(st.patterns[column], value)
}

// colouring returns the colour of each value of l's By column, and enters it in the legend.
func (s *scene) colouring(l layer, layers []layer, st *stylist) func(value string) color.NRGBA {
	if !l.data.Has(l.by) || l.grey {
		return nil
	}
	var values []string
	seen := map[string]bool{}
	for _, other := range layers {
		if other.by == l.by && !other.grey {
			column, _ := other.data.Strings(l.by) // a layer may lack the column
			for _, v := range column {
				if !seen[v] {
					values, seen[v] = append(values, v), true
				}
			}
		}
	}
	if l.by == "country" && s.byName {
		slices.SortFunc(values, func(a, b string) int { return cmp.Compare(countryName(a), countryName(b)) })
	}
	colour := st.colour
	listed := len(values) > 1 && !slices.Contains([]string{s.facets[0], s.facets[1], l.x, l.y, l.dashBy}, l.by)
	if all := st.numbers[l.by]; l.data.Numeric(l.by) && len(all) > 0 {
		number := func(v string) float64 { x, _ := strconv.ParseFloat(v, 64); return x }
		slices.SortFunc(values, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
		lines := sequential[:len(sequential)-1] // yellow is too pale for a line
		colour = func(v string) color.NRGBA {
			if hex, ok := st.chosen[v]; ok {
				return rgb(hex)
			}
			rank, _ := slices.BinarySearch(all, number(v))
			return lines.at(0.92 * float64(rank) / float64(max(len(all)-1, 1)))
		}
		if len(all) > 10 {
			bar := &colourBar{label: l.data.Label(l.by), low: all[0], high: all[len(all)-1], ramp: lines}
			s.legend.bar, listed = bar, false
			colour = func(v string) color.NRGBA { return bar.at(number(v)) }
		}
	}
	endsNamed := slices.ContainsFunc(layers, func(other layer) bool { return other.labelEnds && other.mark == lineMark && other.by == l.by })
	for _, v := range values {
		if listed && !endsNamed && l.mark != labelMark {
			s.legend.enter(keyText(l.data, l.by, v), l.sample(look{colour: colour(v), faint: l.faint && l.mark == bandMark}))
		}
	}
	return colour
}
