// Package spelt says how the cells of a table spell what is not a number: nothing, yes and no, and
// text that must not run as a formula. Those that write tables and those that read them share it.
package spelt

import (
	"strconv"
	"strings"
)

// SimulatedColumn is the column that marks the rows of a saved table as simulated.
const SimulatedColumn = "simulated_data"

// Missing reports whether a cell stands for no value.
func Missing(cell string) bool {
	if len(cell) > 4 || cell != "" && '0' <= cell[0] && cell[0] <= '9' {
		return false
	}
	switch strings.ToLower(cell) {
	case "", ".", "..", "...", "…", ":", "-", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null":
		return true
	}
	return false
}

// Answers lists for a message what [Yes] knows.
const Answers = "1 or 0, true or false, or yes or no"

// Yes reads a cell that answers a question, and reports whether it does.
func Yes(cell string) (yes, ok bool) {
	switch strings.ToLower(cell) {
	case "1", "1.0", "true", "yes":
		return true, true
	case "0", "0.0", "false", "no":
		return false, true
	}
	return false, false
}

// Inert puts an apostrophe before text that a spreadsheet would run as a formula.
func Inert(text string) string {
	if formula(text) {
		return "'" + text
	}
	return text
}

// Original undoes [Inert].
func Original(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && formula(rest) {
		return rest
	}
	return text
}

// formula looks past apostrophes, so that text which starts with one of its own comes back whole.
func formula(text string) bool {
	trimmed := strings.TrimLeft(text, "' \t\r\n")
	if trimmed == "" || !strings.Contains("=+-@", trimmed[:1]) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}
