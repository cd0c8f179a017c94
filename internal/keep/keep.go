// Package keep writes a value whole, unexported fields and shared pointers included, and reads it back
// in another program built from the same code. That lets a notebook keep slow work between its cells.
// It is a cache, not a format: a value written before its type changed is refused.
//
// What cannot be read back is refused when it is written: a function, unless it was named to
// [Functions], and an interface's value, unless its type was named to [Types]. Under a field tagged
// keep:"data" functions are left out instead, for an owner that has no more use for them or that makes
// them again in [AfterReading].
//
// The library's results reach this package through methods that "go generate ./internal/keep" writes.
package keep

//go:generate go run ./methods

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"reflect"
)

// Encode returns the bytes of *v.
func Encode[T any](v *T) ([]byte, error) { return encode(reflect.ValueOf(v)) }

func encode(pointer reflect.Value) ([]byte, error) {
	if pointer.IsNil() {
		return nil, fmt.Errorf("there is no %v to keep; check the error of the call that should have made it", pointer.Type().Elem())
	}
	value := pointer.Elem()
	e := encoder{seen: map[place]uint64{placeOf(pointer): 1}}
	e.number(layout(value.Type()))
	if err := e.value(value, false); err != nil {
		return nil, fmt.Errorf("this %v cannot be kept, because it holds %w; keep its Frame(), or work it out in each cell", value.Type(), err)
	}
	return binary.LittleEndian.AppendUint32(e.out, crc32.ChecksumIEEE(e.out)), nil
}

var errStale = errors.New("it is damaged, or was kept before the library changed")

// Decode sets *v from the bytes of [Encode].
func Decode[T any](data []byte, v *T) error { return decode(data, reflect.ValueOf(v)) }

func decode(data []byte, pointer reflect.Value) error {
	err, end := errStale, len(data)-crc32.Size
	if end > 0 && crc32.ChecksumIEEE(data[:end]) == binary.LittleEndian.Uint32(data[end:]) {
		d := decoder{in: data[:end], seen: []reflect.Value{pointer}}
		if d.number() == layout(pointer.Type().Elem()) {
			err = d.value(pointer.Elem())
		}
	}
	if err != nil {
		return fmt.Errorf("the kept %v cannot be used: %w; forget it with cache.ResetKey, and run the cell again", pointer.Type().Elem(), err)
	}
	return nil
}

// Write is [Encode] to a file of GoNB's cache. A value that is refused leaves no empty file behind
// to trip the next cell.
func Write[T any](w io.Writer, v *T) error { return write(w, reflect.ValueOf(v)) }

func write(w io.Writer, pointer reflect.Value) error {
	data, err := encode(pointer)
	if err == nil {
		_, err = w.Write(data)
	}
	if file, ok := w.(*os.File); ok && err != nil {
		if info, statErr := file.Stat(); statErr == nil && info.Mode().IsRegular() && info.Size() == 0 {
			err = errors.Join(err, os.Remove(file.Name()))
		}
	}
	return err
}

// Read returns the value that [Write] wrote.
func Read[T any](r io.Reader) (*T, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	v := new(T)
	return v, Decode(data, v)
}
