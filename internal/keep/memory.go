package keep

import (
	"reflect"
	"sync"
	"time"
	"unsafe"
)

var timeType, errorType = reflect.TypeFor[time.Time](), reflect.TypeFor[error]()

// A shape is what is asked of a type again for each of its values.
type shape struct {
	flat     bool
	onlyData []bool // for each field, whether it is tagged keep:"data"
}

var shapes sync.Map // from a type to its shape

func shapeOf(t reflect.Type) *shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*shape)
	}
	s := &shape{flat: flat(t)}
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			s.onlyData = append(s.onlyData, field.Tag.Get("keep") == "data")
		}
	}
	shapes.Store(t, s)
	return s
}

// flat reports whether a type holds no pointer, so that its memory is all of it.
func flat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return flat(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if !flat(t.Field(i).Type) {
				return false
			}
		}
		return true
	}
	return t.Kind() <= reflect.Complex128
}

// memory is the bytes of a flat value, or of the elements of a slice of them.
func memory(v reflect.Value) []byte {
	if v.Kind() == reflect.Slice {
		return unsafe.Slice((*byte)(v.UnsafePointer()), v.Len()*int(v.Type().Elem().Size()))
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(v.UnsafeAddr())), v.Type().Size())
}

// field is a struct's i-th field, open to reading and setting even if it is unexported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	if f.CanSet() {
		return f
	}
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

// addressable copies a value out of a map or an interface.
func addressable(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}
