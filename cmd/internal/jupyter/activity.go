package jupyter

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lexis/lexis/internal/progress"
)

// activities are the steps of set-up now under way, which share the one status line.
var activities struct {
	sync.Mutex
	labels []string
}

// showActivity shows label and the time taken, after the first seconds, until stop is called.
// pip and go do not say how much work is left, so there is no percentage.
func showActivity(label string) (stop func()) {
	activities.Lock()
	defer activities.Unlock()
	activities.labels = append(activities.labels, label)
	start, shown, stopped := time.Now(), false, false
	var timer *time.Timer
	timer = time.AfterFunc(2*time.Second, func() {
		activities.Lock()
		defer activities.Unlock()
		if stopped {
			return
		}
		if activities.labels[0] == label {
			progress.Status(fmt.Sprintf("%s: %.0f s", strings.Join(activities.labels, "; "), time.Since(start).Seconds()))
			shown = true
		}
		timer.Reset(time.Second)
	})
	return func() {
		activities.Lock()
		defer activities.Unlock()
		stopped = true
		i := slices.Index(activities.labels, label)
		activities.labels = slices.Delete(activities.labels, i, i+1)
		if shown {
			progress.Status("")
		}
	}
}
