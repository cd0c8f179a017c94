//go:build e2e

package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/lexis/lexis/cmd/internal/jupyter"
)

// TestTypingAsInR does in the browser what a newcomer from R does in an empty notebook.
func TestTypingAsInR(t *testing.T) {
	address := serve(t)

	t.Run("the first Tab completes", func(t *testing.T) {
		writeNotebook(t, lab, "tab.ipynb", "")
		p := open(t, *address, "tab.ipynb")
		check(t, chromedp.Do(p.ctx, chromedp.Click(`//div[contains(@class, "jp-Cell")]//div[@class="cm-content"]`), chromedp.KeyEvent("lifetable.\t")))
		p.await(`document.querySelector(".jp-Completer:not(.lm-mod-hidden)")?.textContent.includes("CohortExpectancy")`)
		p.screenshot("first-tab")
	})

	t.Run("cells that load, remember and draw need no ritual", func(t *testing.T) {
		writeNotebook(t, lab, "quick.ipynb",
			`women := nb.Must(datasets.HMD("JPN", surface.Female)).Years(1970, 2012)`,
			`fit := nb.Must(leecarter.Fit(women.Ages(0, 100), nil))`,
			`chart.Heat(fit.Residuals(), "year", "age", "residual")`,
			"women := women.Since(1990)\nwomen.Frame().\n    Where(\"age\", 65).\n    Head(2)",
			"%%\nunused := 1\nfmt.Println(\"from\", women.FirstYear())",
			"%ls",
			"women := women.Since(women.FirstYear() + 1)\nfmt.Println(\"then from\", women.FirstYear())")
		p := open(t, *address, "quick.ipynb")
		p.runAll()
		p.await(`document.querySelector(".jp-OutputArea img")?.naturalWidth > 300 && document.querySelector(".jp-OutputArea table") && ` +
			outputs + `.includes("then from 1991")`)
		wantIn(t, p.evaluate(outputs), "fit now follows the new women", "from 1990", "women.Since(1990)")

		// Running the last cell again does not take its step twice.
		check(t, chromedp.Do(p.ctx, chromedp.Click(`(//div[contains(@class, "jp-InputPrompt")])[7]`)))
		p.choose("Run", "Run Selected Cell")
		p.await(`[...document.querySelectorAll(".jp-InputPrompt")].some(e => e.textContent.includes("8")) && ` + outputs + `.includes("then from")`)
		wantIn(t, p.evaluate(outputs), "then from 1991")
		if failure := p.evaluate(failures); failure != "" {
			t.Errorf("a cell failed: %s", failure)
		}
		p.screenshot("quick-cells")
	})

	t.Run("a slip gets its line and its remedy, and spoils no other cell", func(t *testing.T) {
		cells := []string{
			`var france = nb.Must(datasets.HMD("FRA", surface.Male))`,
			"10^5",
			"x <- 5",
			"var ages []int\nfor age := range 3 {\n    ages = append(ages, age)\n}\nages[3]",
			"ages",
			`lifetable.New(france.Period(2000))`,
		}
		writeNotebook(t, lab, "slips.ipynb", cells...)
		p := open(t, *address, "slips.ipynb")
		for _, want := range []string{`you may mean "FRATNP"`, "10^5 is 15", "Write x := 5", "Lists count from 0", "ages is not remembered", "Add nil"} {
			p.choose("Run", "Run Selected Cell") // Run All would stop at the first
			quoted, err := json.Marshal(want)
			check(t, err)
			p.await(outputs + `.includes(` + string(quoted) + `)`)
		}
		p.screenshot("slips")
		shown := p.evaluate(outputs)
		wantIn(t, shown, "Cell [1] Line 1:  "+cells[0], "Cell [4] Line 5:  ages[3]")
		wantNotIn(t, shown, "main.go", "goroutine", "gonb_", "func main")
	})
}

func TestCompletionAndHelpKnowRememberedNames(t *testing.T) {
	opened, err := jupyter.Open(t.Context(), lab)
	check(t, err)
	session, err := opened.Start(t.Context(), lab)
	check(t, err)
	defer session.Close()
	_, err = session.Ask(t.Context(), "execute_request", json.RawMessage(
		`{"code": "women := nb.Must(datasets.HMD(\"JPN\", surface.Female))", "silent": false, "store_history": true}`))
	check(t, err)
	for _, c := range []struct{ request, code, want string }{
		{"complete_request", "wom‸", `"women"`},
		{"complete_request", "women := women.Ye‸", `"Years"`},
		{"complete_request", "rates := women.Frame().\n\tWhere(\"é\", 1).He‸\nrates", `"Head"`},
		{"complete_request", "func first() int {\n\treturn women.Fir‸", `"FirstYear"`},
		{"inspect_request", "wom‸en.Frame()", "var women *surface.Surface"},
		{"inspect_request", "csv.NewRea‸der(nil)", "func csv.NewReader("},
	} {
		wantIn(t, askAt(t, session, c.request, c.code), c.want)
	}
}

// askAt asks for completions or help where code has the mark ‸.
func askAt(t *testing.T, session *jupyter.Session, request, code string) string {
	t.Helper()
	before, after, _ := strings.Cut(code, "‸")
	content, err := json.Marshal(struct {
		Code   string `json:"code"`
		Cursor int    `json:"cursor_pos"`
		Detail int    `json:"detail_level"`
	}{Code: before + after, Cursor: len([]rune(before))})
	check(t, err)
	reply, err := session.Ask(t.Context(), request, content)
	check(t, err)
	return string(reply)
}

// TestGoNBsOwnFormRunsTheSameInBothKernels holds the rewriting to unmodified GoNB, on what is peculiar to it.
func TestGoNBsOwnFormRunsTheSameInBothKernels(t *testing.T) {
	dir := t.TempDir()
	file := writeNotebook(t, dir, "a.ipynb",
		"import (\n\t\"math/rand\"\n\t\"github.com/lexis/lexis/lib/surface\"\n)",
		"var source = rand.New(rand.NewSource(1))\nvar second, count = source.Intn(1000), 0\nvar first = source.Intn(1000)",
		"const (\n\tzero = iota\n\tone\n)\ntype age int\nfunc (a age) String() string { return fmt.Sprint(int(a), \" years\") }",
		"func init_b() { count *= 10 }\nfunc init_a() { count += 2 }\nvar _ = os.Setenv(\"SAID\", \"set\")",
		"var n = flag.Int(\"n\", 1, \"\")\n%% --n=4\nfmt.Println(*n, second, count, age(one), surface.Male, os.Getenv(\"SAID\"))",
		"!echo shell\n%args --n=5\nfunc main() { flag.Parse(); fmt.Println(*n, first) }",
		"func hello() { fmt.Println(\"hello\", count) }\n%exec hello",
		"%test -test.run=TestCount\nfunc TestCount(t *testing.T) { fmt.Println(count) }",
		"%reset\n%main\ncount := 1\nfmt.Println(count)")
	var saved []string
	for _, plain := range []string{"--plain-gonb=true", "--plain-gonb=false"} {
		out := t.TempDir()
		run(t, checkout, lexis, "run", file, "--out", out, plain) // unmodified GoNB cannot take the comma in lab's name
		saved = append(saved, contents(t, out, "a.ipynb"))
	}
	wantIn(t, saved[0], "20 1 years male set", "hello 20")
	if saved[0] != saved[1] {
		t.Errorf("unmodified GoNB gives\n%s\nand ours\n%s", saved[0], saved[1])
	}
}
