package keep

import (
	"encoding/binary"
	"errors"
	"reflect"
	"time"
)

// A decoder reads what an encoder wrote. The checksum and the layouts have vouched for its input.
type decoder struct {
	in   []byte
	seen []reflect.Value // the pointers read
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.in)
	d.in = d.in[max(size, 0):]
	return n
}

func (d *decoder) bytes() []byte {
	n := d.number()
	b := d.in[:n]
	d.in = d.in[n:]
	return b
}

func (d *decoder) text() string { return string(d.bytes()) }

func (d *decoder) fill(v reflect.Value) { d.in = d.in[copy(memory(v), d.in):] }

func (d *decoder) value(v reflect.Value) error {
	switch kind := v.Kind(); {
	case kind <= reflect.Complex128:
		d.fill(v)
	case kind == reflect.String:
		v.SetString(d.text())
	case v.Type() == timeType:
		return (*time.Time)(v.Addr().UnsafePointer()).UnmarshalBinary(d.bytes())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if err := d.value(field(v, i)); err != nil {
				return err
			}
		}
		if finish := hooks[v.Type()]; finish != nil {
			return finish(v)
		}
	case kind == reflect.Array:
		return d.elements(v)
	case d.in[0] == 0:
		d.number()
		v.SetZero()
	default:
		return d.reference(v)
	}
	return nil
}

func (d *decoder) reference(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Slice:
		n := int(d.number()) - 1
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		return d.elements(v)
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range d.number() - 1 {
			key, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			if err := d.value(key); err != nil {
				return err
			}
			if err := d.value(element); err != nil {
				return err
			}
			v.SetMapIndex(key, element)
		}
	case reflect.Pointer:
		if n := int(d.number()); n <= len(d.seen) {
			v.Set(d.seen[n-1])
			return nil
		}
		v.Set(reflect.New(v.Type().Elem()))
		d.seen = append(d.seen, addressable(v))
		return d.value(v.Elem())
	case reflect.Func:
		f, known := functionsByName()[d.text()]
		if !known {
			return errStale
		}
		v.Set(f)
	case reflect.Interface:
		return d.dynamic(v, d.text())
	}
	return nil
}

// dynamic reads the value of an interface, given the name of its type or the text of an error.
func (d *decoder) dynamic(v reflect.Value, text string) error {
	if v.Type() == errorType {
		v.Set(reflect.ValueOf(errors.New(text)))
		return nil
	}
	t := typesByName()[text]
	if t == nil {
		return errStale
	}
	held := reflect.New(t).Elem()
	err := d.value(held)
	v.Set(held)
	return err
}

func (d *decoder) elements(v reflect.Value) error {
	if shapeOf(v.Type().Elem()).flat {
		d.fill(v)
		return nil
	}
	for i := range v.Len() {
		if err := d.value(v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}
