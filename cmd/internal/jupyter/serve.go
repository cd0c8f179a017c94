package jupyter

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

//go:embed sweep.py
var sweep string

//go:embed serve.py
var server string

const (
	loopback    = "127.0.0.1"
	defaultPort = 8888
)

// ServeOptions are the choices of Serve.
type ServeOptions struct {
	Port      int // 0 is the first free port from 8888
	NoBrowser bool
	// Ready is called with the lab's address, token included, once it answers.
	Ready func(address string)
}

// Serve runs JupyterLab on loopback, opened at the first notebook, until ctx ends or the user shuts it down.
func (l *Lab) Serve(ctx context.Context, options ServeOptions) error {
	port, retries := defaultPort, 100
	if options.Port != 0 {
		port, retries = options.Port, 0
		listener, err := net.Listen("tcp", net.JoinHostPort(loopback, strconv.Itoa(port)))
		if err != nil {
			return fmt.Errorf("port %d cannot be used (%w); choose another --port, or leave it out", port, err)
		}
		if err := listener.Close(); err != nil {
			return err
		}
	}
	page := firstPage(l.kernel.root)
	cmd := exec.CommandContext(ctx, l.python, "-I", "-c", sweep+server,
		"--ServerApp.ip="+loopback,
		"--ServerApp.port="+strconv.Itoa(port),
		"--ServerApp.port_retries="+strconv.Itoa(retries),
		"--ServerApp.root_dir="+l.kernel.root,
		"--ServerApp.allow_root=True", // as in a container
		"--LabApp.default_url="+page,
		"--LabApp.open_browser="+strconv.FormatBool(!options.NoBrowser),
		"--LabApp.extension_manager=readonly",
		"--KernelSpecManager.allowed_kernelspecs="+notebook.KernelName,
		"--MappingKernelManager.kernel_manager_class=__main__.IdleAfterRestart",
		"--MappingKernelManager.default_kernel_name="+notebook.KernelName)
	cmd.Env = l.environ()
	detach(cmd)
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	cmd.Cancel = lifeline.Close // it then stops its kernels, and exits
	cmd.WaitDelay = time.Minute

	// The log holds the token, so only the user may read it.
	log, err := os.OpenFile(filepath.Join(l.home, "jupyterlab.log"), os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return unlessInterrupted(ctx, err)
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()

	poll := time.NewTicker(100 * time.Millisecond)
	defer poll.Stop()
	for {
		select {
		case <-poll.C:
			if address, ok := l.address(cmd.Process.Pid, page); ok {
				poll.Stop()
				options.Ready(address)
			}
		case err := <-exited:
			if err == nil || ctx.Err() != nil {
				return nil
			}
			text, _ := os.ReadFile(log.Name())
			return fmt.Errorf("JupyterLab stopped: %w\n%s\nIts log is %s. To install it afresh, delete %s",
				err, lastLines(string(text)), log.Name(), filepath.Dir(filepath.Dir(l.python)))
		}
	}
}

// firstPage is the URL path of the first notebook in name order.
func firstPage(root string) string {
	files, err := notebook.In(filepath.Join(root, "notebooks"))
	if err != nil || len(files) == 0 {
		return "/lab"
	}
	return "/lab/tree/notebooks/" + url.PathEscape(filepath.Base(files[0]))
}

// address is the URL of page on the server with the given process ID, if it is listening yet.
func (l *Lab) address(pid int, page string) (string, bool) {
	data, err := os.ReadFile(filepath.Join(l.home, "runtime", fmt.Sprintf("jpserver-%d.json", pid)))
	var running struct {
		Port       int
		URL, Token string
	}
	if err != nil || json.Unmarshal(data, &running) != nil {
		return "", false
	}
	conn, err := net.Dial("tcp", net.JoinHostPort(loopback, strconv.Itoa(running.Port)))
	if err != nil {
		return "", false
	}
	defer conn.Close()
	return strings.TrimSuffix(running.URL, "/") + page + "?token=" + running.Token, true
}
