package source

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/lexis/lexis/internal/atomicfile"
)

// Archive is the file of the module that holds all of a lab but its Go source. main.go says why.
const Archive = "cmd/internal/source/files.zip"

// packed are the files of the archive, as Git's pathspecs.
var packed = []string{"LICENSE", ".gitignore", "*/*", ":!.ci", ":!*.go", ":!reproductions/*/results/*", ":!" + Archive}

// Pack writes to file the archive of the checkout at root. It takes only files that Git tracks.
func Pack(root, file string) error {
	names, err := exec.Command("git", append([]string{"-C", root, "ls-files", "-z", "--deduplicate"}, packed...)...).Output()
	if err != nil || len(names) == 0 {
		return fmt.Errorf("git lists no files in %s; the archive can be made only in a clone", root)
	}
	return atomicfile.WriteWith(file, func(w io.Writer) error {
		archive := zip.NewWriter(w)
		for name := range strings.SplitSeq(strings.TrimSuffix(string(names), "\x00"), "\x00") {
			data, err := os.ReadFile(filepath.Join(root, name))
			if err != nil {
				return err
			}
			entry, err := archive.Create(name)
			if err != nil {
				return err
			}
			if _, err := entry.Write(data); err != nil {
				return err
			}
		}
		return archive.Close()
	})
}

// labFiles returns the files of module, and those within its archive, by name.
func labFiles(module fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	add := func(name string, data []byte) error {
		files[name] = data
		return nil
	}
	if err := eachFile(module, add); err != nil || files[Archive] == nil {
		return files, err
	}
	archive, err := zip.NewReader(bytes.NewReader(files[Archive]), int64(len(files[Archive])))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); install Lexis again", Archive, err)
	}
	return files, eachFile(archive, add)
}
