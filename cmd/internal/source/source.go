// Package source finds the Lexis module on disk, and makes a lab from the copy that the binary carries.
package source

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
)

var moduleLine = regexp.MustCompile(`(?m)^module\s+` + regexp.QuoteMeta(prelude.Module) + `\s*$`)

// Find returns the root of the checkout or lab that holds dir, if there is one.
func Find(dir string) (root string, ok bool) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", false
	}
	for ; ; dir = filepath.Dir(dir) {
		if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil && moduleLine.Match(data) {
			root, err := filepath.EvalSymlinks(dir)
			return root, err == nil
		}
		if dir == filepath.Dir(dir) {
			return "", false
		}
	}
}

// A Copied is the outcome of Copy.
type Copied struct {
	Written int      // files that were missing
	Kept    []string // files that were there with other contents
}

// Copy writes the files of module that dir lacks. It never changes a file that is there.
func Copy(dir string, module fs.FS) (Copied, error) {
	var result Copied
	if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil && !moduleLine.Match(data) {
		return result, fmt.Errorf("%s holds another Go module; name a new folder for the lab", dir)
	}
	err := eachFile(module, func(name string, data []byte) error {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			return fmt.Errorf("%w; name a new folder for the lab", err)
		}
		err := create(file, data)
		if errors.Is(err, fs.ErrExist) {
			if present, err := os.ReadFile(file); err != nil || !bytes.Equal(present, data) {
				result.Kept = append(result.Kept, name)
			}
			return nil
		}
		result.Written++
		return err
	})
	return result, err
}

// create writes a file that does not exist yet.
func create(name string, data []byte) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}

// Digest identifies the names and contents of the trees' files.
func Digest(trees ...fs.FS) (string, error) {
	hash := sha256.New()
	for _, tree := range trees {
		err := eachFile(tree, func(name string, data []byte) error {
			fmt.Fprintf(hash, "%q %x\n", name, sha256.Sum256(data))
			return nil
		})
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}

func eachFile(module fs.FS, visit func(name string, data []byte) error) error {
	return fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(module, name)
		if err != nil {
			return err
		}
		return visit(name, data)
	})
}
