package catalogue

import (
	"archive/zip"
	"os"
	"slices"
	"strings"
	"testing"
)

// zipped makes an archive from names and texts in turn.
func zipped(t *testing.T, pairs ...string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for pair := range slices.Chunk(pairs, 2) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: pair[0]})
		check(t, err)
		_, err = w.Write([]byte(pair[1]))
		check(t, err)
	}
	check(t, archive.Close())
	return out.String()
}

func TestImportTakesFoldersAndArchives(t *testing.T) {
	d, dir := census(t), t.TempDir()
	write(t, dir, "sub/ages.txt", "2001 loose")
	write(t, dir, "all.ZIP", zipped(t, `x\towns.txt`, "2002 packed", "readme.pdf", "", "__MACOSX/x/towns.txt", "junk",
		"inner.zip", zipped(t, "./people.txt", "2003 nested")))
	for _, again := range []bool{false, true} {
		imported, ignored, err := Import([]*Dataset{d}, dir)
		if err != nil || len(imported) != 3 || ignored != 1 || imported[0].Already != again {
			t.Fatalf("got %v, %d, %v", imported, ignored, err)
		}
	}
	check(t, os.RemoveAll(dir))
	wantFile(t, d, "ages.txt", "import: 2001 loose")
	wantFile(t, d, "towns.txt", "import: 2002 packed")
	wantFile(t, d, "people.txt", "import: 2003 nested")
}

func TestABadImportChangesNothing(t *testing.T) {
	var oversized strings.Builder
	archive := zip.NewWriter(&oversized)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "ages.txt", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	check(t, err)
	check(t, archive.Close())

	sound := zipped(t, "ages.txt", "2001 sound")
	for want, content := range map[string]string{
		"towns.txt is malformed":  zipped(t, "ages.txt", "2001 sound", "towns.txt", "malformed"),
		`"../ages.txt", which`:    zipped(t, "../ages.txt", "2001 x"),
		`"..\\ages.txt", which`:   zipped(t, `..\ages.txt`, "2001 x"),
		`"/ages.txt", which`:      zipped(t, "/ages.txt", "2001 x"),
		"recognises nothing":      zipped(t, "other.txt", "2001 x"),
		"not a whole zip archive": sound[:len(sound)/2],
		"is damaged":              strings.Replace(sound, "sound", "SOUND", 1),
		"saved web page":          "<!DOCTYPE html>",
		"has over 256 MB":         oversized.String(),
	} {
		d := census(t)
		_, _, err := Import([]*Dataset{d}, write(t, t.TempDir(), "x.zip", content))
		if wantError(t, err, want); len(storedFiles(t)) > 0 {
			t.Errorf("%s: the cache has %v", want, storedFiles(t))
		}
	}
}

func TestADamagedImportIsAnErrorUntilImportedAgain(t *testing.T) {
	d := census(t)
	importText(t, d, "ages.txt", "2001 mine")
	check(t, os.WriteFile(storedFiles(t)[0], []byte("2001 mind"), 0o644))
	_, err := load(d, "ages.txt")
	wantError(t, err, "damaged")
	importText(t, d, "ages.txt", "2001 mine")
	wantFile(t, d, "ages.txt", "import: 2001 mine")
}

func TestClearingDownloadsKeepsImports(t *testing.T) {
	d := census(t)
	serve(t, wholeFile)
	wantFile(t, d, "towns.txt", "download: "+pinnedText)
	importText(t, d, "ages.txt", "2001 mine")
	if files, bytes, err := openStore(t).ClearDownloads(); files != 1 || int(bytes) != len(pinnedText) || err != nil {
		t.Errorf("got %d, %d, %v", files, bytes, err)
	}
	if wantFile(t, d, "ages.txt", "import: 2001 mine"); len(storedFiles(t)) != 1 {
		t.Errorf("the cache has %v", storedFiles(t))
	}
}
