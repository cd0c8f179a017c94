package nb

import (
	"github.com/janpfeifer/gonb/gonbui"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/simulated"
)

func init() {
	if gonbui.IsNotebook {
		progress.Use(cellDisplay{id: "lexis-progress-" + gonbui.UniqueId()})
		simulated.Watch()
		memo.Use(settings.Memo())
	}
}

// cellDisplay shows progress beneath the running cell.
type cellDisplay struct{ id string }

func (d cellDisplay) Status(line string) { send(d.id, output{text: line}) }

func (d cellDisplay) Notice(message string) { send("", output{text: message}) }
