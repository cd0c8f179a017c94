// Package notebook reads and writes Jupyter notebooks (nbformat 4), laid out as Jupyter lays them
// out, and records a kernel's outputs in a form fit to commit.
package notebook

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/internal/atomicfile"
)

// The kernel that Lexis notebooks name.
const (
	KernelName        = "lexis"
	KernelDisplayName = "Go (Lexis)"
)

// A Notebook is an .ipynb file. Here and below, fields are in Jupyter's order, which is alphabetical.
type Notebook struct {
	Cells       []Cell                     `json:"cells"`
	Metadata    map[string]json.RawMessage `json:"metadata"`
	Format      int                        `json:"nbformat"`
	FormatMinor int                        `json:"nbformat_minor"`

	file string // that it was read from
	read []byte // what the file held then
}

// A Cell is code, Markdown or raw text. Only code has a count and outputs.
type Cell struct {
	Attachments json.RawMessage            `json:"attachments,omitempty"`
	Type        string                     `json:"cell_type"`
	Count       json.RawMessage            `json:"execution_count,omitempty"`
	ID          string                     `json:"id,omitempty"`
	Metadata    map[string]json.RawMessage `json:"metadata"`
	Outputs     []Output                   `json:"outputs,omitzero"`
	Source      Text                       `json:"source"`
}

// Text is a string that is stored as a list of lines.
type Text string

// MarshalJSON writes the list of lines.
func (t Text) MarshalJSON() ([]byte, error) {
	return marshal(slices.AppendSeq([]string{}, strings.Lines(string(t))))
}

// UnmarshalJSON reads a list of lines or one string.
func (t *Text) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		return json.Unmarshal(data, (*string)(t))
	}
	var lines []string
	err := json.Unmarshal(data, &lines)
	*t = Text(strings.Join(lines, ""))
	return err
}

func marshal[T any](value T) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return buffer.Bytes(), err
}

// In lists the notebooks in dir, in name order.
func In(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var files []string
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == ".ipynb" && name[0] != '.' && !entry.IsDir() {
			files = append(files, filepath.Join(dir, name))
		}
	}
	return files, err
}

// Read reads a Go notebook.
func Read(file string) (*Notebook, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	book := Notebook{file: file, read: data}
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &book); err != nil {
		return nil, fmt.Errorf("%s is not a Jupyter notebook: %w", file, err)
	}
	if book.Format != 4 || book.Cells == nil {
		return nil, fmt.Errorf("%s is not a notebook in format 4; open it in JupyterLab and save it again", file)
	}
	var kernel struct{ Language string }
	if json.Unmarshal(book.Metadata["kernelspec"], &kernel) == nil && kernel.Language != "" && !strings.EqualFold(kernel.Language, "go") {
		return nil, fmt.Errorf("%s is a notebook in %s, not Go; if that is wrong, change its kernel to %q in JupyterLab",
			file, kernel.Language, KernelDisplayName)
	}
	return &book, nil
}

// ErrEdited is the refusal to write a notebook over edits that were saved after it was read.
var ErrEdited = errors.New("it was edited in the meantime")

// Write replaces file by the notebook, or leaves it as it was. Over the file that it was read from,
// it fails with [ErrEdited] if that has changed. A new file is as private as the original.
func (n *Notebook) Write(file string) error {
	data, err := marshal(n)
	if err != nil {
		return err
	}
	original, _ := os.Stat(n.file)
	target, err := os.Stat(file)
	if err != nil && original != nil {
		return atomicfile.Create(file, data, original.Mode().Perm()|0o600)
	}
	if os.SameFile(original, target) {
		if now, err := os.ReadFile(file); err != nil || !bytes.Equal(now, n.read) {
			return cmp.Or(err, ErrEdited)
		}
	}
	return atomicfile.Write(file, data)
}

// Reset removes all that an earlier run left, and names the Lexis kernel.
func (n *Notebook) Reset() {
	if n.Metadata == nil {
		n.Metadata = map[string]json.RawMessage{}
	}
	delete(n.Metadata, "widgets")
	n.Metadata["kernelspec"] = fmt.Appendf(nil, `{"display_name":%q,"language":"go","name":%q}`, KernelDisplayName, KernelName)
	n.Metadata["language_info"] = []byte(`{"file_extension":".go","mimetype":"text/x-go","name":"go"}`)
	for i := range n.Cells {
		cell := &n.Cells[i]
		if cell.Metadata == nil {
			cell.Metadata = map[string]json.RawMessage{}
		}
		delete(cell.Metadata, "execution") // timestamps
		if cell.Type == "code" {
			cell.Count, cell.Outputs = []byte("null"), []Output{}
		}
	}
}

// Shows reports whether a phrase of plain words is in any table, figure's description or other display.
func (n *Notebook) Shows(phrase string) bool {
	for _, cell := range n.Cells {
		for _, output := range cell.Outputs {
			for _, value := range output.Data {
				if bytes.Contains(value, []byte(phrase)) {
					return true
				}
			}
		}
	}
	return false
}

// Runs reports whether the cell has code to execute.
func (c *Cell) Runs() bool { return c.Type == "code" && strings.TrimSpace(string(c.Source)) != "" }

// Title is the start of the cell's first line of Go, by which a reader can find it.
func (c *Cell) Title() string {
	const width = 60
	title := ""
	for line := range strings.Lines(string(c.Source)) {
		line = strings.Join(strings.Fields(line), " ")
		if line == "" {
			continue
		}
		if title = line; line[0] != '%' && !strings.HasSuffix(line, " (") {
			break
		}
	}
	if runes := []rune(title); len(runes) > width {
		return string(runes[:width-1]) + "…"
	}
	return title
}

// SetOutputs records the outputs of the count-th cell to be executed.
func (c *Cell) SetOutputs(count int, outputs []Output) {
	c.Count, c.Outputs = []byte(strconv.Itoa(count)), outputs
}
