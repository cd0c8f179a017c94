package cells

import (
	"go/ast"
	"regexp"
)

var (
	// passers may return their first argument, or part of it.
	passers = regexp.MustCompile(`^(append|Must|Float64Slice|IntSlice|StringSlice|Reverse)$`)
	// views are gonum's methods that return part of their receiver.
	views = regexp.MustCompile(`^(Raw.*|.*View|Slice(Vec)?)$`)
)

// sharing maps each name that is given a value within node to all such values, with which it may share memory.
func sharing(node ast.Node) map[string][]ast.Expr {
	shares := map[string][]ast.Expr{}
	give := func(names []ast.Expr, values ...ast.Expr) {
		for i, target := range names {
			if id, ok := target.(*ast.Ident); ok && len(values) == len(names) {
				shares[id.Name] = append(shares[id.Name], values[i])
			} else if ok {
				shares[id.Name] = append(shares[id.Name], values...)
			}
		}
	}
	each(node, func(n *ast.AssignStmt) { give(n.Lhs, n.Rhs...) })
	each(node, func(n *ast.RangeStmt) { give([]ast.Expr{n.Value}, &ast.IndexExpr{X: n.X}) })
	each(node, func(n *ast.ValueSpec) {
		var names []ast.Expr
		for _, id := range n.Names {
			names = append(names, id)
		}
		give(names, n.Values...)
	})
	return shares
}

// origin is the name, call or literal whose memory an expression refers to, and how many fields and elements down.
// It is nil for a number, text or arithmetic.
func origin(e ast.Expr) (from ast.Expr, depth int) {
	for {
		switch x := e.(type) {
		case *ast.Ident, *ast.FuncLit, *ast.CompositeLit:
			return e, depth
		case *ast.SelectorExpr:
			e, depth = x.X, depth+1
		case *ast.IndexExpr:
			e, depth = x.X, depth+1
		case *ast.IndexListExpr:
			e = x.X
		case *ast.ParenExpr:
			e = x.X
		case *ast.SliceExpr:
			e = x.X
		case *ast.StarExpr:
			e = x.X
		case *ast.UnaryExpr:
			e = x.X
		case *ast.TypeAssertExpr:
			e = x.X
		case *ast.KeyValueExpr:
			e = x.Value
		case *ast.CallExpr:
			name, _ := x.Fun.(*ast.Ident)
			selector, selected := x.Fun.(*ast.SelectorExpr)
			if selected {
				name = selector.Sel
			}
			switch {
			case name != nil && passers.MatchString(name.Name) && len(x.Args) > 0:
				e = x.Args[0]
			case selected && views.MatchString(name.Name):
				e = selector.X
			default:
				return e, depth
			}
		default:
			return nil, depth
		}
	}
}

// signature is the type of a piece that is a function.
func (p *piece) signature() *ast.FuncType {
	if declaration, ok := p.node.(*ast.FuncDecl); ok {
		return declaration.Type
	}
	return p.values()[0].(*ast.FuncLit).Type
}

// arguments are those of a call's arguments that go to the given parameters.
func arguments(call *ast.CallExpr, signature *ast.FuncType, given map[string]bool) []ast.Expr {
	var parameters []*ast.Ident
	for _, field := range signature.Params.List {
		parameters = append(parameters, field.Names...)
	}
	var found []ast.Expr
	for i, argument := range call.Args {
		if len(parameters) > 0 && given[parameters[min(i, len(parameters)-1)].Name] {
			found = append(found, argument)
		}
	}
	return found
}
