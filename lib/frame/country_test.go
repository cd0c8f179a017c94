package frame_test

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/frame"
)

func TestWhereWarnsOfANameInPlaceOfACode(t *testing.T) {
	f := frame.New(frame.Column("country", []string{"JPN", "SWE", "Norway", "NOR"}))
	if got := f.Where("country", "Japan", "SWE"); got.Nrow() != 1 || !strings.Contains(got.String(), `write its code, "JPN"`) {
		t.Errorf("got %v", got)
	}
	if got := f.Where("country", "JPN", "Norway", "Italy"); got.Nrow() != 2 || len(got.Notes.Warnings) > 0 {
		t.Errorf("got %v", got)
	}
}
