package cells

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// warnings are for what compiles, but does not mean what it would in R.
func (pl *plan) warnings() []string {
	var all []string
	pieces := pl.own
	if pl.main != nil {
		pieces = append(slices.Clone(pieces), pl.main)
	}
	for _, p := range pieces {
		warn := func(pos token.Pos, sentence, remedy string) {
			all = append(all, "Warning: "+sentence+"\n"+pl.quote(p.at(pos))+remedy+"\n")
		}
		text := func(e ast.Expr) string { return p.text[p.offset(e.Pos()):p.offset(e.End())] }
		each(p.node, func(e *ast.BinaryExpr) {
			x, isX := whole(e.X)
			y, isY := whole(e.Y)
			const power = "For a power, write math.Pow(x, y), or 1e5 for a power of ten."
			switch {
			case e.Op == token.XOR && isX && isY:
				warn(e.OpPos, fmt.Sprintf("%s is %d, because ^ is not a power in Go.", text(e), x^y), power)
			case e.Op == token.XOR && (startsWhole(e.Y) || endsWhole(e.X)):
				warn(e.OpPos, "^ is not a power in Go: it compares the bits of whole numbers.", power)
			case e.Op == token.QUO && isX && isY && y != 0 && x%y != 0:
				warn(e.OpPos, fmt.Sprintf("%s is %d, because dividing whole numbers drops the remainder.", text(e), x/y),
					fmt.Sprintf("Write %d.0/%d.", x, y))
			}
		})
		each(p.node, func(s *ast.ExprStmt) {
			call, ok := s.X.(*ast.CallExpr)
			if !ok || s.X == pl.shown || !strings.HasPrefix(pl.chainStart(p, call), "chart.") {
				return
			}
			if selector, ok := call.Fun.(*ast.SelectorExpr); ok && !readingMethods.MatchString(selector.Sel.Name) {
				warn(s.Pos(), "this chart is not shown, because it is not the cell's last line.", "Wrap it in nb.Show(...).")
			}
		})
	}
	return all
}

// whole reads a whole number that is written in decimal. Those who mean bits write them in another base.
func whole(e ast.Expr) (int, bool) {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		n, ok := whole(e.X)
		return -n, ok && e.Op == token.SUB
	case *ast.BasicLit:
		n, err := strconv.Atoi(strings.ReplaceAll(e.Value, "_", ""))
		return n, err == nil
	}
	return 0, false
}

// startsWhole and endsWhole look at the number beside a ^, which binds less tightly in Go: 3*10^5 is (3*10)^5.
func startsWhole(e ast.Expr) bool {
	if binary, ok := e.(*ast.BinaryExpr); ok {
		return startsWhole(binary.X)
	}
	_, ok := whole(e)
	return ok
}

func endsWhole(e ast.Expr) bool {
	if binary, ok := e.(*ast.BinaryExpr); ok {
		return (binary.Op == token.MUL || binary.Op == token.QUO || binary.Op == token.ADD || binary.Op == token.SUB) && endsWhole(binary.Y)
	}
	_, ok := whole(e)
	return ok
}
