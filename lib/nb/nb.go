// Package nb shows things in a notebook. Outside one, it prints their plain-text form.
//
// Every cell is a program of its own, so a cell that has loaded a stand-in labels all that it shows
// as simulated, even a number that has lost its notes on the way.
package nb

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/standins"
	"github.com/lexis/lexis/lib/meta"
)

// A figure is a *chart.Chart. Naming that type would link gonum/plot into cells that draw nothing.
type figure interface {
	PNG() ([]byte, error)
	String() string
}

// Show displays charts, frames, gota dataframes and results that have a Frame. Anything else, such
// as a number or a sentence, is printed. Something that holds an error stops the cell, as [Must] does.
// Show also takes a call's result and error together, as in nb.Show(lifetable.New(s, nil)).
func Show(things ...any) {
	for _, thing := range Must(withoutError(things)) {
		send("", Must(render(thing)))
	}
}

// withoutError parts the results of a call from the error that follows them, which may be nil.
func withoutError(things []any) ([]any, error) {
	last := len(things) - 1
	if last < 1 {
		return things, nil
	}
	if err, failed := things[last].(error); failed || things[last] == nil {
		return things[:last], err
	}
	return things, nil
}

// Update shows one thing as [Show] does, in place of what was last shown under the same name.
func Update(name string, thing any) { send(name+"-"+cellID(), Must(render(thing))) }

// cellID keeps one run's updates from reaching the outputs of another.
var cellID = sync.OnceValue(gonbui.UniqueId)

// Printf prints a line as [fmt.Printf] does, in its place among the figures and tables.
func Printf(format string, args ...any) {
	Show(strings.TrimSuffix(fmt.Sprintf(format, args...), "\n"))
}

// Must returns v, or stops the cell with the error as a sentence.
func Must[T any](v T, err error) T {
	Check(err)
	return v
}

// Check stops the cell if there is an error.
func Check(err error) {
	if err != nil {
		gonbui.Sync()
		fmt.Fprintf(os.Stderr, "Error: %s.\n", strings.TrimSuffix(err.Error(), "."))
		printCellLines()
		os.Exit(1)
	}
}

// printCellLines prints the nearest callers that are in cells as stack frames, for which the lab's kernel shows the lines.
func printCellLines() {
	inCell := regexp.MustCompile(`(^|/)cell\d+$`)
	var frames []string
	for depth := 0; len(frames) < 3; depth++ {
		_, file, line, ok := runtime.Caller(depth)
		if !ok {
			break
		}
		if at := fmt.Sprintf("\t%s:%d\n", file, line); inCell.MatchString(file) && !slices.Contains(frames, at) {
			frames = append(frames, at)
		}
	}
	fmt.Fprint(os.Stderr, strings.Join(frames, ""))
}

// output is one thing in the forms that a notebook keeps.
type output struct {
	text, html string
	png        []byte
	warnings   []string // to print under a picture
}

func render(thing any) (output, error) {
	switch thing := thing.(type) {
	case error:
		return output{}, thing
	case figure:
		picture, err := thing.PNG()
		return output{text: thing.String(), png: picture, warnings: warningsOf(thing)}, err
	case frame.Framer:
		return table(thing.Frame())
	case frame.Table:
		return table(frame.From(thing))
	}
	text := fmt.Sprint(thing)
	if standins.Unclaimed(meta.Notes{}).Simulated() {
		text += "  [" + simulated.Banner + "]"
	}
	return output{text: text}, nil
}

func table(f frame.Frame) (output, error) {
	f = f.Noted(standins.Unclaimed(f.Notes))
	return output{text: f.String(), html: f.HTML()}, f.Err
}

// send displays o, in place of what was last sent under the same id if that is not empty.
func send(id string, o output) {
	if o.png != nil {
		defer warn(id, o.warnings)
	}
	if !gonbui.IsNotebook {
		fmt.Println(o.text)
		return
	}
	data := &protocol.DisplayData{DisplayID: id, Data: map[protocol.MIMEType]any{protocol.MIMETextPlain: o.text}}
	if o.html != "" {
		data.Data[protocol.MIMETextHTML] = o.html
	}
	if o.png != nil {
		// Shown at two thirds of its pixels, a figure has its true size and is sharp on a dense screen.
		width := int(binary.BigEndian.Uint32(o.png[bytes.Index(o.png, []byte("IHDR"))+4:]))
		data.Data[protocol.MIMEImagePNG] = o.png
		data.Metadata = map[string]any{"image/png": map[string]int{"width": width * 2 / 3}}
	}
	gonbui.SendData(data)
	gonbui.Sync() // the kernel drops what it has not read when the cell exits
}
