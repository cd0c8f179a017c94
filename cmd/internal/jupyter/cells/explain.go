package cells

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A problem is a complaint about a place.
type problem struct {
	at      place
	message string
}

// The rewriting's own complaints.
const (
	unfinished   = "the cell ends in the middle of something"
	besideMain   = "a cell with func main can have no other statements"
	hidesPackage = " is the name of a package that the notebook uses"
)

// mostProblems is how many are reported. The later ones are often echoes of the first.
const mostProblems = 3

var (
	position = regexp.MustCompile(`(?:\S*/)?\bcell(\d+):(\d+)(?::(\d+))?(?:\[[^]]*\])?`)
	// madeUp matches what the rewriting adds to the compiler's messages.
	madeUp      = regexp.MustCompile(` in argument to \w+` + mark + `(\("[^"]*"\))?|` + mark + `\d*`)
	checkedArg  = regexp.MustCompile(`number` + mark + `\((.*?), "%[^"]*", "cell\d+:\d+"\)`)
	ownPosition = regexp.MustCompile(`^\S*main(_test)?\.go:\d+(:\d+)?: `)
)

func placeIn(match []string) place {
	number := func(text string) int {
		n, _ := strconv.Atoi(text) // a column may be missing
		return n
	}
	return place{number(match[1]), number(match[2]), number(match[3])}
}

func (at place) String() string { return fmt.Sprintf("Cell [%d] Line %d", at.cell, at.line) }

// explainCompiler turns the compiler's output into an error for the user.
func (pl *plan) explainCompiler(output string) error {
	var problems []problem
	for line := range strings.Lines(madeUp.ReplaceAllString(checkedArg.ReplaceAllString(output, "$1"), "")) {
		line = strings.TrimRight(line, "\n")
		match := position.FindStringSubmatch(line)
		switch last := len(problems) - 1; {
		case line == "" || strings.HasPrefix(line, "# ") || strings.HasSuffix(line, "too many errors"):
		case match != nil && strings.HasPrefix(line, match[0]+": "):
			problems = append(problems, problem{placeIn(match), line[len(match[0])+2:]})
		case line[0] == '\t' && last >= 0:
			problems[last].message += "\n    " + position.ReplaceAllStringFunc(line[1:], func(text string) string {
				return placeIn(position.FindStringSubmatch(text)).String()
			})
		default:
			problems = append(problems, problem{message: ownPosition.ReplaceAllString(line, "")})
		}
	}
	return pl.explain(problems...)
}

// explain gives each problem as a sentence, the user's line and a remedy. It says no more than one thing of a line.
func (pl *plan) explain(problems ...problem) error {
	var reports []string
	for i, p := range problems {
		if len(reports) == mostProblems || slices.ContainsFunc(problems[:i], func(q problem) bool {
			return q.message == p.message || p.at.line > 0 && q.at.cell == p.at.cell && q.at.line == p.at.line
		}) {
			continue
		}
		sentence, remedy := pl.advise(p)
		first, details, _ := strings.Cut(sentence, "\n")
		if details != "" {
			details += "\n"
		}
		reports = append(reports, strings.TrimSpace("Error: "+strings.TrimSuffix(first, ".")+".\n"+pl.quote(p.at)+details+remedy))
	}
	return errors.New(strings.Join(reports, "\n\n"))
}

// line is the user's text at a place.
func (m *Memory) line(at place) string {
	if lines := strings.Split(m.code[at.cell], "\n"); at.line >= 1 && at.line <= len(lines) {
		return strings.TrimRight(lines[at.line-1], " \t\r")
	}
	return ""
}

// quote gives a place and its line, and points at its column.
func (m *Memory) quote(at place) string {
	if at.line == 0 {
		return ""
	}
	line := m.line(at)
	indent := len(line) - len(strings.TrimLeft(line, " \t"))
	label := fmt.Sprintf("    %v:  ", at)
	text := label + line[indent:] + "\n"
	if at.column > indent && at.column <= len(line)+1 {
		text += strings.Repeat(" ", len(label)+len([]rune(line[indent:at.column-1]))) + "^\n"
	}
	return text
}
