package cells

import (
	"go/ast"
	"regexp"
	"slices"
)

var (
	outside = regexp.MustCompile(`^(os|flag)\.`)
	// inquiries are the calls among those that leave nothing behind.
	inquiries = regexp.MustCompile(`^os\.(Getenv|LookupEnv|Environ|ExpandEnv|Getwd|ReadFile|ReadDir|Open|DirFS|Stat|Is.*|User.*Dir|TempDir|Exit)$`)
	flags     = regexp.MustCompile(`^flag\.`)
	// fileWriters would undo later work, or fail, if they ran again in every cell.
	fileWriters = regexp.MustCompile(`^os\.(Create.*|OpenFile|WriteFile|Mkdir|MkdirTemp|Remove.*|Rename|Truncate)$`)
	clock       = regexp.MustCompile(`^time\.(Now|Since|Until)$`)
	chance      = regexp.MustCompile(`^rand\.(N|Int.*|Uint.*|Float.*|NormFloat64|ExpFloat64|Perm|Shuffle|Read|Text)$`)
)

// calls lists the callees of a piece, and of the functions that it mentions.
func (m *Memory) calls(p *piece) []string {
	var callees []string
	for q := range m.reachThrough(func(q *piece) bool { return q.isFunction() || q.kind == typeName }, p) {
		each(q.node, func(call *ast.CallExpr) { callees = append(callees, m.callee(q, call)) })
	}
	return callees
}

// initialiserCalls reports whether working out a variable may call something that matches.
func (m *Memory) initialiserCalls(p *piece, matches func(callee string) bool) bool {
	return p.kind == variable && !p.isFunction() && slices.ContainsFunc(m.calls(p), matches)
}

// forEffect reports whether a declaration may exist for what it does, and so belongs in every cell.
// A variable of a cell that failed does not, or it could fail all the others.
func (m *Memory) forEffect(p *piece) bool {
	acts := func(callee string) bool { return outside.MatchString(callee) && !inquiries.MatchString(callee) }
	return p.isInit() || p.kind == variable && !p.stopped && (len(p.names) == 0 || m.initialiserCalls(p, acts))
}

// variesWith says what makes a variable differ each time that it is worked out, if anything does.
func (m *Memory) variesWith(p *piece) string {
	switch {
	case m.initialiserCalls(p, clock.MatchString):
		return "the clock"
	case m.initialiserCalls(p, chance.MatchString), p.kind == variable && !p.isFunction() && m.drawsUnseeded(p):
		return "unseeded chance"
	}
	return ""
}

// drawsUnseeded reports whether a piece draws from one of gonum's distributions, with no source in sight.
func (m *Memory) drawsUnseeded(p *piece) bool {
	draws, seeded := false, false
	for q := range m.reach(p) {
		each(q.node, func(call *ast.CallExpr) {
			selector, ok := call.Fun.(*ast.SelectorExpr)
			draws = draws || ok && selector.Sel.Name == "Rand" && len(call.Args) == 0
			seeded = seeded || generators.MatchString(m.callee(q, call))
		})
	}
	return draws && !seeded
}
