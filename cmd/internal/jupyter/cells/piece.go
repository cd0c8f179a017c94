package cells

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

type kind int

const (
	imported kind = iota
	typeName
	constant // a whole group, since iota counts through it
	variable
	function
	method
	statement
	body // all that follows %%
)

// A piece is a declaration or statement, parsed alone, so that the names which it takes from elsewhere stand out.
type piece struct {
	*layout
	kind       kind
	keyword    string // to put before the text of one member of a group
	start, end int
	node       ast.Node
	shift      int // from a position in node to an offset in the cell

	names []*ast.Ident // that it declares
	uses  []*ast.Ident // that it does not
	keys  []*ast.Ident // of composite literals, which are uses unless they are fields

	serial  int               // its turn among all the notebook's pieces
	quick   bool              // a variable among statements, which is worked out in its turn
	earlier map[string]*piece // the definitions that it means by names which its own cell then takes over
	stopped bool              // its cell failed
}

func (p *piece) offset(pos token.Pos) int { return int(pos) + p.shift }
func (p *piece) at(pos token.Pos) place   { return p.place(p.offset(pos)) }
func (p *piece) source() string           { return p.text[p.start:p.end] }

// pieces parses the cell. It returns the first slip of syntax, if there is one.
func (l *layout) pieces() ([]*piece, *problem) {
	var all []*piece
	quick := false
	for _, c := range l.chunks() {
		found, slip := l.parseChunk(c)
		if slip != nil {
			return nil, slip
		}
		all = append(all, found...)
		quick = quick || !c.declares() && c.start != l.exec
	}
	for _, p := range all {
		p.quick = quick && p.kind == variable && len(p.names) > 0
	}
	if l.hasBody() {
		p, slip := l.parse(body, "", l.body, len(l.text))
		if slip != nil {
			return nil, slip
		}
		all = append(all, p)
	}
	return all, nil
}

func (l *layout) parseChunk(c chunk) ([]*piece, *problem) {
	k, start := statement, c.start
	if c.declares() {
		k = map[token.Token]kind{
			token.IMPORT: imported, token.TYPE: typeName, token.CONST: constant, token.VAR: variable, token.FUNC: function}[c.outer[0]]
	}
	if k == function {
		start = c.comment // for its documentation and directives
	}
	p, slip := l.parse(k, "", start, c.end)
	if slip != nil {
		return nil, slip
	}
	group, ok := p.node.(*ast.GenDecl)
	if !ok || k == constant {
		return []*piece{p}, nil
	}
	var members []*piece
	for _, spec := range group.Specs {
		member, slip := l.parse(k, group.Tok.String()+" ", p.offset(spec.Pos()), p.offset(spec.End()))
		if slip != nil {
			return nil, slip
		}
		members = append(members, member)
	}
	return members, nil
}

func (l *layout) parse(k kind, keyword string, start, end int) (*piece, *problem) {
	head, tail := "package p;"+keyword, ""
	inFunction := k == variable || k >= statement // where x in "var x = x + 1" is an earlier x
	if inFunction {
		head, tail = "package p;func _(){"+keyword, "\n}"
	}
	p := &piece{layout: l, kind: k, keyword: keyword, start: start, end: end, shift: start - len(head) - 1}
	file, err := parser.ParseFile(token.NewFileSet(), "", head+p.source()+tail, 0)
	if slips, ok := errors.AsType[scanner.ErrorList](err); ok {
		last := start + len(strings.TrimRight(p.source(), " \t\r\n"))
		message := slips[0].Msg
		offset := slips[0].Pos.Offset + 1 + p.shift
		if offset > end {
			message = unfinished
		}
		return nil, &problem{l.place(min(offset, last)), message}
	}
	p.node = file.Decls[0]
	if inFunction {
		block := file.Decls[0].(*ast.FuncDecl).Body
		if p.node = block; k != body && len(block.List) == 1 {
			p.node = block.List[0]
		}
		if declaration, ok := p.node.(*ast.DeclStmt); ok {
			p.node = declaration.Decl
		}
	}
	p.findNames()
	p.findUses(file)
	return p, nil
}

func (p *piece) findNames() {
	switch node := p.node.(type) {
	case *ast.FuncDecl:
		if p.names = []*ast.Ident{node.Name}; node.Recv != nil && len(node.Recv.List) > 0 {
			p.kind, p.names = method, nil
		}
	case *ast.GenDecl, *ast.AssignStmt:
		if p.names = declaredBy(node); p.kind == statement && len(p.names) > 0 {
			p.kind = variable
		}
	}
}

// declaredBy lists the names, other than _, that a declaration or := introduces.
func declaredBy(node ast.Node) []*ast.Ident {
	var names []*ast.Ident
	switch node := node.(type) {
	case *ast.DeclStmt:
		return declaredBy(node.Decl)
	case *ast.AssignStmt:
		if node.Tok == token.DEFINE {
			names = identifiers(node.Lhs...)
		}
	case *ast.RangeStmt:
		if node.Tok == token.DEFINE {
			names = identifiers(node.Key, node.Value)
		}
	case *ast.GenDecl:
		for _, spec := range node.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			}
		}
	}
	return slices.DeleteFunc(names, func(id *ast.Ident) bool { return id.Name == "_" })
}

func identifiers(list ...ast.Expr) []*ast.Ident {
	var names []*ast.Ident
	for _, e := range list {
		if id, ok := e.(*ast.Ident); ok {
			names = append(names, id)
		}
	}
	return names
}

func (p *piece) findUses(file *ast.File) {
	p.uses = slices.Clone(file.Unresolved)
	ast.Inspect(p.node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident: // one constant of a group may use another
			if p.kind == constant && node.Obj != nil && node.Obj == file.Scope.Lookup(node.Name) && !slices.Contains(p.names, node) {
				p.uses = append(p.uses, node)
			}
		case *ast.CompositeLit:
			_, isMap := node.Type.(*ast.MapType)
			for _, element := range node.Elts {
				if pair, ok := element.(*ast.KeyValueExpr); ok {
					if key, ok := pair.Key.(*ast.Ident); ok && key.Obj == nil && isMap {
						p.uses = append(p.uses, key)
					} else if ok && key.Obj == nil {
						p.keys = append(p.keys, key)
					}
				}
			}
		}
		return true
	})
}

// values are the expressions that define a variable.
func (p *piece) values() []ast.Expr {
	switch node := p.node.(type) {
	case *ast.AssignStmt:
		return node.Rhs
	case *ast.GenDecl:
		if p.kind == variable {
			return node.Specs[0].(*ast.ValueSpec).Values
		}
	}
	return nil
}

// isFunction reports whether the piece is code that runs when called.
func (p *piece) isFunction() bool {
	if values := p.values(); p.kind == variable && len(values) == 1 {
		_, literal := values[0].(*ast.FuncLit)
		return literal
	}
	return p.kind == function || p.kind == method
}

// name is the piece's first name, or "" if it has none.
func (p *piece) name() string {
	if len(p.names) == 0 {
		return ""
	}
	return p.names[0].Name
}

// isInit reports whether the piece is func init, or one of the functions init_... that GoNB takes for it.
func (p *piece) isInit() bool {
	return p.kind == function && (p.name() == "init" || strings.HasPrefix(p.name(), "init_"))
}

// method gives the names of a method's type and of the method.
func (p *piece) method() (receiver, name string) {
	declaration := p.node.(*ast.FuncDecl)
	from, _ := origin(declaration.Recv.List[0].Type)
	if id, ok := from.(*ast.Ident); ok {
		receiver = id.Name
	}
	return receiver, declaration.Name.Name
}

// each visits the nodes of one type.
func each[N ast.Node](root ast.Node, visit func(N)) {
	ast.Inspect(root, func(node ast.Node) bool {
		if n, ok := node.(N); ok {
			visit(n)
		}
		return true
	})
}
