package cells

import (
	"go/ast"
	"go/token"
	"regexp"
	"strings"
)

var (
	// silent are the functions that print for themselves, or that are known to return nothing. Any other that returns
	// nothing costs a second compilation.
	silent = regexp.MustCompile(`^(print|println|panic|copy|delete|clear|close|recover|` +
		`fmt\.(Print|Fprint|Scan|Fscan|Sscan).*|io\.(Copy.*|WriteString)|(log|gonbui|widgets|dom|comms)\..*|` +
		`nb\.(Show|Printf|Check|Update)|live\.Show|os\.Exit|time\.Sleep|flag\.Parse|` +
		`sort\.(Float64s|Ints|Strings|Slice|SliceStable|Sort|Stable)|slices\.(Sort|SortFunc|SortStableFunc|Reverse))$`)
	// silentMethods count the bytes that they write.
	silentMethods = regexp.MustCompile(`^(Write(String|Rune|To)?|Print(f|ln)?)$`)
)

// lastValue is the expression that ends the cell, unless it has no value worth showing.
func (pl *plan) lastValue() ast.Expr {
	steps := pl.steps()
	if len(steps) == 0 || pl.exec >= 0 {
		return nil
	}
	p := steps[len(steps)-1]
	last := p.node
	if block, ok := last.(*ast.BlockStmt); ok && p.kind == body && len(block.List) > 0 {
		last = block.List[len(block.List)-1]
	}
	s, ok := last.(*ast.ExprStmt)
	if !ok {
		return nil
	}
	switch e := ast.Unparen(s.X).(type) {
	case *ast.UnaryExpr:
		if e.Op == token.ARROW { // it waits
			return nil
		}
	case *ast.CallExpr:
		if pl.isSilent(p, e) {
			return nil
		}
	}
	return s.X
}

func (pl *plan) isSilent(p *piece, call *ast.CallExpr) bool {
	if callee := pl.callee(p, call); callee != "" {
		return silent.MatchString(callee)
	}
	var signature *ast.FuncType
	switch fun := uninstantiated(call.Fun).(type) {
	case *ast.FuncLit:
		signature = fun.Type
	case *ast.Ident:
		if q := pl.meaning(p, fun.Name); fun.Obj == nil && q != nil && q.isFunction() {
			signature = q.signature()
		}
	case *ast.SelectorExpr:
		return silentMethods.MatchString(fun.Sel.Name) || strings.HasPrefix(pl.chainStart(p, call), "widgets.")
	}
	return signature != nil && signature.Results.NumFields() == 0
}

// chainStart is the callee with which a chain of methods begins.
func (m *Memory) chainStart(p *piece, call *ast.CallExpr) string {
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		if inner, ok := selector.X.(*ast.CallExpr); ok {
			return m.chainStart(p, inner)
		}
	}
	return m.callee(p, call)
}

// show has the cell's last value shown, if it is in this piece.
func (pl *plan) show(p *piece) []edit {
	if steps := pl.steps(); pl.shown == nil || p != steps[len(steps)-1] {
		return nil
	}
	helper := "show" + mark
	if p.kind == body {
		helper = "offer" + mark + "(" + p.at(pl.shown.Pos()).literal() + ")"
	}
	return []edit{insert(pl.shown.Pos(), helper+"("), insert(pl.shown.End(), ")")}
}
