// Package traceback keeps the lines of a stack trace whole on their way from a cell to the kernel.
//
// GoNB traces "main.go:10" to its cell only if both parts reach it in one write, and Go's runtime
// prints them separately. Like package prelude this is compiled into the kernel, so it imports only
// the standard library.
package traceback

import (
	"bytes"
	"errors"
	"io"
)

// Copy is io.Copy, except that a line which starts with a tab, as a stack frame's position does, is
// held back until it or src ends. Other unfinished lines, such as progress marks, pass at once.
func Copy(dst io.Writer, src io.Reader) (int64, error) {
	frames := &wholeFrames{dst: dst}
	n, err := io.Copy(frames, src)
	return n, errors.Join(err, frames.release(len(frames.held)))
}

type wholeFrames struct {
	dst  io.Writer
	held []byte
}

func (w *wholeFrames) Write(p []byte) (int, error) {
	w.held = append(w.held, p...)
	ready := len(w.held)
	if lastLine := bytes.LastIndexByte(w.held, '\n') + 1; lastLine < ready && w.held[lastLine] == '\t' {
		ready = lastLine
	}
	return len(p), w.release(ready)
}

// release passes on the first n bytes that are held.
func (w *wholeFrames) release(n int) error {
	if n == 0 {
		return nil
	}
	_, err := w.dst.Write(w.held[:n])
	w.held = w.held[n:]
	return err
}
