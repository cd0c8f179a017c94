package nb

import (
	"fmt"
	"html"
	"strings"
	"sync"

	"github.com/lexis/lexis/lib/meta"
)

// warningsOf are a figure's warnings, which are not in its picture.
func warningsOf(f figure) []string {
	if noted, ok := f.(interface{ Notes() meta.Notes }); ok {
		return noted.Notes().Warnings
	}
	return nil
}

// warned holds the ids of the updated figures that have had warnings, which a later update must clear.
var warned sync.Map

// warn prints warnings under the figure that was just sent with an id.
func warn(id string, warnings []string) {
	if _, before := warned.Load(id); len(warnings) == 0 && !before {
		return
	}
	const most = 4
	if len(warnings) > most+1 {
		warnings = append(warnings[:most:most], fmt.Sprintf("%d more are in the chart's Notes().Warnings", len(warnings)-most))
	}
	var o output
	for _, warning := range warnings {
		o.text += "Warning: " + warning + "\n"
		o.html += `<div style="border-left:4px solid #e69f00;padding-left:.6em;margin:.2em 0">Warning: ` + html.EscapeString(warning) + "</div>"
	}
	if o.text = strings.TrimSuffix(o.text, "\n"); id != "" {
		warned.Store(id, true)
		id += "-warnings"
	}
	send(id, o)
}
