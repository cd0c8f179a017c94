// Package live redraws a figure or table as the reader moves GoNB's widgets.
//
// The widgets work while their cell runs. It runs until it is stopped, or until another cell is
// waiting, so it does not hold up Run All. The saved notebook keeps what was last drawn.
package live

import (
	"fmt"
	"html"
	"math"
	"slices"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/dom"
	"github.com/janpfeifer/gonb/gonbui/widgets"

	"github.com/lexis/lexis/internal/giveway"
	"github.com/lexis/lexis/lib/nb"
)

// A Control sets one variable. Make it with [Slider] or [Select].
type Control struct {
	label string
	// start adds the widget to an element of the page, and returns its positions as they change.
	start func(parent string) <-chan int
	set   func(position int)
}

// Slider sets a number from low to high, in steps.
func Slider(label string, v *float64, low, high, step float64) Control {
	position := func(v float64) int { return int(math.Round((v - low) / step)) }
	return Control{label, func(parent string) <-chan int {
		return widgets.Slider(0, position(high), position(*v)).AppendTo(parent).Done().Listen().C
	}, func(i int) { *v = low + float64(i)*step }}
}

// Select sets a text to one of some choices.
func Select(label string, v *string, choices ...string) Control {
	if !slices.Contains(choices, *v) {
		choices = append([]string{*v}, choices...)
	}
	escaped := make([]string, len(choices))
	for i, choice := range choices {
		escaped[i] = html.EscapeString(choice)
	}
	return Control{label, func(parent string) <-chan int {
		return widgets.Select(escaped).SetDefault(slices.Index(choices, *v)).AppendTo(parent).Done().Listen().C
	}, func(i int) { *v = choices[i] }}
}

// Show shows what draw returns, and again whenever a control has changed its variable. Where nobody can
// move a widget, outside a notebook or under 'lexis run', it draws once and returns.
func Show[T any](draw func() T, controls ...Control) {
	nb.Update("live", draw())
	if !gonbui.IsNotebook || giveway.Batch() || len(controls) == 0 {
		return
	}
	changes, panel := make(chan func(), 1024), dom.CreateTransientDiv()
	for _, c := range controls {
		dom.Append(panel, fmt.Sprintf(`<span style="margin:0 .5em 0 1.5em">%s</span>`, html.EscapeString(c.label)))
		positions := c.start(panel)
		go func() {
			for i := range positions {
				changes <- func() { c.set(i) }
			}
		}()
	}
	for change := range changes {
		// A dragged slider sends many positions, of which only the last is worth drawing.
		if change(); len(changes) == 0 {
			nb.Update("live", draw())
		}
	}
}
