//go:build !lexiscell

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

const mostBytes = 256 << 20

// try makes one attempt.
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
		return nil, &Error{Cause: fmt.Sprintf("%s broke off after %d bytes", host, len(content)), Passing: true}
	}
	return nil, &Error{Cause: host + " sent bytes that do not match the pinned SHA-256", Passing: int64(len(content)) < r.Bytes}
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
	return &Error{Cause: fmt.Sprintf("%s cannot be reached (%v)", host, err), Host: true, Passing: dropped}
}

func refused(host string, response *http.Response) *Error {
	code := response.StatusCode
	busy := code == http.StatusTooManyRequests || code == http.StatusRequestTimeout || code >= 500
	e := &Error{Cause: fmt.Sprintf("%s answered %d %s", host, code, http.StatusText(code)), Host: busy, Passing: busy}
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(after, 10, 32); err == nil {
		e.Wait = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(after); err == nil {
		e.Wait = time.Until(date)
	}
	return e
}

// onWrite is a writer that only counts.
type onWrite func(n int)

func (f onWrite) Write(p []byte) (int, error) {
	f(len(p))
	return len(p), nil
}
