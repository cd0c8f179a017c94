package cells

import (
	"strings"
	"testing"
)

func TestSlipsGetTheirLineAndRemedy(t *testing.T) {
	// In each, the slip is on the last line of the last cell.
	for text, remedy := range map[string]string{
		"rates":                     "After a restart, run the cells from the top",
		"women := 1\n--\nwomne":     "Did you mean women?",
		"%%\nrates := 1\n--\nrates": "take the line %% out",
		"x := 1\nx := 2":            "Use = to change it",
		"%%\nx := 1\nx := 2":        "Use = to change it",
		`n := strconv.Atoi("1")`:    "Wrap the call in nb.Must",
		`1 + strconv.Atoi("1")`:     "Wrap the call in nb.Must",
		"nb.Must(math.Sqrt(2))":     "Leave nb.Must out",
		"age := 1\nage * math.Pi":   "Convert with int(x)",
		"age := 1\nmath.Log(age)":   "float64(age)",
		"a, b := 1, 1.5\nb * a":     "float64(age)",
		"x <- 5":                    "Write x := 5",
		"x := 1\n--\nx <- 5":        "Write x := 5",
		"%%\nx<-5":                  "Write x := 5",
		"x = 5":                     "x := ...",
		"country := 'JPN'":          `Write "JPN".`,
		"1\n# a comment":            "Use // instead",
		"x := c(1, 2)":              "[]float64{1, 2, 3}",
		"x := TRUE":                 "true or false",
		"library(dplyr)":            "imported as you use them",
		"table$ex":                  "use a dot",
		"x %>% head()":              "Chain methods",
		"time.Now()\n  .Year()":     "end of the line before",
		"for (i in 1:10) {}":        "range",
		"f(paths = 500)":            "Give them in order",
		"x := 2.5\nx^2":             "math.Pow",
		"2**3":                      "math.Pow",
		"%%\nfunc f() {}":           "Move it up",
		"const n = 1\n--\nn = 2":    "n is a constant",
		"math.Sqrt(2":               "bracket",
		"if true {":                 "bracket",
		"math.Squirt(2)":            `Press Tab after "math."`,
		"time := time.Now()":        "Choose another name",
		"time := 1\n--\ntime.Now()": "%rm time",
		"d := time.Second\n--\nd := 2 * d\n--\ntime := 1":                    "Choose another name",
		"func main() {}\nx := 1":                                             "Move this into main",
		"a := 1\nb := a\n--\na := b":                                         "Give the new value a new name",
		"n := 1\nn++\nm := n\nfunc f() int { return m }":                     "Pass it as an argument",
		"type Options int\nfunc fit(int, *Options) int { return 1 }\nfit(1)": "Add nil",
	} {
		cells := cellsOf(text)
		got := newNotebook().said(t, cells...)
		if !strings.HasPrefix(got, "Error: ") || !strings.Contains(got, remedy) || strings.Contains(got, mark) || strings.Contains(got, "main.go") ||
			!strings.Contains(got, ":  "+strings.TrimSpace(text[strings.LastIndex(text, "\n")+1:])+"\n") {
			t.Errorf("%s\nsays\n%s\nwant its line and %q", text, got, remedy)
		}
	}
}

func TestStderrIsTheSameHoweverItIsCutUp(t *testing.T) {
	program, err := newNotebook().build("a := 1\nb := 2", func(string) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	const printed, want = "plain\n\t/tmp/x/cell1:2 +0x1d\n\tindented\n\tend", "plain\n    Cell [1] Line 2:  b := 2\n\tindented\n\tend"
	for cut := range printed {
		var got strings.Builder
		w := program.Stderr(&got)
		for _, part := range []string{printed[:cut], printed[cut:]} {
			if _, err := w.Write([]byte(part)); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil || got.String() != want {
			t.Errorf("cut at %d: %q, %v", cut, &got, err)
		}
	}
	var got strings.Builder
	if _, err := program.Stderr(&got).Write([]byte("50%...")); err != nil || got.String() != "50%..." {
		t.Errorf("a progress mark is held back: %q, %v", &got, err)
	}
}
