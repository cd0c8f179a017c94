// Package download fetches a file whose checksum is known, giving up within seconds on a host
// that does not answer. It honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
package download

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/progress"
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

	passing bool          // whether another attempt may succeed
	wait    time.Duration // what the host asked for
}

func (e *Error) Error() string { return e.Cause }

const mostBytes = 256 << 20

// Get returns the file's content, verified. Its error is an [*Error].
func (c Client) Get(r Request) ([]byte, error) {
	host := hostOf(r.URL)
	for attempt := 1; ; attempt++ {
		host.await()
		content, err := c.try(r)
		switch {
		case err == nil:
			return content, nil
		case err.wait > c.Patience:
			err.Cause += fmt.Sprintf(", and asks for a wait of %v", err.wait.Round(time.Second))
			return nil, err
		case !err.passing || attempt >= c.Attempts:
			return nil, err
		case err.wait > 0:
			host.pause(err.wait, err.Cause)
		default:
			time.Sleep(c.Backoff << (attempt - 1))
		}
	}
}

func (c Client) try(r Request) ([]byte, *Error) {
	ctx, cancel := context.WithTimeout(context.Background(), c.Limit)
	defer cancel()
	watchdog := time.AfterFunc(c.Silence, cancel)
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.URL, nil)
	if err != nil || request.URL.Host == "" {
		return nil, &Error{Cause: "the mirror is not a URL such as https://example.org/data", Host: true}
	}
	request.Header.Set("User-Agent", "lexis")
	host := request.URL.Host
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, unanswered(ctx, host, err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, refused(host, response)
	}

	limit := r.Bytes
	if limit == 0 {
		limit = mostBytes
	}
	task := progress.Start("Downloading "+r.Label, int(max(r.Bytes, response.ContentLength)))
	defer task.Done()
	content, err := io.ReadAll(io.TeeReader(io.LimitReader(response.Body, limit+1), onWrite(func(n int) {
		watchdog.Reset(c.Silence)
		task.Add(n)
	})))
	switch {
	case store.Sum(content) == r.SHA256:
		return content, nil
	case ctx.Err() != nil:
		return nil, &Error{Cause: host + " stalled", Host: true}
	case err != nil:
		return nil, &Error{Cause: fmt.Sprintf("%s broke off after %d bytes", host, len(content)), passing: true}
	}
	return nil, &Error{Cause: host + " sent bytes that do not match the pinned SHA-256", passing: int64(len(content)) < r.Bytes}
}

func unanswered(ctx context.Context, host string, err error) *Error {
	if ctx.Err() != nil {
		return &Error{Cause: host + " did not answer in time", Host: true}
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err // without the URL, which may hold a password
	}
	op, _ := errors.AsType[*net.OpError](err)
	dropped := errors.Is(err, io.EOF) || op != nil && op.Op == "read"
	return &Error{Cause: fmt.Sprintf("%s cannot be reached (%v)", host, err), Host: true, passing: dropped}
}

func refused(host string, response *http.Response) *Error {
	code := response.StatusCode
	busy := code == http.StatusTooManyRequests || code == http.StatusRequestTimeout || code >= 500
	e := &Error{Cause: fmt.Sprintf("%s answered %d %s", host, code, http.StatusText(code)), Host: busy, passing: busy}
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(after, 10, 32); err == nil {
		e.wait = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(after); err == nil {
		e.wait = time.Until(date)
	}
	return e
}

// onWrite is a writer that only counts.
type onWrite func(n int)

func (f onWrite) Write(p []byte) (int, error) {
	f(len(p))
	return len(p), nil
}
