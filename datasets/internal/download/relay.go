package download

import (
	"encoding/json"
	"io"

	"github.com/lexis/lexis/internal/progress"
)

// An order is one attempt, as a cell hands it to the helper.
type order struct {
	Client  Client
	Request Request
}

// A report is what the helper sends back: any number of lines of progress, and then the outcome.
type report struct {
	Status  string
	Done    bool
	Content []byte
	Err     *Error
}

// Serve is the helper's side: it reads an order, makes the attempt, and reports.
func Serve(in io.Reader, out io.Writer) error {
	var o order
	if err := json.NewDecoder(in).Decode(&o); err != nil {
		return err
	}
	reports := reporter{json.NewEncoder(out)}
	progress.Use(reports)
	defer progress.Use(nil)
	content, err := o.Client.try(o.Request)
	return reports.Encode(report{Done: true, Content: content, Err: err})
}

type reporter struct{ *json.Encoder }

func (r reporter) Status(line string) { _ = r.Encode(report{Status: line}) } // the last report shows a failure

func (reporter) Notice(string) {} // an attempt gives none
