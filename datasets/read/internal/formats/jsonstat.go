package formats

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// A dataset is JSON-stat's. Version 1 keeps id among the dimensions, and wraps the whole in an object.
type dataset struct {
	Label     string
	ID        []string
	Dimension map[string]json.RawMessage
	Value     json.RawMessage
}

type dimension struct {
	Label    string
	Category struct {
		Index json.RawMessage // codes in order, or the position of each
		Label map[string]string
	}
}

func readJSONStat(text string) (*table.Sheet, error) {
	d, err := findDataset([]byte(text))
	if err != nil {
		return nil, err
	}
	c := cube{title: []string{d.Label}}
	for _, id := range d.ID {
		var dim dimension
		if err := json.Unmarshal(d.Dimension[id], &dim); err != nil {
			return nil, damaged("JSON-stat", fmt.Errorf("dimension %s: %w", table.Quote(id), err))
		}
		labels, err := dim.labels()
		if err != nil {
			return nil, damaged("JSON-stat", fmt.Errorf("dimension %s: %w", table.Quote(id), err))
		}
		if _, known := vocabulary.Lookup(vocabulary.Column, id); !known {
			id = cmp.Or(dim.Label, id)
		}
		c.names, c.labels = append(c.names, id), append(c.labels, labels)
	}
	n, err := c.size()
	if err != nil {
		return nil, err
	}
	var dense []json.RawMessage
	var sparse map[string]json.RawMessage
	if json.Unmarshal(d.Value, &sparse) != nil && (json.Unmarshal(d.Value, &dense) != nil || len(dense) != n) {
		return nil, damaged("JSON-stat", fmt.Errorf("it does not have the %d values that the dimensions call for", n))
	}
	return c.sheet("JSON-stat", func(i int) string {
		if dense != nil {
			return strings.Trim(string(dense[i]), `"`)
		}
		return strings.Trim(string(sparse[strconv.Itoa(i)]), `"`)
	})
}

func findDataset(data []byte) (d dataset, err error) {
	var syntax *json.SyntaxError
	if err := json.Unmarshal(data, &d); errors.As(err, &syntax) {
		return d, damaged("JSON", err)
	}
	var bundle map[string]dataset
	if d.Dimension == nil && json.Unmarshal(data, &bundle) == nil && len(bundle) == 1 {
		d = slices.Collect(maps.Values(bundle))[0]
	}
	if d.ID == nil && json.Unmarshal(d.Dimension["id"], &d.ID) != nil || d.Value == nil {
		return d, errors.New("this is JSON, of which Lexis reads only one data set in JSON-stat; download the table as that, or as CSV")
	}
	return d, nil
}

func (d dimension) labels() ([]string, error) {
	var codes []string
	var positions map[string]int
	switch {
	case d.Category.Index == nil && len(d.Category.Label) == 1:
		codes = slices.Collect(maps.Keys(d.Category.Label))
	case json.Unmarshal(d.Category.Index, &codes) == nil:
	case json.Unmarshal(d.Category.Index, &positions) == nil:
		codes = slices.SortedFunc(maps.Keys(positions), func(a, b string) int { return cmp.Compare(positions[a], positions[b]) })
	default:
		return nil, errors.New("its categories have no order")
	}
	for i, code := range codes {
		codes[i] = cmp.Or(d.Category.Label[code], code)
	}
	return codes, nil
}
