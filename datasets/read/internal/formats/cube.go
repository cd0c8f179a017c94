package formats

import (
	"fmt"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
)

// A cube has a value for every combination of its dimensions' labels, the last dimension varying fastest.
type cube struct {
	title  []string
	names  []string
	labels [][]string
}

func (c *cube) size() (int, error) {
	n := 1
	for k, labels := range c.labels {
		if len(labels) == 0 {
			return 0, fmt.Errorf("its dimension %s has no values; download it again", table.Quote(c.names[k]))
		}
		if n *= len(labels); n > unpack.MaxRows {
			break
		}
	}
	return n, unpack.CheckExtent(n, len(c.labels)+1)
}

// sheet lays the cube out in long form. Its rows are numbered as the values are.
func (c *cube) sheet(format string, value func(i int) string) (*table.Sheet, error) {
	n, err := c.size()
	if err != nil {
		return nil, err
	}
	s, err := titled(format, c.title, append(c.names, "value"))
	cells := make([]string, len(c.names)+1)
	for i := 0; i < n && err == nil; i++ {
		for k, rest := len(c.labels)-1, i; k >= 0; k-- {
			cells[k], rest = c.labels[k][rest%len(c.labels[k])], rest/len(c.labels[k])
		}
		cells[len(c.names)] = value(i)
		err = s.Add(i+1, cells)
	}
	return s, err
}
