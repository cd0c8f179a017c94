// Package atomicfile writes files that are either whole or absent, whatever interrupts the writer.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write replaces the file at path by data, making its folder if need be.
func Write(path string, data []byte) error { return Create(path, data, usualMode) }

const usualMode = 0o644

// Create is [Write] with the permissions that the file gets if it is new.
func Create(path string, data []byte, mode os.FileMode) error {
	return write(path, mode, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteWith replaces the file at path by what fill writes. If fill fails, path is left as it was.
// A file that is replaced keeps its permissions, and a link keeps pointing to it.
// A killed process may leave a hidden ".NAME.*.partial" file beside it, which nothing reads.
func WriteWith(path string, fill func(io.Writer) error) error { return write(path, usualMode, fill) }

func write(path string, mode os.FileMode, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return fmt.Errorf("%s is not a plain file, and cannot be replaced; choose another name", path)
		}
		mode = old.Mode().Perm()
	}
	dir, name := filepath.Dir(path), filepath.Base(path)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(dir, "."+name+".*.partial")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := fill(file); err != nil {
		file.Close()
		return err
	}
	if err := errors.Join(file.Chmod(mode), file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return os.Rename(file.Name(), path)
}
