package hmd

import (
	"bytes"
	"encoding/binary"
)

// lines steps through text whose lines end in LF, CRLF or CR.
type lines struct {
	rest, text []byte
	end        byte
	number     int
}

func linesOf(text []byte) lines {
	l := lines{rest: bytes.TrimPrefix(text, []byte("\uFEFF")), end: '\n'}
	if bytes.Count(text[:min(len(text), 4096)], []byte{'\n'}) <= 1 && bytes.Count(text, []byte{'\r'}) > 1 {
		l.end = '\r'
	}
	return l
}

func (l *lines) next() bool {
	if len(l.rest) == 0 {
		return false
	}
	l.number++
	if i := bytes.IndexByte(l.rest, l.end); i >= 0 {
		l.text, l.rest = l.rest[:i], l.rest[i+1:]
	} else {
		l.text, l.rest = l.rest, nil
	}
	return true
}

// spaces is the separator of published files: any run of white space.
const spaces = ' '

// split appends the fields of a line, without their quotes and padding.
func split(fields [][]byte, line []byte, separator byte) [][]byte {
	if separator == spaces {
		return splitAtSpaces(fields, line)
	}
	start, quoted := 0, false
	for i, c := range line {
		if c == '"' {
			quoted = !quoted
		} else if c == separator && !quoted {
			fields, start = append(fields, trim(line[start:i])), i+1
		}
	}
	return append(fields, trim(line[start:]))
}

func splitAtSpaces(fields [][]byte, line []byte) [][]byte {
	const fourSpaces = 0x20202020 // padding is most of a file, so it is skipped in strides
	for i := 0; ; {
		for i+4 <= len(line) && binary.LittleEndian.Uint32(line[i:]) == fourSpaces {
			i += 4
		}
		for i < len(line) && padding(line[i]) {
			i++
		}
		if i == len(line) {
			return fields
		}
		start := i
		for i < len(line) && !padding(line[i]) {
			i++
		}
		fields = append(fields, line[start:i])
	}
}

func padding(c byte) bool { return c <= ' ' || c == '"' }

func trim(field []byte) []byte {
	for len(field) > 0 && padding(field[0]) {
		field = field[1:]
	}
	for len(field) > 0 && padding(field[len(field)-1]) {
		field = field[:len(field)-1]
	}
	return field
}

func blank(fields [][]byte) bool {
	for _, field := range fields {
		if len(field) > 0 {
			return false
		}
	}
	return true
}

// skipped reports whether a line is empty or a comment.
func skipped(fields [][]byte) bool {
	return blank(fields) || len(fields[0]) > 0 && fields[0][0] == '#'
}
