package cells

import (
	"slices"
	"strings"
	"testing"
)

// TestNotebooksRun holds whole notebooks to what they print under the real compiler. A cell is followed by
// "=> " and its output, if it has any.
func TestNotebooksRun(t *testing.T) {
	for name, text := range map[string]string{
		"names last": `a, b := 2, 3
n, err := strconv.Atoi("4")
m, err := strconv.Atoi("5")
--
strings.NewReplacer("a", "b").
	Replace(fmt.Sprint(a*b*n*m, "a"))
=> 120b
--
a, b := b, a
func show() { fmt.Println(a, b, m) }
show()
=> 3 2 5`,

		"statements keep their turn": `fmt.Println("first")
nb.Check(os.WriteFile("f", []byte("second"), 0o600))
text := string(nb.Must(os.ReadFile("f")))
var total int
for _, x := range []int{1, 2} { total += x }
var twice = 2 * total
fmt.Println(text, twice)
=> first
second 6`,

		"redefinition": `@1
x := 1
y := x * 10
--
@2
fmt.Println(x)
x := x + 1
y
=> 1
20
--
@2
x := x + 2
y
=> 30`,

		"a failure stays in the cells that use it": `var bad = nb.Must(strconv.Atoi("ten"))
var _ = bad
=> Error: strconv.Atoi: parsing "ten": invalid syntax, within nb.Must (at nb/nb.go:3).
    Cell [1] Line 1:  var bad = nb.Must(strconv.Atoi("ten"))
Check what it was given. Shift-Tab on its name says what it expects.
--
1 + 1
=> 2`,

		"a cycle": `a := 1
b := a
--
a := b
=> Error: initialization cycle for b.
    Cell [1] Line 2:  b := a
                      ^
    Cell [1] Line 2: b refers to a
    Cell [2] Line 1: a refers to b
A name stands for its definition, so it cannot rest on something that rests on it. Give the new value a new name.`,

		"as in GoNB": `import r "math/rand/v2"
const (
	zero = iota
	one
	two
)
var source = r.New(r.NewPCG(1, 2))
var second, first = source.IntN(1000), 0
var early = source.IntN(1000)
var loud = flag.Bool("loud", true, "")
var _ = os.Setenv("CELLS_SAID", "set")
func init_a() { fmt.Print("init ") }
//gonb:%% --loud
fmt.Println(second)
=> init 616
--
const one = 10
!echo \
  not Go
func main() { fmt.Println(second, one, two, os.Getenv("CELLS_SAID"), flag.Lookup("loud") != nil) }
=> init 616 10 2 set true
--
%exec hello
func hello() int { fmt.Println("hello"); return 1 }
=> init hello`,

		"errors and warnings": `func third(x []int) int {
	return x[2]
}
n := 3
v, err := strconv.Atoi("x")
fmt.Printf("%.2f%% %d\n", n, v)
third([]int{1})
=> %!f(int=03)% 0
Warning: nothing reads this error: strconv.Atoi: parsing "x": invalid syntax.
    Cell [1] Line 5:  v, err := strconv.Atoi("x")
To stop at an error, wrap the call in nb.Must(...) or nb.Check(...).
Warning: %.2f is for real numbers, and is given a whole one.
    Cell [1] Line 6:  fmt.Printf("%.2f%% %d\n", n, v)
Use %d, or wrap the number in float64(...).
Error: index out of range [2] with length 1.
    Cell [1] Line 2:  return x[2]
    Cell [1] Line 7:  third([]int{1})
Lists count from 0, so the last item is x[len(x)-1].
--
%%
os.Remove("absent")
=> Warning: nothing reads this error: remove absent: no such file or directory.
    Cell [2] Line 2:  os.Remove("absent")
To stop at an error, wrap the call in nb.Must(...) or nb.Check(...).
--
n := n + 1; é := n * math.Sqrt(2)
=> Error: invalid operation: n * math.Sqrt(2) (mismatched types int and float64).
    Cell [3] Line 1:  n := n + 1; é := n * math.Sqrt(2)
                                       ^
Whole and real numbers do not mix. Wrap the whole one, as in float64(age).`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var cells, want []string
			for _, cell := range cellsOf(text) {
				code, output, _ := strings.Cut(cell, "\n=> ")
				cells, want = append(cells, code), append(want, output)
			}
			for i, got := range newNotebook().run(t, cells...) {
				if got != want[i] {
					t.Errorf("cell %d printed\n%s\nwant\n%s", i+1, got, want[i])
				}
			}
		})
	}
}

func TestOnlyWhatIsReachedIsBuilt(t *testing.T) {
	const declared = `var slow = strings.Repeat("slow", 2)
func viaFunction() string { return slow }
type point struct{ slow int }
type named int
func (named) String() string { return slow }
var home = os.Getenv("HOME")
var n, _ = strconv.Atoi("1")
var set = setUp()
func setUp() error { return os.Setenv("A", "b") }
var table = map[string]int{}
var entered = enter("a")
func enter(key string) bool { table[key]++; return true }`
	for cell, want := range map[string][]string{
		"1 + 1":                                nil,
		"slow":                                 {"slow"},
		"viaFunction()":                        {"slow"},
		"named(1)":                             {"slow"},
		"point{}.slow":                         nil,
		"%%\nslow := 1\nfmt.Print(slow)":       nil,
		"func f(slow int) int { return slow }": nil,
		"table":                                {"table", "entered"},
	} {
		n := newNotebook()
		if said := n.said(t, declared, cell); said != "" {
			t.Errorf("%s: %s", cell, said)
		}
		for _, name := range []string{"slow", "home", "n", "set", "table", "entered"} {
			pkg, _ := check(n.source)
			if got := pkg.Scope().Lookup(name) != nil; got != (name == "set" || slices.Contains(want, name)) {
				t.Errorf("%q: %s is built: %v", cell, name, got)
			}
		}
	}
}

func TestWhatIsRemembered(t *testing.T) {
	const list = "x := []float64{2, 1}\n"
	for cell, remembered := range map[string]bool{
		list + "fmt.Println(x)":                                                                    true,
		list + "nb.Show(x)\nfor i, v := range x { v += 1 }":                                        true,
		list + "y := append([]float64{}, x[0]+1)\ny[0] = 1":                                        true,
		list + "if true { x := 1; x++ }":                                                           true,
		list + "func f(v []float64) { v = nil }\nf(x)":                                             true,
		list + "f := func() { x[0] = 1 }":                                                          true,
		list + "strings.Repeat(\"a\", len(x))":                                                     true,
		"x := 2\ntime.Sleep(time.Duration(x))":                                                     true,
		"x, y := 1, 2\ny++":                                                                        true,
		"x := time.Second\nx.Hours()":                                                              true,
		"x := 1\n%%\nx := 2\nx++":                                                                  true,
		"var x int\n%%\nx++":                                                                       true,
		"y := 1\nx := func() int { return 2 }\ny++":                                                true,
		list + "type o struct{ v []float64; n int }\ny := &o{v: x}\ny.n = 1":                       true,
		list + "func f(v, w []float64) { w[0] = v[0] }\nf(x, []float64{1})":                        true,
		list + "func f(v []float64) []int { return make([]int, len(v)) }\ny := f(x)\ny[0] = 1":     true,
		list + "type o struct{ v []float64 }\ny := o{v: x}\ny.v[0] = 1":                            false,
		list + "func f(v []float64) []float64 { w := v[1:]; return w }\ny := f(x)\ny[0] = 1":       false,
		list + "func f() []float64 { return x }\nf()[0] = 1":                                       false,
		list + "x[0] = 1":                                                                          false,
		list + "x = append(x, 1)":                                                                  false,
		list + "sort.Float64s(x)":                                                                  false,
		list + "sort.Sort(sort.Reverse(sort.Float64Slice(x)))":                                     false,
		list + "n := copy(x[1:], x)":                                                               false,
		list + "y := x[1:]\ny[0] = 5":                                                              false,
		list + "{ p := &x; *p = nil }":                                                             false,
		list + "f := func() { x[0] = 1 }\nf()":                                                     false,
		list + "func f() { x[0] = 1 }\nf()":                                                        false,
		list + "func f(v []float64) int { v[0] = 1; return 1 }\nn := f(x)":                         false,
		"x := [][]int{{1}}\nfor _, row := range x { row[0] = 2 }":                                  false,
		"var x []int\nfor i := range 3 { x = append(x, i) }":                                       false,
		"var x strings.Builder\nx.WriteString(\"a\")":                                              false,
		"var x strings.Builder\nx.Grow(1)":                                                         false,
		"x := 0\nfmt.Sscan(\"1\", &x)":                                                             false,
		"x := 1\n%%\nx++":                                                                          false,
		"%%\nx := 1":                                                                               false,
		"y := 1\ny++\nx := y":                                                                      false,
		"y := 1\nx := y\ny++":                                                                      false,
		"a, x := strconv.Atoi(\"1\")\nb, x := strconv.Atoi(\"2\")":                                 false,
		"r := rand.New(rand.NewPCG(1, 2))\nx := r.Float64()":                                       false,
		"x := nb.Must(os.Create(\"f\"))":                                                           false,
		"type c struct{ n int }\nfunc (p *c) next() int { p.n++; return p.n }\nx := c{}\nx.next()": false,
	} {
		said := newNotebook().said(t, cell, "nb.Show(x)")
		if explained := strings.Contains(said, "x is not remembered, because") || strings.Contains(said, "x ended with cell [1]"); remembered && strings.HasPrefix(said, "Error") || !remembered && !explained {
			t.Errorf("%s\nremembered should be %v, and a later cell says: %s", cell, remembered, said)
		}
	}
}

func TestNotesAndWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"a := 1\nb := a\nfunc c() int { return b }\nd := 1\n--\na := 2":         "b and c now follow the new a.",
		"const (\na = 1\nz = 1\n)\nvar b = a + z\n--\nconst (\na = 2\nz = 1\n)": "b now follows the new a.",
		"a := 1\n--\nb := a\n--\na := 1":                                        "",
		"a := 1\nb := a\n--\na := 2\nb := a":                                    "",
		"a := 1\n--\na := a + 1":                                                "a builds on the a of cell [1].",
		"a := 1\n--\na = 2":                                                     "Any change to a holds for this cell alone.",
		"var a = map[int]int{}\n%%\na[1] = 2":                                   "Any change to a holds for this cell alone.",
		"r := rand.New(rand.NewPCG(1, 2))\n--\nr.Float64()":                     "Any change to r holds for this cell alone.",
		"start := time.Now()":                                                   "start draws on the clock, so it will differ from cell to cell.",
		"func f() float64 { return rand.Float64() }\nvar u = f()":               "u draws on unseeded chance",
		"f := func() time.Time { return time.Now() }":                           "",
		"u := rand.New(rand.NewPCG(1, 2)).Float64()":                            "",
		"10^5":                         "Warning: 10^5 is 15, because ^ is not a power",
		"n := 3\nn^2 * n":              "Warning: ^ is not a power",
		"n := 3\n0xff^n + (1<<3 ^ n)":  "",
		"%%\nfmt.Println(1/2 * 3.0)":   "Warning: 1/2 is 0",
		"x := 4/2 + 1.0/2 + (1+2)/2.0": "",
	} {
		if got := newNotebook().said(t, cellsOf(text)...); !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s\nsays %q, want %q", text, got, want)
		}
	}
}

func TestForgivenCellsCompileOnce(t *testing.T) {
	for _, text := range []string{
		"// only a comment",
		"package main\n\nimport \"unicode\"\n--\nunicode.IsUpper('a')",
		"%%\na, b := 1, 2 // unused\nvar c, d int\nconst e = 1\ntype f int",
		"for i, v := range []int{1} {\n}\nif a := 1; true {\n}\nfor j := 0; ; {\nbreak\n}",
		"switch a := 1; v := any(1).(type) {\ncase int:\nb := 1\n}\nselect {\ncase c := <-time.After(1):\n}",
		"outer:\nfor range 2 {\nfor range 2 { continue outer }\n}",
		"func unused() { a := 1 }; unused()",
		"func(a int) int { return a }(1)",
		"func() {}()",
		"type set[T comparable] map[T]bool\nfunc (s set[T]) has(v T) bool { return s[v] }\n--\nset[int]{1: true}.has(1)",
		"func first[T any](x []T) T { return x[0] }\n--\nfirst[int]([]int{1})",
		"var (\n\ta = 1\n\tb = a + 1\n)\nb\n--\nb",
		"k := 1\n--\nm := map[int]int{k: 2}\nk := 3\n--\nm[1]",
		"var a, b = strconv.Atoi(\"1\")\n--\nvar b = 2\n--\na + b",
		"func a() int { return 1 }\n--\na := a() + 1\n--\na + 1",
		"flag := true\nsync := 1\nfmt.Printf(\"%d %v\", sync, flag)",
		"total := 0\nfunc add() { total++ }\nadd()\ntotal",
		"a, err := strconv.Atoi(\"1\")\nb, err := strconv.Atoi(\"2\")\nfunc f() int { return b }\nerr",
		"strconv.Atoi(\"1\")",
		"%main\n<-time.After(1)",
		"%test\nimport \"testing\"\nfunc TestA(t *testing.T) {}",
		"text := `a\nb`\r\nlen(text)\r\n",
	} {
		n, cells := newNotebook(), cellsOf(text)
		if said := n.said(t, cells...); strings.HasPrefix(said, "Error") || n.compiles != len(cells) {
			t.Errorf("%s\ntook %d compilations, and says: %s\n%s", text, n.compiles, said, n.source)
		}
	}
}

func TestALocalNameDoesNotDisplaceAnInitThatUsesItsNamesake(t *testing.T) {
	n := newNotebook()
	for _, code := range []string{"func init() { log.Print() }", "%%\nlog := 1", "1"} {
		if _, err := n.build(code, func(string) error { return nil }); err != nil || !strings.Contains(n.source, "log.Print()") {
			t.Fatalf("%v\n%s", err, n.source)
		}
	}
}

func TestListAndForget(t *testing.T) {
	n := newNotebook()
	n.said(t, "a := 1\nb := a +\n\t1\nc := 0\nc++", "type p int\n// m is a method.\nfunc (p) m() {}\nvar _ = 1")
	const want = `a              [1]   a := 1
b              [1]   b := a + 1
p              [2]   type p int
p.m            [2]   func (p) m() {}
_              [2]   var _ = 1
Not remembered: c.
`
	if got := n.List(); got != want {
		t.Errorf("the list is\n%s", got)
	}
	if got := n.Forget("a", "p", "_", "q"); got != "Forgot a. Define it again before you use b.\nForgot p.\nForgot _.\nq is not remembered; %ls lists what is.\n" {
		t.Errorf("forgetting says\n%s", got)
	}
	if got := n.said(t, "1", "b"); !strings.Contains(got, "a was forgotten") || !strings.Contains(got, "Cell [1] Line 2:  b := a +") {
		t.Errorf("using b says\n%s", got)
	}
	if got := n.said(t, "a := 2", "b"); got != "" {
		t.Errorf("with a new a, using b says\n%s", got)
	}
}

func BenchmarkRewriting(b *testing.B) {
	n := newNotebook()
	accept := func(string) error { return nil }
	for i, name := 0, "x"; i < 100; i, name = i+1, name+"x" {
		if _, err := n.build(name+"x := strings.Repeat("+name+", 2)\nfmt.Println("+name+")", accept); err != nil {
			b.Fatal(err)
		}
	}
	for b.Loop() {
		if _, err := n.build("len(xxxxxxxx)", accept); err != nil {
			b.Fatal(err)
		}
	}
}
