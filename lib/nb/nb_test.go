package nb_test

import (
	"errors"
	"os"
	"os/exec"
	"testing"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/nb"
)

func TestAnErrorStopsTheCellWithASentence(t *testing.T) {
	if os.Getenv("BE_A_CELL") != "" {
		nb.Show(frame.New(frame.Column("age", []int{1})).Select("year"), "not reached")
		return
	}
	cell := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cell.Env = append(os.Environ(), "BE_A_CELL=1")
	out, err := cell.CombinedOutput()
	var exit *exec.ExitError
	if want := "Error: frame: there is no column \"year\"; the columns are age.\n"; string(out) != want || !errors.As(err, &exit) {
		t.Errorf("the cell printed %q and ended with %v", out, err)
	}
}
