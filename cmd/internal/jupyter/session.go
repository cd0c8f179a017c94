package jupyter

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

//go:embed bridge.py
var bridge string

// A Session is a running kernel, spoken to in Jupyter's protocol.
type Session struct {
	requests io.WriteCloser
	messages chan Message // closed when the kernel has gone
	log      strings.Builder
}

// A Message is one message from the kernel.
type Message struct {
	Type    string          `json:"type"`
	Content json.RawMessage `json:"content"`
}

// Start starts a kernel in dir, and waits until it answers. The caller must Close it.
// env holds further variables, as NAME=VALUE.
func (l *Lab) Start(ctx context.Context, dir string, env ...string) (*Session, error) {
	s := &Session{messages: make(chan Message)}
	cmd := exec.Command(l.python, "-I", "-c", sweep+bridge, notebook.KernelName)
	cmd.Dir = dir
	detach(cmd)
	cmd.Env = append(l.environ(), env...)
	cmd.Stderr = &s.log
	cmd.WaitDelay = time.Second
	var err error
	if s.requests, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		defer close(s.messages)
		for decoder := json.NewDecoder(stdout); ; {
			var m Message
			if decoder.Decode(&m) != nil {
				break
			}
			s.messages <- m
		}
		_ = cmd.Wait() // the log says more than the status
	}()
	if _, err := s.Ask(ctx, "kernel_info_request", json.RawMessage("{}")); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close shuts the kernel down and waits for it.
func (s *Session) Close() {
	_ = s.requests.Close() // fails only if the kernel has gone already
	for range s.messages {
	}
}

// Ask sends a request, such as a "complete_request", and returns the content of its reply.
func (s *Session) Ask(ctx context.Context, request string, content json.RawMessage) (json.RawMessage, error) {
	return s.exchange(ctx, Message{request, content}, func(Message) error { return nil })
}

// exchange sends a request, passes what it broadcasts to receive, and returns its reply once the
// kernel is idle.
func (s *Session) exchange(ctx context.Context, request Message, receive func(Message) error) (json.RawMessage, error) {
	_ = json.NewEncoder(s.requests).Encode(request) // fails only if the kernel has gone, and then messages closes
	var reply json.RawMessage
	for idle := false; !idle || reply == nil; {
		select {
		case <-ctx.Done():
			return nil, errInterrupted
		case m, ok := <-s.messages:
			switch {
			case !ok:
				return nil, unlessInterrupted(ctx, fmt.Errorf("the kernel died:\n%s", lastLines(s.log.String())))
			case m.Type == "status":
				idle = strings.Contains(string(m.Content), `"idle"`)
			case strings.HasSuffix(m.Type, "_reply"):
				reply = m.Content
			default:
				if err := receive(m); err != nil {
					return nil, err
				}
			}
		}
	}
	return reply, nil
}
