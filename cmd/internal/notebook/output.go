package notebook

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
)

// An Output is a "stream" of text, a "display_data" or an "error".
type Output struct {
	Data       map[string]json.RawMessage `json:"data,omitzero"`
	Count      json.RawMessage            `json:"execution_count,omitempty"`
	ErrorName  string                     `json:"ename,omitempty"`
	ErrorValue string                     `json:"evalue,omitempty"`
	Metadata   map[string]json.RawMessage `json:"metadata,omitzero"`
	Stream     string                     `json:"name,omitempty"`
	Type       string                     `json:"output_type"`
	Text       Text                       `json:"text,omitempty"`
	Traceback  []string                   `json:"traceback,omitzero"`

	displayID string // names a display that later messages may replace
}

// A Recorder turns the messages that a cell broadcasts into its outputs.
type Recorder struct {
	outputs []Output
}

// widgetSocketID starts the ID of the script by which GoNB connects widgets to a browser. It is not kept.
const widgetSocketID = "gonb_websocket_"

// Record takes in one message. It ignores those that show nothing.
func (r *Recorder) Record(messageType string, content json.RawMessage) error {
	switch messageType {
	case "clear_output":
		r.outputs = nil
		return nil
	case "stream", "error", "display_data", "execute_result", "update_display_data":
	default:
		return nil
	}
	var message struct {
		Output
		Transient struct {
			DisplayID string `json:"display_id"`
		}
	}
	if err := json.Unmarshal(content, &message); err != nil {
		return fmt.Errorf("the kernel sent a malformed %s message: %w", messageType, err)
	}
	output := message.Output
	output.Type, output.Count, output.displayID = messageType, nil, message.Transient.DisplayID
	if messageType != "stream" && messageType != "error" {
		output.Type = "display_data"
		if output.Metadata == nil {
			output.Metadata = map[string]json.RawMessage{}
		}
	}
	if strings.HasPrefix(output.displayID, widgetSocketID) {
		return nil
	}
	for i := range r.outputs {
		if output.displayID != "" && r.outputs[i].displayID == output.displayID {
			r.outputs[i] = output
			return nil
		}
	}
	r.outputs = append(r.outputs, output)
	return nil
}

// Tidy returns the outputs as they stand at the end: emptied displays are gone, and runs of text
// are merged. All text, but no image, passes through filter.
func (r *Recorder) Tidy(filter func(string) string) []Output {
	outputs := []Output{}
	for _, output := range r.outputs {
		switch last := len(outputs) - 1; {
		case output.Type == "display_data" && blank(output.Data), output.Type == "stream" && output.Text == "":
		case output.Type == "stream" && last >= 0 && outputs[last].Stream == output.Stream:
			outputs[last].Text += output.Text
		default:
			outputs = append(outputs, output)
		}
	}
	for i := range outputs {
		output := &outputs[i]
		output.Text = Text(filter(string(output.Text)))
		output.ErrorValue = filter(output.ErrorValue)
		for j, line := range output.Traceback {
			output.Traceback[j] = filter(line)
		}
		for mime, value := range output.Data {
			var text Text
			if (strings.HasPrefix(mime, "text/") || mime == "image/svg+xml") && json.Unmarshal(value, &text) == nil {
				output.Data[mime], _ = Text(filter(string(text))).MarshalJSON() // lines of text always encode
			}
		}
	}
	return outputs
}

func blank(data map[string]json.RawMessage) bool {
	for _, value := range data {
		var text string
		if json.Unmarshal(value, &text) != nil || strings.TrimSpace(text) != "" {
			return false
		}
	}
	return true
}

var (
	colour       = regexp.MustCompile("\x1b\\[[0-9;]*m")
	compilerLine = regexp.MustCompile(`(?s)^Cell\[\d+\]: Line \d+`)
)

// Failure says in plain text why the cell failed, or is "" if it did not.
func (c *Cell) Failure() string {
	var lines []string
	for _, output := range c.Outputs {
		if output.Stream == "stderr" {
			lines = append(lines, strings.TrimSpace(string(output.Text)))
		}
		if output.Type != "error" {
			continue
		}
		for _, entry := range output.Traceback {
			// A compiler error is its place, an excerpt of the program, and then the message.
			if place := compilerLine.FindString(entry); place != "" {
				entry = place + ": " + entry[strings.LastIndex(entry, "\n")+1:]
			}
			lines = append(lines, entry)
		}
		if len(output.Traceback) == 0 {
			lines = append(lines, output.ErrorName+": "+output.ErrorValue)
		}
		return colour.ReplaceAllString(strings.Join(lines, "\n"), "")
	}
	return ""
}
