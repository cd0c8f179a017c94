package keep

import (
	"fmt"
	"hash/fnv"
	"io"
	"path"
	"reflect"
	"runtime"
	"sync"
)

// These are filled while packages start, and only read afterwards.
var (
	types     []reflect.Type
	functions []reflect.Value
	hooks     = map[reflect.Type]func(reflect.Value) error{}
)

// Types names types whose values, or pointers to them, may stand in an interface.
func Types(named ...reflect.Type) { types = append(types, named...) }

// Functions names functions that may be kept. They must capture no variable.
func Functions[F any](named ...F) {
	for _, f := range named {
		functions = append(functions, reflect.ValueOf(f))
	}
}

// AfterReading has finish called on each T that has been read.
func AfterReading[T any](finish func(*T) error) {
	hooks[reflect.TypeFor[T]()] = func(v reflect.Value) error { return finish(v.Addr().Interface().(*T)) }
}

// typeName tells a type from all others, and changes with its layout.
func typeName(t reflect.Type) string {
	if t.Kind() == reflect.Pointer {
		return "*" + typeName(t.Elem())
	}
	return fmt.Sprint(t.PkgPath(), ".", t.Name(), " ", layout(t))
}

var typesByName = sync.OnceValue(func() map[string]reflect.Type {
	named := map[string]reflect.Type{}
	for _, t := range types {
		named[typeName(t)], named[typeName(reflect.PointerTo(t))] = t, reflect.PointerTo(t)
	}
	return named
})

// functionName is where a function is written. Its symbol would not do: inlining copies a literal
// under new names.
func functionName(f reflect.Value) string {
	code := runtime.FuncForPC(f.Pointer())
	file, line := code.FileLine(code.Entry())
	return fmt.Sprint(path.Base(path.Dir(file)), "/", path.Base(file), ":", line, " ", f.Type())
}

var functionsByName = sync.OnceValue(func() map[string]reflect.Value {
	named := map[string]reflect.Value{}
	for _, f := range functions {
		named[functionName(f)] = f
	}
	return named
})

var layouts sync.Map // from a type to its layout

// layout is a hash of the names, kinds and sizes of all that a type is made of.
func layout(t reflect.Type) uint64 {
	if sum, ok := layouts.Load(t); ok {
		return sum.(uint64)
	}
	hash := fnv.New64a()
	describe(hash, t, map[reflect.Type]bool{})
	layouts.Store(t, hash.Sum64())
	return hash.Sum64()
}

func describe(w io.Writer, t reflect.Type, seen map[reflect.Type]bool) {
	if fmt.Fprintln(w, t, t.Kind(), t.Size()); seen[t] {
		return
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			fmt.Fprintln(w, field.Name)
			describe(w, field.Type, seen)
		}
	case reflect.Map:
		describe(w, t.Key(), seen)
		fallthrough
	case reflect.Pointer, reflect.Slice, reflect.Array:
		describe(w, t.Elem(), seen)
	}
}
