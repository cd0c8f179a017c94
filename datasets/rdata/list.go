package rdata

import (
	"errors"
	"fmt"
	"io"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
)

// ReadList is [Read] for a plain named list of equally long vectors, the given object of an .rda file.
func ReadList(r io.Reader, name, object string) (frame.Frame, error) {
	f, err := readList(r, object)
	if err != nil {
		err = fmt.Errorf("rdata: %s: %w", name, err)
		return frame.Failed(err), err
	}
	return f, nil
}

func readList(r io.Reader, wanted string) (f frame.Frame, err error) {
	data, _, err := unpack.All(r)
	if err != nil {
		return f, err
	}
	if !isWorkspace(data) {
		return f, errors.New("this is not an .rda file; write one with save")
	}
	list, err := decode(data[5:])
	if err == nil {
		list, _, err = choose(list, wanted)
	}
	if err != nil {
		return f, err
	}
	names := list.attribute("names").texts
	if list.kind != listKind || len(names) != len(list.items) {
		return f, fmt.Errorf("%s is %s, not a named list", wanted, list.describe())
	}
	columns := make([]series.Series, len(names))
	for j, column := range list.items {
		if columns[j], err = column.series(names[j]); err != nil {
			return f, fmt.Errorf("element %q: %w", names[j], err)
		}
	}
	f = frame.New(columns...)
	return f, f.Err
}
