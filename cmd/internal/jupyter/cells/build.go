package cells

import (
	"maps"
	"slices"
	"strings"
)

// Tools are the programs that build a cell.
type Tools struct {
	// Compile builds a file of package main. Its error holds what the compiler printed.
	Compile func(source string) error
	// Imports does the work of goimports, and returns "" if it cannot. It is asked only about unknown packages, and may be nil.
	Imports func(source string) string
}

// A Program is a cell that has been built.
type Program struct {
	Notes    []string // on what is remembered, a line each
	Warnings []string // of likely slips
	Tests    []string // the tests and benchmarks that the cell declares

	plan *plan
}

// Build compiles a cell with the definitions that it reaches and, if that succeeds, remembers its own.
// An error is for the user to read: it has a sentence, the line and the remedy.
func (m *Memory) Build(cell Cell, tools Tools) (*Program, error) {
	for void := false; ; void = true {
		pl, err := m.plan(cell, void)
		if err != nil {
			return nil, err
		}
		err = tools.Compile(pl.file(withHelpers(pl.program()), false, tools.Imports))
		if err == nil {
			*m = *pl.after
			return &Program{Notes: pl.notes, Warnings: pl.warnings(), Tests: pl.tests(), plan: pl}, nil
		}
		if pl.shown == nil || !strings.Contains(err.Error(), "(no value) used as") {
			return nil, pl.explainCompiler(err.Error())
		}
	}
}

func (pl *plan) tests() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(pl.names)), func(name string) bool {
		p := pl.names[name]
		return p.layout != pl.layout || p.kind != function || name == "TestMain" ||
			!strings.HasPrefix(name, "Test") && !strings.HasPrefix(name, "Benchmark")
	})
}

// Failed records that the program did not end well. Its variables are then worked out only in cells that use them.
func (p *Program) Failed() {
	for _, piece := range p.plan.own {
		piece.stopped = true
	}
}
