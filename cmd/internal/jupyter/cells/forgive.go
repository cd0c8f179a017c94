package cells

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// helpers are the functions that the edits call, by name. A § stands for the mark. A line that starts with a tab and
// names a cell is turned into a quotation by Program.Stderr.
var helpers = []struct{ name, code string }{
	{"show", `func show§(results ...any) {
	if len(results) > 1 || results[0] != nil {
		nb§.Show(results...)
	}
}`},
	// After %%, an error that nothing reads does not stop the cell, since it does not in GoNB.
	{"offer", `func offer§(at string) func(...any) {
	return func(results ...any) {
		if last := results[len(results)-1]; !unread§(last, at) && (len(results) > 1 || last != nil) {
			nb§.Show(results...)
		}
	}
}`},
	{"unread", `func unread§(v any, at string) bool {
	err, failed := v.(error)
	if failed {
		warn§("nothing reads this error: "+err.Error(), at, "To stop at an error, wrap the call in nb.Must(...) or nb.Check(...).")
	}
	return failed
}`},
	{"number", `func number§(v any, verb, at string) any {
	switch v.(type) {
	case int, int8, int16, int32, int64, uint, uint8, uint16, uint32, uint64:
		if verb[len(verb)-1] != 'd' {
			warn§(verb+" is for real numbers, and is given a whole one", at, "Use %d, or wrap the number in float64(...).")
		}
	case float32, float64:
		if verb[len(verb)-1] == 'd' {
			warn§(verb+" is for whole numbers, and is given a real one", at, "Use %.0f, or %v for any value.")
		}
	}
	return v
}`},
	{"warn", `var warned§ sync§.Map
func warn§(what, at, remedy string) {
	if _, again := warned§.LoadOrStore(at, true); !again {
		print("Warning: " + what + ".\n\t" + at + "\n" + remedy + "\n")
	}
}`},
}

// withHelpers puts before code the helpers that it calls.
func withHelpers(code string) string {
	for _, h := range helpers {
		if strings.Contains(code, h.name+mark+"(") {
			code = strings.ReplaceAll(h.code, "§", mark) + "\n" + code
		}
	}
	return code
}

// literal is a place as a Go string, in the form of a stack frame.
func (at place) literal() string { return fmt.Sprintf(`"cell%d:%d"`, at.cell, at.line) }

// forgive lets the variables within a piece go unused, and has its formats check their numbers as they run.
func (m *Memory) forgive(p *piece) []edit {
	var edits []edit
	mentioned := map[token.Pos]bool{} // the variables declared there are mentioned elsewhere
	each(p.node, func(id *ast.Ident) {
		if id.Obj != nil && id.Obj.Pos() != id.Pos() {
			mentioned[id.Obj.Pos()] = true
		}
	})
	use := func(pos token.Pos, declarations ...ast.Node) {
		for _, d := range declarations {
			if text := p.use(d, func(id *ast.Ident) bool { return mentioned[id.Obj.Pos()] }); text != "" {
				edits = append(edits, insert(pos, ";"+text))
			}
		}
	}
	within := func(list []ast.Stmt) {
		for _, s := range list {
			if _, loop := s.(*ast.RangeStmt); !loop {
				use(s.End(), s)
			}
		}
	}
	firstCase := func(block *ast.BlockStmt, declarations ...ast.Node) {
		if len(block.List) > 0 {
			use(block.List[0].(*ast.CaseClause).Colon+1, declarations...)
		}
	}
	ast.Inspect(p.node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt:
			within(node.List)
		case *ast.CaseClause:
			within(node.Body)
		case *ast.CommClause:
			use(node.Colon+1, node.Comm)
			within(node.Body)
		case *ast.IfStmt:
			use(node.Body.Lbrace+1, node.Init)
		case *ast.ForStmt:
			use(node.Body.Lbrace+1, node.Init)
		case *ast.RangeStmt:
			use(node.Body.Lbrace+1, node)
		case *ast.SwitchStmt:
			firstCase(node.Body, node.Init)
		case *ast.TypeSwitchStmt:
			firstCase(node.Body, node.Init, node.Assign)
		case *ast.CallExpr:
			edits = append(edits, m.checkFormat(p, node)...)
		}
		return true
	})
	return edits
}

// use gives statements that use the variables of a declaration. The last of a call's results, if nothing reads it,
// is reported when it holds an error.
func (p *piece) use(declaration ast.Node, isRead func(*ast.Ident) bool) string {
	var text strings.Builder
	define, _ := declaration.(*ast.AssignStmt)
	for _, id := range declaredBy(declaration) {
		switch {
		case id.Obj == nil || id.Obj.Kind != ast.Var:
		case define != nil && len(define.Rhs) < len(define.Lhs) && id == define.Lhs[len(define.Lhs)-1] && !isRead(id):
			fmt.Fprintf(&text, "unread%s(%s, %s);", mark, id.Name, p.at(id.Pos()).literal())
		default:
			fmt.Fprintf(&text, "_ = %s;", id.Name)
		}
	}
	return text.String()
}

var (
	formatter = regexp.MustCompile(`^(fmt|nb|log)\.(Printf|Sprintf|Fprintf|Errorf)$`)
	verb      = regexp.MustCompile(`%[-+# 0-9.]*.`)
)

func (m *Memory) checkFormat(p *piece, call *ast.CallExpr) []edit {
	callee, arguments := m.callee(p, call), call.Args
	if callee == "fmt.Fprintf" && len(arguments) > 0 {
		arguments = arguments[1:]
	}
	if !formatter.MatchString(callee) || len(arguments) < 2 || call.Ellipsis.IsValid() {
		return nil
	}
	literal, ok := arguments[0].(*ast.BasicLit)
	if !ok {
		return nil
	}
	format, _ := strconv.Unquote(literal.Value) // a number has no verbs
	verbs := slices.DeleteFunc(verb.FindAllString(format, -1), func(v string) bool { return v == "%%" })
	if len(verbs) != len(arguments)-1 || strings.ContainsAny(strings.Join(verbs, ""), "*[") {
		return nil
	}
	var edits []edit
	for i, argument := range arguments[1:] {
		if v := verbs[i]; strings.ContainsAny(v, "deEfFgG") {
			edits = append(edits, insert(argument.Pos(), "number"+mark+"("),
				insert(argument.End(), fmt.Sprintf(", %q, %s)", v, p.at(argument.Pos()).literal())))
		}
	}
	return edits
}
