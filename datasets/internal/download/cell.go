//go:build lexiscell

package download

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/lexis/lexis/internal/progress"
)

// helper builds the program in ./helper beside the cell's own, and returns its path.
var helper = sync.OnceValues(func() (string, error) {
	cell, err := os.Executable()
	if err != nil {
		return "", err
	}
	progress.Status("Preparing to download")
	defer progress.Status("")
	path := filepath.Join(filepath.Dir(cell), "lexis-download")
	build := exec.Command("go", "build", "-o", path, "-mod=readonly", "-buildvcs=false", "-tags=", "./helper")
	_, source, _, _ := runtime.Caller(0)
	build.Dir = filepath.Dir(source)
	build.Env = append(build.Environ(), "GOWORK=off")
	if printed, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, bytes.TrimSpace(printed))
	}
	return path, nil
})

// try has the helper make one attempt.
func (c Client) try(r Request) ([]byte, *Error) {
	last, err := relay(order{c, r})
	if err != nil {
		return nil, &Error{Cause: fmt.Sprintf("the cell's downloader did not run (%v)", err), Host: true}
	}
	return last.Content, last.Err
}

func relay(o order) (last report, err error) {
	path, err := helper()
	if err != nil {
		return last, err
	}
	text, err := json.Marshal(o)
	if err != nil {
		return last, err
	}
	cmd := exec.Command(path)
	cmd.Stdin = bytes.NewReader(text)
	out, err := cmd.StdoutPipe()
	if err != nil {
		return last, err
	}
	if err := cmd.Start(); err != nil {
		return last, err
	}
	for reports := json.NewDecoder(out); err == nil && !last.Done; {
		if err = reports.Decode(&last); err == nil && !last.Done {
			progress.Status(last.Status)
		}
	}
	return last, errors.Join(err, cmd.Wait())
}
