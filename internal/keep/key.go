package keep

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// Key is a SHA-256 of values, the same in every program built from the same code. It refuses what
// [Encode] refuses, except that an interface may hold any type, so long as that is made only of types
// from packages that are known. The methods of another could change while the key did not.
func Key(known func(pkgPath string) bool, values ...any) ([sha256.Size]byte, error) {
	hash := sha256.New()
	e := encoder{seen: map[place]uint64{}, known: known, hash: hash}
	if err := e.value(reflect.ValueOf(&values).Elem(), false); err != nil {
		return [sha256.Size]byte{}, fmt.Errorf("there is no key for %w", err)
	}
	hash.Write(e.out)
	return [sha256.Size]byte(hash.Sum(nil)), nil
}

// sortedEntries writes a map's entries in the order of their keys' bytes.
func (e *encoder) sortedEntries(v reflect.Value, onlyData bool) error {
	type entry struct {
		key     []byte
		element reflect.Value
	}
	var entries []entry
	for key, element := range v.Seq2() {
		alone := encoder{seen: map[place]uint64{}, known: e.known}
		if err := alone.value(addressable(key), onlyData); err != nil {
			return err
		}
		entries = append(entries, entry{alone.out, element})
	}
	slices.SortFunc(entries, func(a, b entry) int { return bytes.Compare(a.key, b.key) })
	var err error
	for _, entry := range entries {
		e.out = append(e.out, entry.key...)
		err = errors.Join(err, e.value(addressable(entry.element), onlyData))
	}
	return err
}

// madeOf reports whether a type and all its parts come from packages that are known.
func madeOf(t reflect.Type, known func(string) bool, seen map[reflect.Type]bool) bool {
	if seen[t] || t == timeType {
		return true
	}
	if seen[t] = true; t.PkgPath() != "" && !known(t.PkgPath()) {
		return false
	}
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			if !madeOf(t.Field(i).Type, known, seen) {
				return false
			}
		}
	case reflect.Map:
		return madeOf(t.Key(), known, seen) && madeOf(t.Elem(), known, seen)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return madeOf(t.Elem(), known, seen)
	}
	return true
}
