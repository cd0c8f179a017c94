package doublelogistic

import (
	"crypto/sha256"
	"embed"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/progress"
)

// source is the code that decides what a run gives.
//
//go:embed cache.go chain.go curve.go prior.go sample.go scale.go world.go
var source embed.FS

const (
	cachePrefix = "doublelogistic-"
	cachedRuns  = 8 // the folder keeps this many, the latest written
)

// cached is r.sample(g), kept in a folder unless that is "". A damaged file is sampled again.
func (r run) cached(g *gains, folder string) []float64 {
	if folder == "" {
		return r.sample(g)
	}
	path := filepath.Join(folder, cachePrefix+r.key(g, source))
	if values := load(path); len(values) == r.size(g) {
		return values
	}
	values := r.sample(g)
	data := encode(values)
	if err := atomicfile.Write(path, binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))); err != nil {
		progress.Notice(fmt.Sprintf("The model's draws could not be kept, and will be sampled again next time: %v", err))
	}
	prune(folder)
	return values
}

// key names a run by its data, its settings and its code. Code in other packages, such as the random
// numbers, is known by what it does: the key takes in the result of a tiny run on the first few gains.
func (r run) key(g *gains, code fs.FS) string {
	h := sha256.New()
	fmt.Fprintln(h, r, g.start, runtime.Version(), runtime.GOARCH)
	h.Write(encode(g.e0))
	h.Write(encode(g.gain))
	names, _ := fs.Glob(code, "*") // embedded files are always there
	for _, name := range names {
		text, _ := fs.ReadFile(code, name)
		h.Write(text)
	}
	n := fewestGains
	probe := &gains{e0: g.e0[:n], gain: g.gain[:n], start: []int{0, n}}
	h.Write(encode(run{chains: 1, warmup: 4, draws: 1, thin: 4}.sample(probe)))
	return fmt.Sprintf("%x", h.Sum(nil)[:16])
}

func encode(values []float64) []byte {
	data := make([]byte, 0, 8*len(values)+crc32.Size)
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

// load returns nil unless the file is there and its checksum is right.
func load(path string) []float64 {
	data, err := os.ReadFile(path)
	end := len(data) - crc32.Size
	if err != nil || end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil
	}
	values := make([]float64, end/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
	}
	return values
}

// prune removes the oldest runs. Failing to is harmless.
func prune(folder string) {
	names, _ := fs.Glob(os.DirFS(folder), cachePrefix+"*")
	written := map[string]time.Time{}
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(folder, name)); err == nil {
			written[name] = info.ModTime()
		}
	}
	slices.SortFunc(names, func(a, b string) int { return written[b].Compare(written[a]) })
	for _, name := range names[min(cachedRuns, len(names)):] {
		_ = os.Remove(filepath.Join(folder, name))
	}
}
