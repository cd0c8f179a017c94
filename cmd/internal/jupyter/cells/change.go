package cells

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// Without types, what a call changes is judged by its name, and by whether its result is thrown away.
var (
	// readers are the packages, beside the library's, whose functions leave their arguments alone.
	readers = regexp.MustCompile(`^(fmt|log|os|time)$|/gonbui`)
	// writers change their first argument, and return something too.
	writers = regexp.MustCompile(`^(copy|delete|clear|fmt\.Fprint.*|io\.(Copy|WriteString)|heap\.Pop|` +
		`slices\.(Delete|Compact|Insert|Replace).*|floats\.(.*To|CumSum|CumProd|Span|LogSpan))$`)
	// changingMethods change their receiver, and return something too.
	changingMethods = regexp.MustCompile(`^(Write(String|Byte|Rune)?|Read(All|String|Line|Rune|Byte)?|Scan|Next|Pop|Push.*|` +
		`Set[A-Z].*|Solve(Vec)?|Factorize|Inverse|Decode|Unmarshal.*)$`)
	// readingMethods leave their receiver alone, though their result is thrown away.
	readingMethods = regexp.MustCompile(`^(Save|Write|Print|Show|Export)`)
	// generators make something that changes whenever it is used.
	generators = regexp.MustCompile(`^(rand\.New.*|infer\.Rand|bufio\.New.*|csv\.New.*|os\.Open|(strings|bytes)\.NewReader)$`)
)

// changes are what running a piece may alter.
type changes struct {
	names     map[string]token.Pos // variables from elsewhere, with the first place that may change each
	arguments bool                 // what its parameters or receiver refer to
}

// A changeFinder works out changes, once for each piece.
type changeFinder struct {
	*Memory
	shown ast.Expr // the cell's last expression, whose result is not thrown away
	found map[*piece]*changes
}

func (f changeFinder) of(p *piece) *changes {
	if c := f.found[p]; c != nil {
		return c
	}
	w := changeWalk{changeFinder: f, p: p, changes: &changes{names: map[string]token.Pos{}}, shares: sharing(p.node)}
	f.found[p] = w.changes
	discarded := map[ast.Expr]bool{}
	ast.Inspect(p.node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.AssignStmt:
			if node.Tok != token.DEFINE {
				w.assign(node.Lhs...)
			}
			if names := declaredBy(&ast.AssignStmt{Tok: token.DEFINE, Lhs: node.Lhs}); len(node.Lhs) == 1 && len(names) == 1 && names[0].Name == "err" {
				discarded[node.Rhs[0]] = true
			}
		case *ast.RangeStmt:
			if node.Tok == token.ASSIGN {
				w.assign(node.Key, node.Value)
			}
		case *ast.IncDecStmt:
			w.assign(node.X)
		case *ast.SendStmt:
			w.alter(node.Chan)
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				w.alter(node.X)
			}
		case *ast.ExprStmt:
			discarded[node.X] = node.X != f.shown
		case *ast.GoStmt:
			discarded[node.Call] = true
		case *ast.DeferStmt:
			discarded[node.Call] = true
		case *ast.CallExpr:
			if f.callee(p, node) == "nb.Check" && len(node.Args) == 1 {
				discarded[node.Args[0]] = true
			}
			w.call(node, discarded[node])
		}
		return true
	})
	for _, id := range p.uses {
		switch q := f.meaning(p, id.Name); {
		case q == nil:
		case q.isFunction():
			w.include(q, id.Pos())
		case f.isGenerator(q, 0):
			w.note(id.Name, id.Pos())
		}
	}
	return w.changes
}

// isGenerator reports whether a variable is, or holds, a source of random numbers or the like.
func (m *Memory) isGenerator(p *piece, depth int) bool {
	return p.kind == variable && depth < 8 && slices.ContainsFunc(parts(p.values()...), func(part ast.Expr) bool {
		if id, ok := part.(*ast.Ident); ok {
			q := m.meaning(p, id.Name)
			return q != nil && m.isGenerator(q, depth+1)
		}
		call, ok := part.(*ast.CallExpr)
		return ok && generators.MatchString(m.callee(p, call))
	})
}

// A changeWalk gathers the changes of one piece.
type changeWalk struct {
	changeFinder
	*changes
	p      *piece
	shares map[string][]*ast.Ident
}

func (w changeWalk) note(name string, pos token.Pos) {
	if q := w.meaning(w.p, name); q != nil && q.kind == variable && !w.changes.names[name].IsValid() {
		w.changes.names[name] = pos
	}
}

// include counts the changes of a function as made where it is mentioned.
func (w changeWalk) include(function *piece, pos token.Pos) {
	for name := range w.of(function).names {
		w.note(name, pos)
	}
}

func (w changeWalk) assign(targets ...ast.Expr) {
	for _, target := range targets {
		if id, ok := target.(*ast.Ident); !ok {
			w.alter(target)
		} else if id.Obj == nil {
			w.note(id.Name, id.Pos())
		}
	}
}

// alter records a change within what the expressions refer to, and so within all that may share memory with it.
func (w changeWalk) alter(targets ...ast.Expr) {
	seen := map[*ast.Ident]bool{}
	for queue := roots(targets...); len(queue) > 0; queue = queue[1:] {
		id := queue[0]
		if seen[id] {
			continue
		}
		seen[id] = true
		queue = append(queue, w.shares[id.Name]...)
		if id.Obj != nil {
			_, parameter := id.Obj.Decl.(*ast.Field)
			w.arguments = w.arguments || parameter
		} else if q := w.meaning(w.p, id.Name); q != nil {
			w.note(id.Name, targets[0].Pos())
			queue = append(queue, roots(q.values()...)...)
		}
	}
}

// pass records that a call may change what its arguments refer to. A plain number or text is safe.
func (w changeWalk) pass(arguments ...ast.Expr) {
	for _, argument := range arguments {
		if id, ok := argument.(*ast.Ident); ok && id.Obj == nil {
			if q := w.meaning(w.p, id.Name); q != nil && len(q.values()) > 0 && len(parts(q.values()...)) == 0 {
				continue
			}
		}
		w.alter(argument)
	}
}

func (w changeWalk) call(call *ast.CallExpr, discarded bool) {
	callee := w.callee(w.p, call)
	pkg, _, qualified := strings.Cut(callee, ".")
	path := w.importPath(pkg)
	switch {
	case writers.MatchString(callee) && len(call.Args) > 0:
		w.pass(call.Args[0])
		return
	case qualified && (strings.HasPrefix(path, module) || readers.MatchString(path)) && !strings.Contains(strings.ToLower(callee), "scan"):
		return
	case qualified && discarded:
		w.pass(call.Args...)
	}
	switch fun := uninstantiated(call.Fun).(type) {
	case *ast.Ident:
		switch q := w.meaning(w.p, fun.Name); {
		case fun.Obj != nil && discarded:
			w.pass(call.Args...)
		case fun.Obj != nil || q == nil:
		case q.isFunction():
			if w.of(q).arguments {
				w.pass(call.Args...)
			}
			return
		case q.kind == variable && (discarded || len(call.Args) == 0): // a closure, which may keep count
			w.alter(fun)
			w.pass(call.Args...)
		}
	case *ast.FuncLit:
		w.pass(call.Args...)
	case *ast.SelectorExpr:
		if !qualified {
			w.callMethod(call, fun, discarded)
		}
	}
	for _, argument := range call.Args {
		if address, ok := argument.(*ast.UnaryExpr); ok && address.Op == token.AND && (qualified || discarded) {
			if _, literal := address.X.(*ast.CompositeLit); !literal {
				w.alter(address.X)
			}
		}
	}
}

func (w changeWalk) callMethod(call *ast.CallExpr, fun *ast.SelectorExpr, discarded bool) {
	name, declared := fun.Sel.Name, false
	for key, q := range w.Memory.names {
		if strings.HasSuffix(key, "."+name) {
			declared = true
			if w.include(q, call.Pos()); w.of(q).arguments {
				w.alter(fun.X)
				w.pass(call.Args...)
			}
		}
	}
	if !declared && (changingMethods.MatchString(name) || discarded && !readingMethods.MatchString(name)) {
		w.alter(fun.X)
	}
}

// callee names what is called, if that is predeclared ("len") or in a package ("os.Exit"). Otherwise it is "".
func (m *Memory) callee(p *piece, call *ast.CallExpr) string {
	fun, member := uninstantiated(call.Fun), ""
	if selector, ok := fun.(*ast.SelectorExpr); ok {
		fun, member = selector.X, "."+selector.Sel.Name
	}
	if id, ok := fun.(*ast.Ident); ok && id.Obj == nil && m.meaning(p, id.Name) == nil {
		if renamed := m.imports[id.Name]; renamed != nil {
			_, path := renamed.imported()
			return nameOf(path) + member
		}
		return id.Name + member
	}
	return ""
}

// uninstantiated is a function without its type arguments.
func uninstantiated(fun ast.Expr) ast.Expr {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return fun.X
	case *ast.IndexListExpr:
		return fun.X
	default:
		return fun
	}
}

// sharing maps each name that is given a value within node to the names with which it may then share memory.
func sharing(node ast.Node) map[string][]*ast.Ident {
	shares := map[string][]*ast.Ident{}
	give := func(names []*ast.Ident, values ...ast.Expr) {
		for _, id := range names {
			shares[id.Name] = append(shares[id.Name], roots(values...)...)
		}
	}
	each(node, func(n *ast.AssignStmt) { give(identifiers(n.Lhs...), n.Rhs...) })
	each(node, func(n *ast.ValueSpec) { give(n.Names, n.Values...) })
	each(node, func(n *ast.RangeStmt) { give(identifiers(n.Value), n.X) })
	return shares
}

// roots are the names whose memory the expressions may refer to.
func roots(list ...ast.Expr) []*ast.Ident { return identifiers(parts(list...)...) }

// parts are the names, calls and literals of which values are made. Numbers, text and arithmetic have none.
func parts(list ...ast.Expr) []ast.Expr {
	var found []ast.Expr
	for _, e := range list {
		var within []ast.Expr
		switch e := uninstantiated(e).(type) {
		case *ast.Ident, *ast.FuncLit:
			found = append(found, e)
		case *ast.IndexExpr, *ast.ParenExpr:
			within = []ast.Expr{e}
		case *ast.SelectorExpr:
			within = []ast.Expr{e.X}
		case *ast.SliceExpr:
			within = []ast.Expr{e.X}
		case *ast.StarExpr:
			within = []ast.Expr{e.X}
		case *ast.UnaryExpr:
			within = []ast.Expr{e.X}
		case *ast.TypeAssertExpr:
			within = []ast.Expr{e.X}
		case *ast.KeyValueExpr:
			within = []ast.Expr{e.Value}
		case *ast.CompositeLit:
			found, within = append(found, e), e.Elts
		case *ast.CallExpr:
			if found = append(found, e); passesOn(e) {
				within = e.Args[:1]
			}
		}
		found = append(found, parts(within...)...)
	}
	return found
}

// passesOn reports whether a call's result may be its first argument.
func passesOn(call *ast.CallExpr) bool {
	name := ""
	switch fun := call.Fun.(type) {
	case *ast.Ident:
		name = fun.Name
	case *ast.SelectorExpr:
		name = fun.Sel.Name
	}
	return len(call.Args) > 0 && slices.Contains([]string{"append", "Must", "Float64Slice", "IntSlice", "StringSlice", "Reverse"}, name)
}
