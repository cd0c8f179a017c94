package cells

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
)

// evaluate runs a program of whole numbers, sums, assignments and println, finding each name as the compiler does.
func evaluate(source string) (printed []int, err error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "main.go", source, 0)
	if err != nil {
		return nil, err
	}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	if _, err := (&types.Config{Importer: standard}).Check("main", files, []*ast.File{file}, info); err != nil {
		return nil, err
	}
	values := map[types.Object]int{}
	var value func(ast.Expr) int
	value = func(e ast.Expr) int {
		switch e := e.(type) {
		case *ast.BinaryExpr:
			return value(e.X) + value(e.Y)
		case *ast.Ident:
			return values[info.ObjectOf(e)]
		}
		n, _ := strconv.Atoi(e.(*ast.BasicLit).Value)
		return n
	}
	for _, initialiser := range info.InitOrder {
		values[initialiser.Lhs[0]] = value(initialiser.Rhs)
	}
	for _, s := range file.Decls[len(file.Decls)-1].(*ast.FuncDecl).Body.List[1:] {
		if assign, ok := s.(*ast.AssignStmt); ok {
			values[info.ObjectOf(assign.Lhs[0].(*ast.Ident))] = value(assign.Rhs[0])
		} else {
			printed = append(printed, value(s.(*ast.ExprStmt).X.(*ast.CallExpr).Args[0]))
		}
	}
	return printed, nil
}

// Until the kernel says otherwise, a notebook prints what reading it from the top down gives.
func TestNothingIsSilentlyDifferent(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		n, values := newNotebook(), map[string]int{}
		var known []string
		for range 8 {
			var lines []string
			var want, got []int
			made := map[string]bool{}
			for range rapid.IntRange(1, 4).Draw(t, "lines") {
				sum := rapid.IntRange(1, 99).Draw(t, "number")
				text := strconv.Itoa(sum)
				if len(known) > 0 {
					for _, name := range rapid.SliceOfN(rapid.SampledFrom(known), 0, 2).Draw(t, "terms") {
						text, sum = text+" + "+name, sum+values[name]
					}
				}
				name := rapid.SampledFrom(strings.Fields("a b c d e f")).Draw(t, "name")
				switch action := rapid.IntRange(0, 5).Draw(t, "action"); {
				case action < 3:
					lines, want = append(lines, "println("+text+")"), append(want, sum)
					continue
				case made[name] || action == 3 && values[name] > 0:
					lines = append(lines, name+" = "+text)
				default:
					lines, made[name], known = append(lines, name+" := "+text), true, append(known, name)
				}
				values[name] = sum
			}
			code := strings.Join(lines, "\n")
			t.Logf("cell:\n%s", code)
			program, err := n.build(code, func(source string) (err error) { got, err = evaluate(source); return err })
			if err != nil {
				if !regexp.MustCompile("is not remembered, because|cannot rest on|depends on the statements").MatchString(err.Error()) {
					t.Fatalf("%v\n%s", err, n.source)
				}
				return
			}
			notes := strings.Join(program.Notes, "\n")
			if fmt.Sprint(got) != fmt.Sprint(want) && !strings.Contains(notes, "now follow") {
				t.Fatalf("printed %v, want %v\n%s", got, want, n.source)
			}
			if strings.Contains(notes, "now follow") || strings.Contains(notes, "this cell alone") {
				return
			}
		}
	})
}

var scraps = []string{
	"x", "y", "é", "err", "_", " := ", " = ", "var ", "const ", "type ", "import ", "func ", "func", "main", "for ", "if ", "range ", "switch ",
	"case ", "(", ")", "{", "}", "[", "]", ".", ", ", ";", ":", "\n", "\n", "\n%%\n", "\n%exec f\n", "\n!ls \\\n", "// c", "/*", "`", "\"", "'",
	"\"%d\"", "1", "^", "/", "&", "*", "<-", "++", "fmt.Printf", "x := 1\n", "y := x\n", "x.f()\n", "x[0] = f(y)\n", "f(&x)[0]++\n", "return x", "func f(x T) T { return f(x) }\n", "func f() { x = y }\n", "func (t T) m() {}\n",
}

func typing(t *rapid.T) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(scraps), 0, 12).Draw(t, "typing"), "")
}

// Whatever is typed gives an error or a program that parses, in which each of the user's names is at its own place.
func TestRewritingKeepsPlaces(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		n := newNotebook()
		for range 30 {
			_, _ = n.build(typing(t), func(source string) error {
				files := token.NewFileSet()
				file, err := parser.ParseFile(files, "", source, 0)
				if err != nil {
					t.Fatalf("%v\n%s", err, source)
				}
				each(file, func(id *ast.Ident) {
					at, raw := files.Position(id.Pos()), files.PositionFor(id.Pos(), false)
					number, _ := strconv.Atoi(strings.TrimPrefix(at.Filename, "cell"))
					if code := n.code[number]; code != "" && id.Name == "y" && !strings.HasSuffix(source[:raw.Offset], "_ = ") {
						if line := n.line(place{number, at.Line, 0}); !strings.HasPrefix(line[at.Column-1:], "y") {
							t.Fatalf("y is not at %v:\n%s", at, source)
						}
					}
				})
				return nil
			})
		}
	})
}

// In the file for completion, the cursor has on its line the text that it had in the cell.
func TestDraftsKeepTheCursor(t *testing.T) {
	n := newNotebook()
	n.said(t, "x := 1\nfunc f() {}")
	testenv.Property(t, func(t *rapid.T) {
		before, after := typing(t)+"\n1+é", typing(t)
		source, line, column := n.Draft(before+after, len(before), nil)
		units := utf16.Encode([]rune(strings.Split(source, "\n")[line]))
		if got := string(utf16.Decode(units[:column])); !strings.HasSuffix(got, "1+é") {
			t.Fatalf("the cursor is after %q in\n%s", got, source)
		}
	})
}

func TestDraftsKnowWhatIsRemembered(t *testing.T) {
	n := newNotebook()
	n.said(t, "x := time.Second\nfunc f() int { return 1 }\ntype p int\nfunc (p) m() {}", "x := 2 * x")
	for _, code := range []string{
		"_ = x.Hours()", "%%\n_ = x.Hours()", "func f() string { return x.String() }", "func (p) m() {}",
		"import \"unicode\"\ny := f()\n_ = unicode.IsUpper(rune(y))",
	} {
		source, _, _ := n.Draft(code, len(code)-1, nil)
		if _, err := check(source); err != nil {
			t.Errorf("%v\n%s", err, source)
		}
	}
}
