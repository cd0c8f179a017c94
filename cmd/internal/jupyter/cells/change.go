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
	readingMethods = regexp.MustCompile(`^(Save|Write|Print|Show|Export|Check|Validate|Err$)`)
	// generators make something that changes whenever it is used.
	generators = regexp.MustCompile(`^(rand\.New.*|infer\.Rand|bufio\.New.*|csv\.New.*|os\.Open|(strings|bytes)\.NewReader)$`)
)

// changes are what running a piece may alter.
type changes struct {
	names      map[string]token.Pos // variables from elsewhere, with the first place that may change each
	parameters map[string]bool      // and receiver: those that refer to something that it alters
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
	w := changeWalk{changeFinder: f, p: p, changes: &changes{map[string]token.Pos{}, map[string]bool{}}, shares: sharing(p.node)}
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
		case f.isGenerator(q):
			w.note(id.Name, id.Pos())
		}
	}
	return w.changes
}

// isGenerator reports whether a variable is, or holds, a source of random numbers or the like.
func (m *Memory) isGenerator(p *piece) bool {
	seen := map[*piece]bool{p: true}
	for queue := p.values(); len(queue) > 0; queue = queue[1:] {
		switch from, _ := origin(queue[0]); from := from.(type) {
		case *ast.Ident:
			if q := m.meaning(p, from.Name); q != nil && !seen[q] {
				seen[q], queue = true, slices.Concat(queue, q.values())
			}
		case *ast.CompositeLit:
			queue = slices.Concat(queue, from.Elts)
		case *ast.CallExpr:
			if generators.MatchString(m.callee(p, from)) {
				return true
			}
		}
	}
	return false
}

// A changeWalk gathers the changes of one piece.
type changeWalk struct {
	changeFinder
	*changes
	p      *piece
	shares map[string][]ast.Expr
}

func (w changeWalk) note(name string, pos token.Pos) {
	if q := w.meaning(w.p, name); q != nil && q.kind == variable && !w.names[name].IsValid() {
		w.names[name] = pos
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
		if id, ok := target.(*ast.Ident); ok && id.Obj == nil {
			w.note(id.Name, id.Pos())
		} else if !ok && target != nil {
			w.follow(target, 0, target.Pos(), map[step]bool{})
		}
	}
}

// anyDepth is the depth of a change that a call makes.
const anyDepth = 4

// alter records that a call may change anything within what the expressions refer to.
func (w changeWalk) alter(targets ...ast.Expr) {
	for _, target := range targets {
		w.follow(target, anyDepth, target.Pos(), map[step]bool{})
	}
}

type step struct {
	from  ast.Expr
	depth int
}

// follow records a change so many fields and elements down in e, and so in all that may share that memory.
func (w changeWalk) follow(e ast.Expr, depth int, pos token.Pos, seen map[step]bool) {
	from, down := origin(e)
	depth = min(depth+down, anyDepth)
	if from == nil || seen[step{from, depth}] {
		return
	}
	seen[step{from, depth}] = true
	var shared []ast.Expr
	switch from := from.(type) {
	case *ast.CompositeLit:
		if depth > 1 { // to set a field changes nothing that was put in one
			shared = from.Elts
		}
	case *ast.CallExpr:
		if id, ok := uninstantiated(from.Fun).(*ast.Ident); ok && id.Obj == nil {
			if q := w.meaning(w.p, id.Name); q != nil && q.isFunction() {
				inner := changeWalk{w.changeFinder, &changes{w.names, map[string]bool{}}, q, sharing(q.node)}
				each(q.node, func(s *ast.ReturnStmt) {
					for _, result := range s.Results {
						inner.follow(result, depth, pos, seen)
					}
				})
				shared = arguments(from, q.signature(), inner.parameters)
			}
		}
	case *ast.Ident:
		shared = w.shares[from.Name]
		if from.Obj != nil {
			_, parameter := from.Obj.Decl.(*ast.Field)
			w.parameters[from.Name] = w.parameters[from.Name] || parameter
		} else if q := w.meaning(w.p, from.Name); q != nil && (e != ast.Expr(from) || !q.isPlain()) {
			w.note(from.Name, pos)
			shared = slices.Concat(shared, q.values())
		}
	}
	for _, other := range shared {
		w.follow(other, depth, pos, seen)
	}
}

// isPlain reports whether a variable is a number or text, of which a call gets only a copy.
func (p *piece) isPlain() bool {
	return len(p.values()) > 0 && !slices.ContainsFunc(p.values(), func(e ast.Expr) bool {
		from, _ := origin(e)
		return from != nil
	})
}

func (w changeWalk) call(call *ast.CallExpr, discarded bool) {
	callee := w.callee(w.p, call)
	pkg, _, qualified := strings.Cut(callee, ".")
	path := w.importPath(pkg)
	switch {
	case writers.MatchString(callee) && len(call.Args) > 0:
		w.alter(call.Args[0])
		return
	case qualified && (strings.HasPrefix(path, module) || readers.MatchString(path)) && !strings.Contains(strings.ToLower(callee), "scan"):
		return
	case qualified && discarded:
		w.alter(call.Args...)
	}
	switch fun := uninstantiated(call.Fun).(type) {
	case *ast.Ident:
		switch q := w.meaning(w.p, fun.Name); {
		case fun.Obj != nil && discarded:
			w.alter(call.Args...)
		case fun.Obj != nil || q == nil:
		case q.isFunction():
			w.alter(arguments(call, q.signature(), w.of(q).parameters)...)
			return
		case q.kind == variable && (discarded || len(call.Args) == 0): // a closure, which may keep count
			w.alter(fun)
			w.alter(call.Args...)
		}
	case *ast.FuncLit:
		w.alter(call.Args...)
	case *ast.SelectorExpr:
		if !qualified {
			w.callMethod(call, fun, discarded)
		}
	}
	for _, argument := range call.Args {
		if address, ok := argument.(*ast.UnaryExpr); ok && address.Op == token.AND && (qualified || discarded) {
			if _, literal := address.X.(*ast.CompositeLit); !literal {
				w.alter(address)
			}
		}
	}
}

func (w changeWalk) callMethod(call *ast.CallExpr, fun *ast.SelectorExpr, discarded bool) {
	name, declared := fun.Sel.Name, false
	for key, q := range w.Memory.names {
		if strings.HasSuffix(key, "."+name) {
			declared = true
			w.include(q, call.Pos())
			w.alter(arguments(call, q.signature(), w.of(q).parameters)...)
			if receiver := q.node.(*ast.FuncDecl).Recv.List[0].Names; len(receiver) > 0 && w.of(q).parameters[receiver[0].Name] {
				w.alter(&ast.UnaryExpr{OpPos: call.Pos(), Op: token.AND, X: fun.X})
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
