package many

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Frame stacks a table of each population, with the key columns first.
func Frame[T any](s Set[T], table func(T) frame.Frame) frame.Frame {
	return s.index.stack(func(row int) frame.Frame { return table(s.values[row]) })
}

func (x index) stack(table func(row int) frame.Frame) frame.Frame {
	parts := make([]frame.Frame, len(x.notes))
	x, rows := x.run(func(row int) (any, error) {
		parts[row] = table(row)
		return parts[row], parts[row].Err
	})
	if x.keys.Err != nil {
		return x.keys
	}
	parts = pick(parts, rows)
	columns, owners := x.keys.Names(), []int{}
	for i, k := range x.names() {
		if err := agree(parts[i], k); err != nil {
			return frame.Failed(err)
		}
		parts[i].Notes = meta.Notes{}
		owners = append(owners, slices.Repeat([]int{i}, parts[i].Nrow())...)
	}
	stacked, keys := frame.Bind(parts...), make([]series.Series, len(columns))
	for j, name := range columns {
		keys[j] = x.keys.Col(name).Subset(owners)
	}
	rest := slices.DeleteFunc(stacked.Names(), func(name string) bool { return slices.Contains(columns, name) })
	return stacked.With(keys...).Select(append(columns, rest...)...).Noted(x.joinedNotes())
}

// agree refuses a table whose own column would be overwritten by a key with another value.
func agree(f frame.Frame, k meta.Key) error {
	for j, column := range k.Columns {
		values, _ := f.Strings(column) // none, if it lacks the column
		if i := slices.IndexFunc(values, func(v string) bool { return v != k.Values[j] }); i >= 0 {
			return fmt.Errorf("many: the table of %v has %s %s, and %s is also a key; rename one of the two", k, column, values[i], column)
		}
	}
	return nil
}

// Frame stacks the values' own frames, as the function [Frame] does. Values without one, such as
// numbers, stand in a column named value.
func (s Set[T]) Frame() frame.Frame {
	return s.index.stack(func(row int) frame.Frame { return frameOf(s.values[row]) })
}

func frameOf(value any) frame.Frame {
	if framer, ok := value.(frame.Framer); ok {
		return framer.Frame()
	}
	b := frame.NewBuilder("value")
	if b.Add(value); b.Frame().Err != nil {
		return frame.Failed(fmt.Errorf("many: a %T has no table of its own; say how to make one with many.Frame", value))
	}
	return b.Frame()
}

// Notes joins the notes of all populations, each warning named for those that earned it.
func (s Set[T]) Notes() meta.Notes { return s.index.joinedNotes() }

func (x index) joinedNotes() meta.Notes {
	notes, own := x.keys.Notes, ranged(x.notes)
	for i, k := range x.names() {
		if len(own) == 1 {
			k = meta.Key{} // there is nobody to tell it from
		}
		notes = notes.With(own[i].About(k))
	}
	return notes
}

// notesOf returns the notes that a value carries. If they name no source, it is a bare number or
// the like, and takes those of the input that it was made from.
func notesOf(value any, input meta.Notes) meta.Notes {
	own := carried(reflect.ValueOf(value))
	if len(own.Sources) == 0 {
		return input.With(own)
	}
	return own
}

// carried finds the field or method Notes that every result has, or those of a slice's elements.
func carried(v reflect.Value) (notes meta.Notes) {
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return notes
	}
	if noted, ok := v.Interface().(interface{ Notes() meta.Notes }); ok {
		return noted.Notes()
	}
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Struct:
		if field, ok := v.Type().FieldByName("Notes"); ok {
			if own, err := v.FieldByIndexErr(field.Index); err == nil {
				notes, _ = reflect.TypeAssert[meta.Notes](own)
			}
		}
	case reflect.Slice:
		if kind := v.Type().Elem().Kind(); kind == reflect.Pointer || kind == reflect.Struct {
			for i := range v.Len() {
				notes = notes.With(carried(v.Index(i)))
			}
		}
	}
	return notes
}
