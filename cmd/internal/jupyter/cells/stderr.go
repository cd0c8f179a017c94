package cells

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"
)

// Stderr returns a writer for the program's standard error, which passes it on to dst with the user's own lines
// in place of stack frames, and a panic as an error with its remedy. Close it when the program has ended.
func (p *Program) Stderr(dst io.Writer) io.WriteCloser { return &stderr{plan: p.plan, dst: dst} }

type stderr struct {
	plan    *plan
	dst     io.Writer
	held    string
	midLine bool // the start of the present line has been passed on
}

var (
	crash = regexp.MustCompile(`^(panic: |fatal error: |runtime: goroutine stack exceeds)`)
	// panicMessage finds what a crash says before its first goroutine.
	panicMessage = regexp.MustCompile(`(?ms)^(?:panic|fatal error): (?:runtime error: )?(.*?)\n(?:\[signal .*?\n)?\n`)
	frame        = regexp.MustCompile(`^\t` + position.String() + `( \+0x[0-9a-f]+.*)?\n?$`)
	fileAndLine  = regexp.MustCompile(`[^/]+/[^/]+:\d+`)
	call         = regexp.MustCompile(`(?m)^(?:\S*/)?(\S+)\([^()]*\)\n\t(.*)$`)
)

// Write holds back a crash, and an unfinished line that may be a frame, since the runtime prints word by word.
// Other unfinished lines, such as progress marks, pass at once.
func (s *stderr) Write(p []byte) (int, error) {
	s.held += string(p)
	var ready strings.Builder
	for s.held != "" && !crash.MatchString(s.held) {
		line, rest, whole := strings.Cut(s.held, "\n")
		if !whole && !s.midLine && line[0] == '\t' {
			break
		}
		ready.WriteString(s.trace(s.held[:len(s.held)-len(rest)]))
		s.held, s.midLine = rest, !whole
	}
	return len(p), s.send(ready.String())
}

func (s *stderr) Close() error {
	text := s.held
	s.held = ""
	message := panicMessage.FindStringSubmatch(text)
	if message == nil || !strings.Contains(text, "\ngoroutine ") {
		return s.send(s.trace(text))
	}
	// The user's lines, from the innermost, and the function that they were in if it is not theirs.
	var places []place
	within, file := "", ""
	for _, match := range call.FindAllStringSubmatch(text, -1) {
		if at := position.FindStringSubmatch(match[2]); at != nil {
			if !slices.Contains(places, placeIn(at)) && len(places) < mostProblems {
				places = append(places, placeIn(at))
			}
		} else if len(places) == 0 && !strings.HasPrefix(match[1], "runtime.") && !strings.HasPrefix(match[1], "main.") && match[1] != "panic" {
			within = strings.ReplaceAll(match[1], "[...]", "")
			file = cmp.Or(file, fileAndLine.FindString(match[2]))
		}
	}
	sentence, remedy := s.plan.advise(problem{message: message[1]})
	if within != "" {
		sentence, remedy = sentence+", within "+within+" (at "+file+")", "Check what it was given. Shift-Tab on its name says what it expects."
	}
	report := "Error: " + strings.TrimSuffix(sentence, ".") + ".\n"
	for _, at := range places {
		report += s.plan.quote(at)
	}
	return s.send(strings.TrimSpace(report+remedy) + "\n")
}

// trace quotes the user's line, if text is a frame in a cell.
func (s *stderr) trace(text string) string {
	if strings.HasPrefix(text, "\t") {
		if match := frame.FindStringSubmatch(text); match != nil {
			return s.plan.quote(placeIn(match))
		}
	}
	return text
}

func (s *stderr) send(text string) error {
	if text == "" {
		return nil
	}
	_, err := io.WriteString(s.dst, text)
	return err
}
