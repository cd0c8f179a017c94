package giveway

import (
	"testing"
	"time"
)

func TestOnlyAQuietWidgetCellThatHoldsSomethingUpGivesWay(t *testing.T) {
	for _, c := range []struct {
		name    string
		widgets bool
		batch   string
		queued  int64
		quiet   time.Duration
		want    bool
	}{
		{"Run All", true, "", 1, patience, true},
		{"lexis run", true, "1", 0, patience, true},
		{"in use", true, "", 0, time.Hour, false},
		{"still drawing", true, "1", 1, 0, false},
		{"a long computation", false, "1", 1, time.Hour, false},
	} {
		t.Setenv(BatchVar, c.batch)
		Listening(c.widgets)
		Queue(c.queued)
		Shown()
		if got := inTheWay(lastShown.Load().Add(c.quiet)); got != c.want {
			t.Errorf("%s: in the way is %v", c.name, got)
		}
		Queue(-c.queued)
	}
}
