package doublelogistic

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

var tiny = run{chains: 2, warmup: 4, draws: 4, thin: 1}

func someGains() *gains {
	g := &gains{start: []int{0, 30, 60}}
	for i := range 60 {
		g.e0, g.gain = append(g.e0, 30+float64(i)), append(g.gain, float64(i%4))
	}
	return g
}

func TestTheKeyFollowsDataSettingsAndCode(t *testing.T) {
	lastGain, lastE0, split := someGains(), someGains(), someGains()
	lastGain.gain[59] += 1e-12
	lastE0.e0[59]++
	split.start[1]++
	code := func(text string) fstest.MapFS { return fstest.MapFS{"chain.go": {Data: []byte(text)}} }
	keys := []string{
		tiny.key(someGains(), source), tiny.key(lastGain, source), tiny.key(lastE0, source), tiny.key(split, source),
		tiny.key(someGains(), code("a")), tiny.key(someGains(), code("b")),
	}
	none := scale{}
	for _, r := range []run{{3, 4, 4, 1, 0, none}, {2, 5, 4, 1, 0, none}, {2, 4, 5, 1, 0, none}, {2, 4, 4, 2, 0, none},
		{2, 4, 4, 1, 1, none}, {2, 4, 4, 1, 0, scale{1}}} {
		keys = append(keys, r.key(someGains(), source))
	}
	if tiny.key(someGains(), source) != keys[0] {
		t.Error("the key is not stable")
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(keys))); len(distinct) != len(keys) {
		t.Errorf("keys collide: %v", keys)
	}
}

func TestTheCacheIsUsedUnlessDamaged(t *testing.T) {
	g, folder := someGains(), t.TempDir()
	path, want := filepath.Join(folder, cachePrefix+tiny.key(g, source)), tiny.sample(g)
	if !slices.Equal(tiny.cached(g, folder), want) || !slices.Equal(load(path), want) {
		t.Fatal("the run was not kept")
	}
	marked := slices.Clone(want)
	marked[0] = 123
	sound := binary.LittleEndian.AppendUint32(encode(marked), crc32.ChecksumIEEE(encode(marked)))
	flipped := slices.Clone(sound)
	flipped[100]++
	for _, c := range []struct {
		name    string
		content []byte
		want    []float64
	}{{"sound", sound, marked}, {"flipped", flipped, want}, {"cut", sound[:50], want}, {"empty", nil, want}} {
		if err := os.WriteFile(path, c.content, 0o600); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(tiny.cached(g, folder), c.want) {
			t.Errorf("a %s file gave the wrong draws", c.name)
		}
	}
	if !slices.Equal(tiny.cached(g, path), want) {
		t.Error("a cache that cannot be written changed the draws")
	}
}

func TestTheCacheStaysSmall(t *testing.T) {
	folder, r := t.TempDir(), tiny
	other := filepath.Join(folder, "notes.txt")
	if err := os.WriteFile(other, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for r.seed = range cachedRuns + 3 {
		r.cached(someGains(), folder)
	}
	entries, _ := os.ReadDir(folder)
	if _, err := os.Stat(other); err != nil || len(entries) != cachedRuns+1 {
		t.Errorf("the folder has %d files; the user's own: %v", len(entries), err)
	}
}
