// Package source finds the Lexis module on disk, and makes or upgrades a lab from the copy that the binary carries.
package source

import (
	"crypto/sha256"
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
