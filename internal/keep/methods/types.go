package main

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// structs lists a package's named struct types.
func structs(p *types.Package) (named []*types.Named) {
	for _, name := range p.Scope().Names() {
		if declared, ok := p.Scope().Lookup(name).(*types.TypeName); ok && !declared.IsAlias() {
			if _, ok := declared.Type().Underlying().(*types.Struct); ok {
				named = append(named, declared.Type().(*types.Named))
			}
		}
	}
	return named
}

// isResult leaves out what nobody would keep: settings, and the parts of a table or a widget in the making.
func isResult(t *types.Named) bool {
	name := t.Obj().Name()
	return t.Obj().Exported() && !strings.Contains(t.Obj().Pkg().Path(), "/internal/") &&
		!strings.HasSuffix(name, "Options") && !slices.Contains([]string{"Builder", "Row", "Control"}, name)
}

// beyondGob reports whether gob would lose part of t without a word, or fail on it: an unexported field,
// a function, an interface, or all but an embedded field whose methods t would inherit.
func beyondGob(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Signature, *types.Interface:
		return true
	case interface{ Elem() types.Type }:
		return !looksAfterItself(t.Elem()) && beyondGob(t.Elem())
	case *types.Struct:
		for f := range t.Fields() {
			if !f.Exported() || f.Embedded() && hasMethods(f.Type()) || !looksAfterItself(f.Type()) && beyondGob(f.Type()) {
				return true
			}
		}
	}
	return false
}

// looksAfterItself reports whether t is a time, or a result that gets methods if it needs them.
func looksAfterItself(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	_, isStruct := t.Underlying().(*types.Struct)
	return ok && isStruct && (named.String() == "time.Time" || strings.HasPrefix(named.String(), module) && isResult(named))
}

func hasMethods(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return looksAfterItself(t) && beyondGob(t)
}

// refusable reports whether a value of t may be something that cannot be kept.
func refusable(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Signature, *types.Interface:
		return t.String() != "error" && !strings.HasSuffix(t.String(), "series.Elements")
	}
	return false
}

// holds reports whether t, or anything that it is made of, passes a test.
func holds(t types.Type, test func(types.Type) bool, seen map[types.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	switch u := t.Underlying().(type) {
	case interface{ Elem() types.Type }:
		return holds(u.Elem(), test, seen)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(u.Fields()), func(f *types.Var) bool { return holds(f.Type(), test, seen) })
	}
	return test(t)
}

// implementsAny reports whether t may stand in one of the library's interfaces that results hold.
func implementsAny(t *types.Named, all []*packages.Package) bool {
	for _, p := range all {
		for _, name := range p.Types.Scope().Names() {
			declared, isType := p.Types.Scope().Lookup(name).(*types.TypeName)
			if !isType || p.Name == "frame" || p.Name == "nb" { // theirs are for arguments, and nearly all types have them
				continue
			}
			if i, ok := declared.Type().Underlying().(*types.Interface); ok && i.NumMethods() > 0 && types.Implements(types.NewPointer(t), i) {
				return true
			}
		}
	}
	return false
}

// receiver is the name that t's other methods give it.
func receiver(t *types.Named) string {
	for m := range t.Methods() {
		if name := m.Signature().Recv().Name(); name != "" && !strings.HasPrefix(m.Name(), "Gob") && !strings.HasPrefix(m.Name(), "Cache") {
			return name
		}
	}
	return strings.ToLower(t.Obj().Name()[:1])
}
