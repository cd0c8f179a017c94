package notebook_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

// saved is laid out as Jupyter saves a notebook.
const saved = `{
 "cells": [
  {
   "cell_type": "code",
   "execution_count": 7,
   "id": "a",
   "metadata": {
    "execution": {
     "iopub.status.busy": "2020-01-01"
    },
    "tags": []
   },
   "outputs": [
    {
     "name": "stdout",
     "output_type": "stream",
     "text": [
      "μ < 1\n"
     ]
    }
   ],
   "source": [
    "%%\n",
    "fmt.Println(\"μ < 1\")"
   ]
  }
 ],
 "metadata": {},
 "nbformat": 4,
 "nbformat_minor": 5
}
`

func read(t *testing.T, text string) (*notebook.Notebook, error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "book.ipynb")
	if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return notebook.Read(file)
}

func written(t *testing.T, book *notebook.Notebook) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "book.ipynb")
	if err := book.Write(file); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestRoundTripAndReset(t *testing.T) {
	book, err := read(t, saved)
	if err != nil {
		t.Fatal(err)
	}
	if got := written(t, book); got != saved {
		t.Errorf("reading and writing changed the notebook to\n%s", got)
	}
	if got := book.Cells[0].Title(); got != `fmt.Println("μ < 1")` {
		t.Errorf("the title is %q", got)
	}
	book.Reset()
	got := written(t, book)
	for text, want := range map[string]bool{
		"2020": false, `"outputs": []`: true, `"execution_count": null`: true, `"tags"`: true, `"name": "lexis"`: true,
	} {
		if strings.Contains(got, text) != want {
			t.Errorf("after Reset, holding %s should be %v:\n%s", text, want, got)
		}
	}
}

func TestReadRefusesWhatIsNotAGoNotebook(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "not a Jupyter notebook",
		saved[:200]:                      "not a Jupyter notebook",
		`{"nbformat":3,"worksheets":[]}`: "format 4",
		`{"nbformat":4,"cells":[],"metadata":{"kernelspec":{"language":"R"}}}`: "in R, not Go",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "book.ipynb") {
			t.Errorf("%q gave %v, want the file's name and %q", text, err, want)
		}
	}
}

// record takes messages as lines of "TYPE CONTENT".
func record(t *testing.T, messages string) []notebook.Output {
	t.Helper()
	var r notebook.Recorder
	for line := range strings.Lines(strings.TrimSpace(messages)) {
		kind, content, _ := strings.Cut(strings.TrimSpace(line), " ")
		if err := r.Record(kind, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	return r.Tidy(func(text string) string { return strings.ReplaceAll(text, "/home", "~") })
}

func TestTidyKeepsOnlyWhatStandsAtTheEnd(t *testing.T) {
	got, err := json.Marshal(record(t, `
		stream {"name":"stdout","text":"cleared"}
		clear_output {}
		execute_input {"code":"1"}
		stream {"name":"stdout","text":"/ho"}
		display_data {"data":{"text/plain":"40%"},"transient":{"display_id":"progress"}}
		display_data {"data":{"text/html":"script"},"transient":{"display_id":"gonb_websocket_1"}}
		stream {"name":"stdout","text":"me"}
		update_display_data {"data":{"text/plain":""},"transient":{"display_id":"progress"}}
		display_data {"data":{"image/png":"/home","text/plain":"/home"}}`))
	want := `[{"name":"stdout","output_type":"stream","text":["~"]},` +
		`{"data":{"image/png":"/home","text/plain":["~"]},"metadata":{},"output_type":"display_data"}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestFailure(t *testing.T) {
	const warning = `stream {"name":"stderr","text":"No such country.\n"}` + "\n"
	for messages, want := range map[string]string{
		warning: "",
		warning + `error {"ename":"E","traceback":["\u001b[31mStopped.\u001b[0m"]}`: "No such country.\nStopped.",
		`error {"traceback":["Cell[2]: Line 3\nexcerpt\nundefined: x"]}`:            "Cell[2]: Line 3: undefined: x",
		`error {"ename":"E","evalue":"v"}`:                                          "E: v",
	} {
		cell := notebook.Cell{Outputs: record(t, messages)}
		if got := cell.Failure(); got != want {
			t.Errorf("%s\ngave %q, want %q", messages, got, want)
		}
	}
}
