package source

import (
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexis/lexis/internal/atomicfile"
)

// recordFile is where a lab keeps its record: a line "CHECKSUM NAME" for each file, and comments.
const recordFile = ".lexis-files"

// firstRelease is the record of the lab that the first release makes, which wrote none itself.
//
//go:embed first-release.txt
var firstRelease string

// A record tells our files from the user's: it has the checksums of what Lexis wrote under each name.
type record map[string][]string

// checksum is the first half of a SHA-256.
func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:16])
}

func (r record) has(name string, data []byte) bool { return slices.Contains(r[name], checksum(data)) }

func readRecord(dir string) (record, error) {
	data, err := os.ReadFile(filepath.Join(dir, recordFile))
	if errors.Is(err, fs.ErrNotExist) {
		data = []byte(firstRelease)
	} else if err != nil {
		return nil, err
	}
	r := record{}
	for line := range strings.Lines(string(data)) {
		// A line that is damaged is passed over, so its file counts as the user's.
		if sum, name, _ := strings.Cut(strings.TrimSpace(line), " "); sum != "#" && filepath.IsLocal(name) {
			r[name] = append(r[name], sum)
		}
	}
	return r, nil
}

func (r record) write(dir string) error {
	text := fmt.Appendf(nil, "# What Lexis %s wrote here. By this, 'lexis init' knows which files it may upgrade.\n", Version())
	for _, name := range slices.Sorted(maps.Keys(r)) {
		for _, sum := range r[name] {
			text = fmt.Appendln(text, sum, name)
		}
	}
	return atomicfile.Write(filepath.Join(dir, recordFile), text)
}
