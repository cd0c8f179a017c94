package keep_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/keep"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

type Leaf struct {
	Name   string
	Values []float64
	Cells  [2]struct {
		N  int8
		OK bool
	}
	ByName map[string][]int
	Next   *float64
}

type tree struct {
	leaves      []Leaf
	left, right *Leaf
	self        *tree
	when        time.Time
	err         error
	held        any
}

func TestAnyDataComeBack(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		shared := &Leaf{Name: "shared"}
		in := &tree{leaves: rapid.Make[[]Leaf]().Draw(t, "leaves"), left: shared, right: shared,
			when: time.Date(1875, 2, 21, 0, 0, 0, 0, time.UTC), err: errors.New("no years")}
		in.self = in
		var out tree
		if err := keep.Decode(verify.Must(keep.Encode(in)), &out); err != nil || !reflect.DeepEqual(in, &out) {
			t.Fatalf("got %+v (%v)", out, err)
		}
		if out.left != out.right || out.self != &out {
			t.Fatal("pointers are no longer shared")
		}
	})
}

func TestWhatCannotComeBackIsRefused(t *testing.T) {
	data := verify.Must(keep.Encode(&Leaf{Name: "a"}))
	damaged := append([]byte{data[0] + 1}, data[1:]...)
	_, unknown := keep.Encode(&tree{held: Leaf{}})
	_, function := keep.Encode(&struct{ f func() }{func() {}})
	for _, c := range []struct {
		err  error
		want string
	}{
		{unknown, "not one of the library's types"}, {function, "it holds a function"},
		{keep.Decode(data, &tree{}), "cache.ResetKey"}, {keep.Decode(damaged, &Leaf{}), "damaged"}, {keep.Decode(nil, &Leaf{}), "damaged"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", c.err, c.want)
		}
	}
}
