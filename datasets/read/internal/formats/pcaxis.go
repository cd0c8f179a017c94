package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// readPCAxis reads a .px file in its default language. It is a list of entries KEYWORD("name")=values;
// of which STUB and HEADING name the dimensions, VALUES labels them, and DATA has the numbers.
func readPCAxis(text string) (*table.Sheet, error) {
	entries, data, err := pcAxisEntries(text)
	if err != nil {
		return nil, damaged("PC-Axis", err)
	}
	c := cube{names: slices.Concat(entries["STUB"], entries["HEADING"])}
	if c.title = entries["TITLE"]; len(entries["UNITS"]) == 1 {
		c.title = append(c.title, "("+entries["UNITS"][0]+")")
	}
	c.title = append(c.title, entries["CONTENTS"]...)
	for _, name := range c.names {
		if entries["KEYS("+name+")"] != nil {
			return nil, errors.New("this PC-Axis file lists its rows by KEYS, which Lexis does not read; download it as CSV")
		}
		c.labels = append(c.labels, entries["VALUES("+name+")"])
	}
	n, err := c.size()
	if err != nil {
		return nil, err
	}
	values := make([]string, 0, min(n, len(data)/2+1))
	for value := range strings.FieldsFuncSeq(data, func(r rune) bool { return r <= ' ' || r == ';' || r == ',' }) {
		if values = append(values, strings.Trim(value, `"`)); len(values) > n {
			break
		}
	}
	if len(values) != n {
		return nil, damaged("PC-Axis", fmt.Errorf("DATA does not have the %d values that the dimensions call for", n))
	}
	return c.sheet("PC-Axis", func(i int) string { return values[i] })
}

// pcAxisEntries gives the values of each entry before DATA, keyed as VALUES(age), and the text of DATA.
func pcAxisEntries(text string) (entries map[string][]string, data string, err error) {
	entries = map[string][]string{}
	var key string
	var values []string
	var word strings.Builder
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"': // strings that follow one another without a comma are one
			n := strings.IndexByte(text[i+1:], '"')
			if n < 0 {
				return nil, "", errors.New("a quotation mark never closes")
			}
			word.WriteString(text[i+1 : i+1+n])
			i += n + 1
		case c == '=' && key == "":
			if key = word.String(); key == "DATA" {
				return entries, text[i+1:], nil
			}
			word.Reset()
		case c == ';', c == ',' && key != "":
			values = append(values, word.String())
			if word.Reset(); c == ';' {
				entries[key], key, values = values, "", nil
			}
		case c > ' ':
			word.WriteByte(c)
		}
	}
	return nil, "", errors.New("there is no DATA")
}
