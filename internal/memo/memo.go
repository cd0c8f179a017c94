// Package memo keeps the results of slow work on disk, since each cell of a notebook is a new program
// that would do it again. A result is used only for the same inputs and the same code. Whatever goes
// wrong here, the work is simply done.
package memo

import (
	"fmt"
	"reflect"
	"time"

	"github.com/lexis/lexis/internal/keep"
)

// cellFolder is set while packages start, and only read afterwards.
var cellFolder string

// Use has [Do] keep results in a folder, if this program is a notebook's cell. Call it from init.
func Use(folder string) {
	if !cellWritten().IsZero() {
		cellFolder = folder
	}
}

// Do returns work(), or in a cell what that gave before. The name tells the work from all other, as
// "cohort.Fit" does, and inputs must be all that it depends on. It must have no effect but its result.
// Errors are not kept, nor is quick work, nor work whose inputs hold a function or type of the user's.
func Do[T any](name string, work func() (T, error), inputs ...any) (T, error) {
	if cellFolder == "" {
		return work()
	}
	return through(shelf{dir: cellFolder}, name, work, inputs)
}

// Always is [Do] for work that is worth keeping however quick it is, such as one file among many.
func Always[T any](name string, work func() (T, error), inputs ...any) (T, error) {
	if cellFolder == "" {
		return work()
	}
	return through(shelf{dir: cellFolder, eager: true}, name, work, inputs)
}

// In is [Always] for a folder that the user has named, which serves any program. If that is "", it is [Do].
func In[T any](folder, name string, work func() (T, error), inputs ...any) (T, error) {
	if folder == "" {
		return Do(name, work, inputs...)
	}
	return through(shelf{dir: folder, only: name + "-", eager: true}, name, work, inputs)
}

func through[T any](s shelf, name string, work func() (T, error), inputs []any) (T, error) {
	version := code()
	key, err := keep.Key(covered, version, reflect.TypeFor[T]().String(), inputs)
	if err != nil || version == "" {
		return work()
	}
	file := fmt.Sprintf("%s-%x", name, key[:keyBytes])
	var kept T
	if keep.Decode(s.read(file), &kept) == nil {
		return kept, nil
	}
	start := time.Now()
	result, err := work()
	if took := time.Since(start); err == nil && s.takes(took, 0) {
		if data, err := keep.Encode(&result); err == nil && s.takes(took, len(data)) {
			s.write(file, data)
		}
	}
	return result, err
}
