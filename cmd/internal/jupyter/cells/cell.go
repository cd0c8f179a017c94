// Package cells turns a notebook's cells into Go programs. A name stands for its definition, and is
// worked out when a cell uses it; docs/cells.md has the rules.
//
// It is a rewriting of text, which knows no types and reads no files. Line directives tie each part of
// a program to its cell, so the compiler and the runtime report the user's own lines. The package is
// compiled into the kernel, outside this module, so it imports only the standard library.
package cells

import (
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A Cell is code to run.
type Cell struct {
	Number int    // shown beside it in the notebook
	ID     string // the same in each run of one cell, however it is edited; may be empty
	Code   string
	Test   bool // it is built by "go test"
}

// A layout is a cell's Go code, without the kernel's commands.
type layout struct {
	Cell
	text string // Code with its commands blanked, so that offsets hold for both
	body int    // the offset of the line %%, or the length of text
	exec int    // the offset of the call that stands for %exec, or -1
}

var (
	mainCommand = regexp.MustCompile(`^(%main|%%$|%%\s)`)
	execCommand = regexp.MustCompile(`^%exec +(\S+)`)
)

// lay finds the commands as GoNB does: lines that start with % or !, which a backslash continues.
func lay(cell Cell) *layout {
	l := &layout{Cell: cell, body: len(cell.Code), exec: -1}
	var text strings.Builder
	continued := false
	for line := range strings.SplitAfterSeq(cell.Code, "\n") {
		bare := strings.TrimSuffix(line, "\n")
		command := strings.TrimPrefix(bare, "//gonb:")
		isCommand := continued || len(command) > 1 && (command[0] == '%' || command[0] == '!')
		if !isCommand && !strings.HasPrefix(line, "package ") {
			text.WriteString(line)
			continue
		}
		kept := ""
		if mainCommand.MatchString(command) {
			l.body = min(l.body, text.Len())
		} else if match := execCommand.FindStringSubmatch(command); match != nil {
			l.exec, kept = text.Len(), match[1]+"()"
		}
		text.WriteString(kept + strings.Repeat(" ", len(bare)-len(kept)) + line[len(bare):])
		continued = isCommand && strings.HasSuffix(bare, `\`)
	}
	l.text = text.String()
	return l
}

func (l *layout) hasBody() bool { return l.body < len(l.text) }

// A place is a position in a cell, counting from 1. Its column is in bytes, and 0 if unknown.
type place struct{ cell, line, column int }

func (l *layout) place(offset int) place {
	before := l.text[:max(0, min(offset, len(l.text)))]
	return place{l.Number, strings.Count(before, "\n") + 1, len(before) - strings.LastIndexByte(before, '\n')}
}

// A chunk is one declaration or statement above %%. It need not parse.
type chunk struct {
	comment, start, end int           // offsets; the comments above it begin at the first
	outer               []token.Token // its tokens outside brackets, with the brackets that open
}

// chunks splits the code above %% where Go would end a statement.
func (l *layout) chunks() []chunk {
	file := token.NewFileSet().AddFile("", -1, l.body)
	var s scanner.Scanner
	s.Init(file, []byte(l.text[:l.body]), nil, scanner.ScanComments)
	var all []chunk
	c, depth := chunk{comment: -1}, 0
	for {
		pos, tok, literal := s.Scan()
		offset := file.Offset(pos)
		if c.comment < 0 {
			c.comment = offset
		}
		inHeader := literal == ";" && len(c.outer) > 0 && slices.Contains([]token.Token{token.FOR, token.IF, token.SWITCH}, c.outer[0])
		switch {
		case tok == token.COMMENT:
		case tok == token.EOF, tok == token.SEMICOLON && depth <= 0 && !inHeader:
			if c.end = offset; len(c.outer) > 0 {
				all = append(all, c)
			}
			if tok == token.EOF {
				return all
			}
			c, depth = chunk{comment: -1}, 0
		case len(c.outer) > 0 && (tok == token.RPAREN || tok == token.RBRACK || tok == token.RBRACE):
			depth--
		default:
			if len(c.outer) == 0 {
				c.start = offset
			}
			if depth <= 0 {
				c.outer = append(c.outer, tok)
			}
			if tok == token.LPAREN || tok == token.LBRACK || tok == token.LBRACE {
				depth++
			}
		}
	}
}

// declares reports whether the chunk could stand outside a function.
func (c chunk) declares() bool {
	starts := func(tokens ...token.Token) bool {
		return len(c.outer) >= len(tokens) && slices.Equal(c.outer[:len(tokens)], tokens)
	}
	return starts(token.IMPORT) || starts(token.CONST) || starts(token.TYPE) || starts(token.VAR) ||
		starts(token.FUNC, token.IDENT) || starts(token.FUNC, token.LPAREN, token.IDENT, token.LPAREN)
}
