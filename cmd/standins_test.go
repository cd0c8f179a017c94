package cmd

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

func TestARunOnStandInsEndsBySayingSo(t *testing.T) {
	inFolderOf(t, nil)
	out, status := withSmallModule("reproduce zuo")
	_, end, _ := strings.Cut(out, "The report is")
	if status != 0 || !strings.Contains(end, "SIMULATED stand-ins, in zuo") || !strings.Contains(end, "without --offline") {
		t.Errorf("status %d:\n%s", status, out)
	}
}

func TestOnlyAStandInMarksANotebook(t *testing.T) {
	for source, want := range map[meta.Source]bool{
		{Provider: "HMD", Name: "JPN", Simulated: true}: true,
		{Provider: "HMD", Name: "JPN"}:                  false,
		{Name: "my experiment", Simulated: true}:        false,
	} {
		table := frame.New(frame.Column("age", []int{1})).Noted(meta.From(source))
		shown := notebook.Output{Data: map[string]json.RawMessage{"text/html": []byte(strconv.Quote(table.HTML()))}}
		book := notebook.Notebook{Cells: []notebook.Cell{{Outputs: []notebook.Output{shown}}}}
		if book.Shows(standInLabel) != want {
			t.Errorf("a table of %v counts as a stand-in: %v", source, !want)
		}
	}
}
