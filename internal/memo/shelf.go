package memo

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lexis/lexis/internal/progress"
)

const (
	keyBytes = 16

	mostBytes   = 1 << 30  // in a folder
	leastCharge = 64 << 10 // for one file, which bounds their number too

	// Work is worth keeping if it took several times as long as reading it back will.
	leastTime   = 2 * time.Millisecond
	timePerByte = 4 * time.Nanosecond
)

// A shelf is a folder of results, each in a file NAME-KEY.
type shelf struct {
	dir   string
	only  string // in a folder of the user's, what the names of our files start with
	eager bool   // whether quick work is kept too
}

func (s shelf) takes(took time.Duration, bytes int) bool {
	return bytes <= mostBytes/8 && (s.eager || took >= leastTime+time.Duration(bytes)*timePerByte)
}

// read returns a file, or nothing, and marks it as used.
func (s shelf) read(name string) []byte {
	path := filepath.Join(s.dir, name)
	data, err := os.ReadFile(path)
	if err == nil {
		_ = os.Chtimes(path, time.Time{}, time.Now())
	}
	return data
}

// allowance is how many bytes this program may write to each shelf before it prunes that again.
var allowance = struct {
	sync.Mutex
	bytes map[shelf]int
}{bytes: map[shelf]int{}}

func (s shelf) write(name string, data []byte) {
	if err := s.put(name, data); err != nil && s.only != "" {
		progress.Notice(fmt.Sprintf("A result could not be kept, and will be worked out again next time: %v", err))
	}
	allowance.Lock()
	defer allowance.Unlock()
	if allowance.bytes[s] -= max(len(data), leastCharge); allowance.bytes[s] < 0 {
		s.prune(mostBytes)
		allowance.bytes[s] = mostBytes / 16
	}
}

// put renames a file into place. Unlike package atomicfile it does not wait for the disk, which would
// take longer than much of the work: the checksum catches what a power cut leaves.
func (s shelf) put(name string, data []byte) error {
	if err := os.MkdirAll(s.dir, 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(s.dir, name+".*.partial")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), filepath.Join(s.dir, name))
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

// prune removes the files used longest ago, those of killed writers among them, until the rest fit in room.
func (s shelf) prune(room int64) {
	entries, _ := os.ReadDir(s.dir)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && s.owns(entry.Name()) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		if room -= max(file.Size(), leastCharge); room < 0 {
			_ = os.Remove(filepath.Join(s.dir, file.Name()))
		}
	}
}

func (s shelf) owns(name string) bool {
	key, _, _ := strings.Cut(name[strings.LastIndexByte(name, '-')+1:], ".")
	return strings.HasPrefix(name, s.only) && len(key) == 2*keyBytes
}
