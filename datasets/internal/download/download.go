// Package download fetches a file whose checksum is known, giving up within seconds on a host
// that does not answer. It honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
//
// HTTP and TLS would be a sixth of the time that each cell takes to build. So the kernel sets the build tag
// lexiscell, under which each attempt is handed to a small program that is built when first needed.
package download

import (
	"fmt"
	"time"
)

// A Request is one file to fetch.
type Request struct {
	URL    string
	Label  string // names the file in the progress line
	SHA256 string
	Bytes  int64 // the size, or 0 if it is not known
}

// A Client says how long to keep trying.
type Client struct {
	Attempts int           // in all, for faults that may pass
	Backoff  time.Duration // before the second attempt, doubling after it
	Silence  time.Duration // the longest wait for an answer, or for more bytes
	Limit    time.Duration // for one attempt, however steadily bytes arrive
	Patience time.Duration // the longest Retry-After that is waited out
}

// An Error is why a download failed.
type Error struct {
	Cause string
	Host  bool // whether the host is at fault, so that other files would fail too

	Passing bool          // whether another attempt may succeed
	Wait    time.Duration // what the host asked for
}

func (e *Error) Error() string { return e.Cause }

// Get returns the file's content, verified. Its error is an [*Error].
func (c Client) Get(r Request) ([]byte, error) {
	host := hostOf(r.URL)
	for attempt := 1; ; attempt++ {
		host.await()
		content, err := c.try(r)
		switch {
		case err == nil:
			return content, nil
		case err.Wait > c.Patience:
			err.Cause += fmt.Sprintf(", and asks for a wait of %v", err.Wait.Round(time.Second))
			return nil, err
		case !err.Passing || attempt >= c.Attempts:
			return nil, err
		case err.Wait > 0:
			host.pause(err.Wait, err.Cause)
		default:
			time.Sleep(c.Backoff << (attempt - 1))
		}
	}
}
