package meta

import "slices"

// Beyond is the warnings of n that its input lacks: those that a step earned itself. With [Notes.About],
// it labels the warnings of each of several fits to the same data.
func (n Notes) Beyond(input Notes) Notes {
	return Notes{}.warned(slices.DeleteFunc(n.ties(), func(t tie) bool { return slices.Contains(input.Warnings, t.String()) }))
}
