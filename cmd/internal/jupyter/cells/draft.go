package cells

import (
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"
)

// Draft gives a file in which to look up completions and help: a cell that may be half typed, with all that is
// remembered. It takes the cursor as an offset in bytes, and returns it as a language server counts, from 0 and in UTF-16.
// For imports, see [Tools].
func (m *Memory) Draft(code string, cursor int, imports func(source string) string) (source string, line, column int) {
	const here = "\x00"
	l, known := lay(Cell{Code: code}), m.clone()
	cursor = max(0, min(cursor, len(code)))
	chunks := l.chunks()
	quick := slices.ContainsFunc(chunks, func(c chunk) bool { return !c.declares() })

	// The parts of the file. A bracket that is not closed spoils all that follows it, so the cursor's part goes last.
	var imported, declared, statements, last strings.Builder
	done := 0
	take := func(end int) string { // the text up to end, with the cursor if it is there
		text := l.text[done:end]
		if cursor >= done && cursor <= end {
			text, cursor = l.text[done:cursor]+here+l.text[cursor:end], -1
		}
		done = end
		return text + "\n"
	}
	for _, c := range chunks {
		if cursor >= done && cursor < c.comment {
			statements.WriteString(take(c.comment))
		}
		text := take(c.end)
		pieces, slip := l.parseChunk(c)
		switch {
		case !c.declares() || quick && c.outer[0] == token.VAR:
			statements.WriteString(text)
			continue
		case c.outer[0] == token.IMPORT && strings.Contains(text, here):
			imported.WriteString(text)
			continue
		case c.outer[0] == token.IMPORT:
			for _, p := range pieces {
				known.declare(p)
			}
			continue
		case slip != nil && strings.Contains(text, here):
			last.WriteString(text)
		default:
			declared.WriteString(text)
		}
		file, _ := parser.ParseFile(token.NewFileSet(), "", "package p;"+l.text[c.start:c.end], parser.AllErrors) // as far as it goes
		for name := range file.Scope.Objects {
			delete(known.names, name)
		}
		for _, p := range pieces {
			if p.kind == method {
				receiver, name := p.method()
				delete(known.names, receiver+"."+name)
			}
		}
	}
	statements.WriteString(take(l.body) + "{\n" + take(len(l.text)) + "}\n")

	w := &writer{Memory: known, plain: true}
	w.declare(known.reach(slices.Collect(maps.Values(known.names))...))
	text := imported.String() + w.String() + declared.String() + "func _() {\n" + statements.String() + "}\n" + last.String()
	before, after, _ := strings.Cut(text, here)
	source = known.file(before+after, true, imports)
	before = source[:len(source)-len(after)]
	return source, strings.Count(before, "\n"), len(utf16.Encode([]rune(before[strings.LastIndexByte(before, '\n')+1:])))
}
