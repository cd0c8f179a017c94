//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/cmd/internal/jupyter"
)

// widgetCell redraws for as long as it is allowed to.
const widgetCell = `%%
slider := widgets.Slider(0, 100, 50).Done()
for value := range slider.Listen().C {
	fmt.Println("moved to", value)
}`

func TestRunNeedsNoRitualAndLeavesTidyOutputs(t *testing.T) {
	write(t, filepath.Join(lab, "lib", "later", "later.go"), "package later\n\nconst Answer = 42\n")
	dir := t.TempDir()
	file := writeNotebook(t, dir, "a.ipynb",
		"%%\nfmt.Println(surface.Female, later.Answer)",
		"func twice(x int) int { return 2 * x }",
		widgetCell,
		"%%\nfmt.Println(\"twice\", twice(21), \"batch\", os.Getenv(\"LEXIS_BATCH\"), os.Getenv(\"LEXIS_ROOT\")+\"/lib\")")
	wantIn(t, run(t, lab, lexis, "run", file, "--out", dir, "--times"), "func twice", "median")
	saved := contents(t, file)
	wantIn(t, saved, `"female 42\n"`, "widgets have stopped", `"twice 42 batch 1 ./lib\n"`)
	wantNotIn(t, saved, filepath.Dir(lab), "iopub")
	run(t, dir, labsOwn(t, "python"), "-c", "import nbformat as n; n.validate(n.read('a.ipynb', 4))")
}

func TestNothingShownJustBeforeACellEndsIsLost(t *testing.T) {
	dir := t.TempDir()
	file := writeNotebook(t, dir, "a.ipynb", "%%\nfor i := range 200 {\n\tnb.Printf(\"line %d\", i)\n}")
	run(t, lab, lexis, "run", file, "--out", dir)
	wantIn(t, contents(t, file), "line 199")
}

func TestFailedCellsAreNamed(t *testing.T) {
	dir, out := t.TempDir(), t.TempDir()
	writeNotebook(t, dir, "1.ipynb", "const a = 1", "%%\nnb.Must(strconv.Atoi(\"ten\"))", "%%\nfmt.Println(6 * 7)")
	writeNotebook(t, dir, "2.ipynb", "%%\nfmt.Println(misspelt)")
	writeNotebook(t, dir, "3.ipynb", "%%\nfmt.Println(1)")
	printed, err := try(lab, lexis, "run", dir, "--out", out)
	if err == nil {
		t.Error("the command succeeded")
	}
	wantIn(t, printed, "1.ipynb (cell 2)", "invalid syntax", "2.ipynb (cell 1)", "undefined: misspelt", "2 of 3 notebooks failed")
	wantNotIn(t, printed+contents(t, out, "1.ipynb")+contents(t, out, "2.ipynb"), "goroutine", "gonb_", `"42\n"`)

	printed, _ = try(lab, lexis, "run", writeNotebook(t, dir, "panic.ipynb", "%%\npanic(1)"), "--out", out)
	wantIn(t, printed, "Cell [1] Line 2")

	file := writeNotebook(t, dir, "slow.ipynb", "%%\ntime.Sleep(time.Hour)")
	before := contents(t, file)
	printed, _ = try(lab, lexis, "run", file, "--out", dir, "--timeout", "3s")
	wantIn(t, printed, "cell 1", "still running after 3s")
	if contents(t, file) != before {
		t.Error("a failed run replaced the original")
	}
}

// slowFrameCell prints a stack frame in pieces as Go's runtime does, with the pauses of a busy machine.
const slowFrameCell = `%%
_, file, line, _ := runtime.Caller(0)
for _, piece := range []string{"\t", file, ":", strconv.Itoa(line), "\n"} {
	os.Stderr.WriteString(piece)
	time.Sleep(200 * time.Millisecond)
}`

func TestAFrameThatArrivesInPiecesIsTracedToItsCell(t *testing.T) {
	dir := t.TempDir()
	file := writeNotebook(t, dir, "a.ipynb", slowFrameCell)
	run(t, lab, lexis, "run", file, "--out", dir)
	wantIn(t, contents(t, file), "Cell [1] Line 2")
}

func TestLaterStartsNeedNoRegistry(t *testing.T) {
	file := writeNotebook(t, t.TempDir(), "a.ipynb", "%%\nfmt.Println(surface.Male)")
	run(t, lab, lexis, "run", file)
	t.Setenv("GOPROXY", "off")
	t.Setenv("PIP_NO_INDEX", "1")
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -mod=mod") // a habit of some users, which workspaces refuse
	wantNotIn(t, run(t, lab, lexis, "run", file), "first time")
	wantIn(t, contents(t, lab, "out", "notebooks", "a.ipynb"), `"male\n"`)
}

func TestCompletionAndHelpInAnEmptyNotebook(t *testing.T) {
	opened, err := jupyter.Open(t.Context(), lab)
	check(t, err)
	session, err := opened.Start(t.Context(), lab)
	check(t, err)
	defer session.Close()
	for _, c := range []struct{ request, code, want string }{
		{"complete_request", "%%\nlifetable.‸", `"Period"`},
		{"complete_request", "%%\nfmt.Println(surface.Fem‸)", `"Female"`},
		{"complete_request", "%%\nvar table frame.Frame\ntable.‸", `"Where"`},
		{"complete_request", "%%\nnb.Show(chart.Li‸", `"Lines"`},
		{"inspect_request", "%%\nlifetable.Per‸iod(nil, nil)", "func lifetable.Period("},
	} {
		wantIn(t, askAt(t, session, c.request, c.code), c.want)
	}
}
