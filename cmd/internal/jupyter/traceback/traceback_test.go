package traceback

import (
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
)

type writes []string

func (w *writes) Write(p []byte) (int, error) {
	*w = append(*w, string(p))
	return len(p), nil
}

// copied returns the writes that Copy makes of text that arrives in these pieces.
func copied(t rapid.TB, pieces ...string) []string {
	var readers []io.Reader
	for _, piece := range pieces {
		readers = append(readers, strings.NewReader(piece))
	}
	var got writes
	if _, err := Copy(&got, io.MultiReader(readers...)); err != nil {
		t.Fatal(err)
	}
	return got
}

func TestFramesStayWholeHoweverAPanicIsCut(t *testing.T) {
	frames := []string{"\t/cell/main.go:7 +0x1d\n", "\t/cell/main.go:10 +0x65\n"}
	trace := "panic: 1\n\ngoroutine 1 [running]:\nmain.f()\n" + frames[0] + "main.main()\n" + frames[1]
	testenv.Property(t, func(t *rapid.T) {
		var pieces []string
		for rest := trace; rest != ""; {
			n := rapid.IntRange(1, len(rest)).Draw(t, "length")
			pieces, rest = append(pieces, rest[:n]), rest[n:]
		}
		got := copied(t, pieces...)
		if strings.Join(got, "") != trace {
			t.Fatalf("the text became %q", got)
		}
		for _, frame := range frames {
			if !slices.ContainsFunc(got, func(write string) bool { return strings.Contains(write, frame) }) {
				t.Fatalf("%q was split: %q", frame, got)
			}
		}
	})
}

func TestOnlyFramesWaitAndNothingIsLost(t *testing.T) {
	got := copied(t, "10%\r", "20%", " done\n\tcut ", "short")
	if want := []string{"10%\r", "20%", " done\n", "\tcut short"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
