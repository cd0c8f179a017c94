package cells

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Memory is what a notebook's cells have declared so far.
type Memory struct {
	packages map[string]string // the import path of each name that needs no import
	imports  map[string]*piece
	names    map[string]*piece // a method is under "type.name", a blank variable under "_ serial"
	ended    map[string]ending
	code     map[int]string // of each cell
	serial   int
}

// An ending is why a name is not remembered.
type ending struct {
	advice string
	local  bool // it was made after %%, so no definition rests on it
}

// New returns an empty memory.
func New() *Memory {
	return &Memory{imports: map[string]*piece{}, names: map[string]*piece{}, ended: map[string]ending{}, code: map[int]string{}}
}

// Offer gives the import paths of the packages that cells may use without importing them, by name.
func (m *Memory) Offer(packages map[string]string) { m.packages = packages }

func (m *Memory) clone() *Memory {
	return &Memory{m.packages, maps.Clone(m.imports), maps.Clone(m.names), maps.Clone(m.ended), maps.Clone(m.code), m.serial}
}

// declare gives the piece its names.
func (m *Memory) declare(p *piece) {
	m.serial++
	p.serial = m.serial
	switch {
	case p.kind == imported:
		name, path := p.imported()
		if name == "_" || name == "." {
			name += path
		}
		m.imports[name] = p
	case p.kind == method:
		receiver, name := p.method()
		m.names[receiver+"."+name] = p
	case p.kind == variable && len(p.names) == 0:
		m.names[fmt.Sprintf("_ %06d", p.serial)] = p
	}
	for _, id := range p.names {
		// In "b, err := g()" after "a, err := f()", err is only assigned.
		if old := m.names[id.Name]; old == nil || !old.quick || old.layout != p.layout {
			m.names[id.Name] = p
			delete(m.ended, id.Name)
		}
	}
}

// meaning is the definition that a piece means by a name, or nil.
func (m *Memory) meaning(p *piece, name string) *piece {
	if earlier, ok := p.earlier[name]; ok {
		return earlier
	}
	return m.names[name]
}

// needs lists the definitions that a piece mentions. A type needs its methods, which an interface may call.
func (m *Memory) needs(p *piece) []*piece {
	var needed []*piece
	for _, id := range slices.Concat(p.uses, p.keys) {
		if q := m.meaning(p, id.Name); q != nil {
			needed = append(needed, q)
		}
	}
	if p.kind == typeName {
		for key, q := range m.names {
			if strings.HasPrefix(key, p.name()+".") {
				needed = append(needed, q)
			}
		}
	}
	return needed
}

// reach is the set of the pieces and all that they need, however indirectly.
func (m *Memory) reach(from ...*piece) map[*piece]bool {
	return m.reachThrough(func(*piece) bool { return true }, from...)
}

func (m *Memory) reachThrough(follow func(*piece) bool, from ...*piece) map[*piece]bool {
	reached := map[*piece]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if p := queue[0]; !reached[p] {
			reached[p] = true
			queue = append(queue, slices.DeleteFunc(m.needs(p), func(q *piece) bool { return !follow(q) })...)
		}
	}
	return reached
}

// restsOn returns a name that the piece uses, however indirectly, and that passes the test; or "".
func (m *Memory) restsOn(p *piece, test func(name string) bool) string {
	for _, q := range inTurn(m.reach(p)) {
		for _, id := range q.uses {
			if q.earlier[id.Name] == nil && test(id.Name) {
				return id.Name
			}
		}
	}
	return ""
}

func is(name string) func(string) bool { return func(other string) bool { return other == name } }

// missing reports whether the name has ended, and nothing else answers to it.
func (m *Memory) missing(name string) bool {
	return m.ended[name].advice != "" && m.names[name] == nil && m.importPath(name) == "" && !predeclared(name)
}

func inTurn(set map[*piece]bool) []*piece {
	return slices.SortedFunc(maps.Keys(set), func(a, b *piece) int { return a.serial - b.serial })
}

// remembered lists the keys of names in the order of their definitions.
func (m *Memory) remembered() []string {
	return slices.SortedFunc(maps.Keys(m.names), func(a, b string) int {
		return cmp.Or(m.names[a].serial-m.names[b].serial, cmp.Compare(a, b))
	})
}

// List says what is remembered, a line to a name, with the start of its definition.
func (m *Memory) List() string {
	var out strings.Builder
	line := func(name string, p *piece) {
		source := p.source()
		if p.kind == function || p.kind == method {
			source = p.text[p.offset(p.node.Pos()):p.end]
		}
		text := []rune(strings.Join(strings.Fields(p.keyword+source), " "))
		if len(text) > 80 {
			text = append(text[:79], '…')
		}
		fmt.Fprintf(&out, "%-14s %-5s %s\n", name, fmt.Sprintf("[%d]", p.Number), string(text))
	}
	for _, name := range slices.Sorted(maps.Keys(m.imports)) {
		line(name, m.imports[name])
	}
	for _, key := range m.remembered() {
		name, _, _ := strings.Cut(key, " ")
		line(name, m.names[key])
	}
	if out.Len() == 0 {
		out.WriteString("Nothing is remembered.\n")
	}
	if ended := slices.DeleteFunc(slices.Sorted(maps.Keys(m.ended)), func(name string) bool { return !m.missing(name) }); len(ended) > 0 {
		fmt.Fprintf(&out, "Not remembered: %s.\n", series(ended))
	}
	return out.String()
}

// Forget removes names, with their methods if they are types, and says what that does. "_" stands for every blank variable.
func (m *Memory) Forget(names ...string) string {
	if len(names) == 0 {
		return "Say what to forget, as in %rm fit. %reset forgets everything.\n"
	}
	var said strings.Builder
	for _, name := range names {
		said.WriteString(m.forget(strings.TrimSuffix(name, ",")))
	}
	return said.String()
}

func (m *Memory) forget(name string) string {
	name = strings.Replace(name, "~", ".", 1) // GoNB's spelling of a method
	followers := m.followers(name, nil)
	before := len(m.names) + len(m.imports)
	delete(m.imports, name)
	maps.DeleteFunc(m.names, func(key string, _ *piece) bool {
		return key == name || strings.HasPrefix(key, name+".") || strings.HasPrefix(key, name+" ")
	})
	if len(m.names)+len(m.imports) == before {
		return fmt.Sprintf("%s is not remembered; %%ls lists what is.\n", name)
	}
	m.ended[name] = ending{advice: name + " was forgotten with %rm. Run the cell that defines it again."}
	if len(followers) > 0 {
		return fmt.Sprintf("Forgot %s. Define it again before you use %s.\n", name, series(followers))
	}
	return fmt.Sprintf("Forgot %s.\n", name)
}

// followers lists the names that rest on one, other than those which a cell declares.
func (m *Memory) followers(name string, except *layout) []string {
	return slices.DeleteFunc(m.remembered(), func(key string) bool {
		p := m.names[key]
		return key == name || len(p.names) == 0 || p.layout == except || m.restsOn(p, is(name)) == ""
	})
}

// series joins words as in "a, b and c".
func series(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}
