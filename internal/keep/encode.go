package keep

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"time"
	"unsafe"
)

// An encoder writes values depth first. Whatever may be nil starts with a number or name that is zero if it is.
type encoder struct {
	out  []byte
	seen map[place]uint64 // the pointers written, numbered from 1

	// These are set only for a Key, which is never read back.
	known func(pkgPath string) bool
	hash  io.Writer // if not nil, is given the bytes as they come, to save copying them
}

type place struct {
	at   unsafe.Pointer
	kind reflect.Type
}

func placeOf(pointer reflect.Value) place { return place{pointer.UnsafePointer(), pointer.Type()} }

func (e *encoder) number(n uint64) { e.out = binary.AppendUvarint(e.out, n) }

func (e *encoder) text(s string) {
	e.number(uint64(len(s)))
	e.out = append(e.out, s...)
}

// value writes v, which must be addressable, leaving out its functions if onlyData is set.
func (e *encoder) value(v reflect.Value, onlyData bool) error {
	switch kind := v.Kind(); {
	case kind <= reflect.Complex128:
		e.out = append(e.out, memory(v)...)
	case kind == reflect.String:
		e.text(v.String())
	case v.Type() == timeType:
		var room [16]byte
		data, err := (*time.Time)(v.Addr().UnsafePointer()).AppendBinary(room[:0])
		e.text(string(data))
		return err
	case kind == reflect.Struct:
		for i, data := range shapeOf(v.Type()).onlyData {
			if err := e.value(field(v, i), onlyData || data); err != nil {
				return err
			}
		}
	case kind == reflect.Array:
		return e.elements(v, onlyData)
	case v.IsZero(), kind == reflect.Func && onlyData:
		e.number(0)
	default:
		return e.reference(v, onlyData)
	}
	return nil
}

// reference writes something that could have been nil, and is not.
func (e *encoder) reference(v reflect.Value, onlyData bool) error {
	switch v.Kind() {
	case reflect.Slice:
		e.number(uint64(v.Len()) + 1)
		return e.elements(v, onlyData)
	case reflect.Map:
		e.number(uint64(v.Len()) + 1)
		if e.known != nil {
			return e.sortedEntries(v, onlyData)
		}
		for key, element := range v.Seq2() {
			if err := errors.Join(e.value(addressable(key), onlyData), e.value(addressable(element), onlyData)); err != nil {
				return err
			}
		}
		return nil
	case reflect.Pointer:
		if n, again := e.seen[placeOf(v)]; again {
			e.number(n)
			return nil
		}
		e.seen[placeOf(v)] = uint64(len(e.seen)) + 1
		e.number(uint64(len(e.seen)))
		return e.value(v.Elem(), onlyData)
	case reflect.Func:
		name := functionName(v)
		if _, known := functionsByName()[name]; !known {
			return errors.New("a function, such as a model defined in a cell")
		}
		e.text(name)
		return nil
	case reflect.Interface:
		if v.Type() == errorType {
			e.text(v.Interface().(error).Error())
			return nil
		}
		name := typeName(v.Elem().Type())
		if !e.admits(v.Elem().Type(), name) {
			return fmt.Errorf("a %v, which is not one of the library's types", v.Elem().Type())
		}
		e.text(name)
		return e.value(addressable(v.Elem()), onlyData)
	}
	return fmt.Errorf("a %v, which belongs to a running program", v.Type())
}

// admits reports whether a type may stand in an interface.
func (e *encoder) admits(t reflect.Type, name string) bool {
	if e.known != nil {
		return madeOf(t, e.known, map[reflect.Type]bool{})
	}
	return typesByName()[name] != nil
}

func (e *encoder) elements(v reflect.Value, onlyData bool) error {
	if shapeOf(v.Type().Elem()).flat {
		if e.hash == nil {
			e.out = append(e.out, memory(v)...)
			return nil
		}
		_, _ = e.hash.Write(e.out) // a hash cannot fail
		_, _ = e.hash.Write(memory(v))
		e.out = e.out[:0]
		return nil
	}
	for i := range v.Len() {
		if err := e.value(v.Index(i), onlyData); err != nil {
			return err
		}
	}
	return nil
}
