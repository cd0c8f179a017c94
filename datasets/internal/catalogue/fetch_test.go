package catalogue

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lexis/lexis/datasets/internal/download"
	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/settings"
)

// serve goes online with a loopback mirror and short waits, and counts its requests.
func serve(t *testing.T, handler http.HandlerFunc) *atomic.Int32 {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	t.Setenv(settings.MirrorVar, server.URL)
	t.Setenv(settings.OfflineVar, "")
	usual := []download.Client{prompt, patient}
	prompt.Backoff, patient.Backoff, prompt.Silence = time.Millisecond, time.Millisecond, 1200*time.Millisecond
	t.Cleanup(func() { prompt, patient = usual[0], usual[1] })
	return &requests
}

func wholeFile(w http.ResponseWriter, r *http.Request) {
	if !strings.HasPrefix(r.RequestURI, "/a/b/c/my%20data/") {
		http.NotFound(w, r)
		return
	}
	fmt.Fprint(w, pinnedText)
}

func halfAFile(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Length", fmt.Sprint(len(pinnedText)))
	fmt.Fprint(w, pinnedText[:5])
	_ = http.NewResponseController(w).Flush()
}

func status(code int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(code)
	}
}

func storedFiles(t *testing.T) (paths []string) {
	check(t, filepath.WalkDir(os.Getenv(settings.CacheVar), func(path string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && strings.Contains(filepath.ToSlash(path), "/census/") {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func TestADownloadIsKeptAndCredited(t *testing.T) {
	d, told := census(t), listen(t)
	requests := serve(t, wholeFile)
	for _, name := range []string{"ages.txt", "towns.txt", "ages.txt"} {
		wantFile(t, d, name, "download: "+pinnedText)
	}
	if _, err := d.Find("people.txt"); !errors.Is(err, ErrAbsent) || requests.Load() != 2 {
		t.Errorf("%d requests; the unpinned file gives %v", requests.Load(), err)
	}
	if len(*told) != 2 || !strings.Contains((*told)[0], "at most 1 MB (2 files)") || !strings.Contains((*told)[1], "Cite: ONS (2015)\nRegister.") {
		t.Errorf("the user was told %q", *told)
	}
	t.Setenv(settings.OfflineVar, "1")
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
}

func TestBadServers(t *testing.T) {
	for name, c := range map[string]struct {
		handler  http.HandlerFunc
		cause    string
		attempts int32
		host     bool // whether other files are given up too
	}{
		"truncated":   {halfAFile, "broke off after 5 bytes", 3, false},
		"wrong bytes": {func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.ToUpper(pinnedText)) }, "SHA-256", 1, false},
		"endless": {func(w http.ResponseWriter, r *http.Request) {
			for r.Context().Err() == nil {
				fmt.Fprint(w, pinnedText)
			}
		}, "SHA-256", 1, false},
		"404":           {http.NotFound, "404", 1, false},
		"429":           {status(429, ""), "429", 3, true},
		"429 for hours": {status(429, "7200"), "429", 1, true},
		"503":           {status(503, ""), "503", 3, true},
		"silent":        {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, "did not answer", 1, true},
		"stalled":       {func(w http.ResponseWriter, r *http.Request) { halfAFile(w, r); <-r.Context().Done() }, "stalled", 1, true},
	} {
		t.Run(name, func(t *testing.T) {
			d, requests := census(t), serve(t, c.handler)
			for range 2 {
				_, err := d.Find("ages.txt")
				if wantError(t, err, c.cause); !errors.Is(err, ErrAbsent) || requests.Load() != c.attempts {
					t.Fatalf("%v after %d requests", err, requests.Load())
				}
			}
			if _, err := d.Find("towns.txt"); err == nil || (requests.Load() == c.attempts) != c.host {
				t.Errorf("another file gives %v after %d requests", err, requests.Load())
			}
			if kept := storedFiles(t); len(kept) > 0 {
				t.Errorf("the cache has %v", kept)
			}
		})
	}
}

func TestAPassingFaultIsRetried(t *testing.T) {
	var calls atomic.Int32
	d := census(t)
	serve(t, func(w http.ResponseWriter, r *http.Request) {
		[]http.HandlerFunc{status(429, "1"), halfAFile, wholeFile}[calls.Add(1)-1](w, r)
	})
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
}

func TestAFileThatManyWantIsFetchedOnce(t *testing.T) {
	for name, cache := range map[string]string{"kept": t.TempDir(), "not kept": write(t, t.TempDir(), "file", "")} {
		d := census(t)
		t.Setenv(settings.CacheVar, cache)
		requests := serve(t, func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(50 * time.Millisecond)
			wholeFile(w, r)
		})
		var studies sync.WaitGroup
		for range 8 {
			studies.Go(func() {
				if _, err := load(d, "ages.txt"); err != nil {
					t.Error(err)
				}
			})
		}
		if studies.Wait(); requests.Load() != 1 {
			t.Errorf("%s: %d requests", name, requests.Load())
		}
	}
}

func TestARetryAfterIsWaitedOutInView(t *testing.T) {
	d, told := census(t), listen(t)
	opens := time.Now().Add(2 * time.Second) // longer than a silent host is given
	requests := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if time.Now().Before(opens) {
			status(429, "2")(w, r)
		} else {
			wholeFile(w, r)
		}
	})
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	if requests.Load() != 2 || !strings.Contains(fmt.Sprint(*told), "wait of 2s") {
		t.Errorf("%d requests; the user was told %q", requests.Load(), *told)
	}
}

func TestAFailureIsForgottenAfterAWhileOrOnFetch(t *testing.T) {
	var up atomic.Bool
	d := census(t)
	serve(t, func(w http.ResponseWriter, r *http.Request) {
		if !up.Load() {
			panic(http.ErrAbortHandler)
		}
		wholeFile(w, r)
	})
	_, err := d.Find("ages.txt")
	wantError(t, err, "cannot be reached")
	up.Store(true)
	_, err = d.Find("ages.txt")
	wantError(t, err, "cannot be reached")
	marks, _ := filepath.Glob(filepath.Join(os.Getenv(settings.CacheVar), "data/downloads/.failures/*"))
	check(t, os.Chtimes(marks[0], time.Time{}, time.Now().Add(-11*time.Minute)))
	wantFile(t, d, "ages.txt", "download: "+pinnedText)

	openStore(t).RecordFailure(settings.Mirror(), errors.New("down"))
	if downloaded, cached, err := Fetch([]*Dataset{d}); downloaded != 1 || cached != 1 || err != nil {
		t.Errorf("Fetch gives %d, %d, %v", downloaded, cached, err)
	}
}

func TestFetchGoesOnPastAFailure(t *testing.T) {
	d := census(t)
	_, _, err := Fetch([]*Dataset{d})
	wantError(t, err, "--offline")
	serve(t, wholeFile)
	_, _, err = Fetch([]*Dataset{d}, "cencus")
	wantError(t, err, "choose from census")
	d.Files[0].Path = "moved"
	downloaded, _, err := Fetch([]*Dataset{d}, "Census")
	if wantError(t, err, "ages.txt: 127.0.0.1"); downloaded != 1 {
		t.Errorf("%d downloaded", downloaded)
	}
}

func TestADamagedDownloadIsReplaced(t *testing.T) {
	d, told := census(t), listen(t)
	requests := serve(t, wholeFile)
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	check(t, os.WriteFile(storedFiles(t)[0], []byte(strings.ToUpper(pinnedText)), 0o644))
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	if requests.Load() != 2 || !strings.Contains(fmt.Sprint(*told), "damaged") {
		t.Errorf("%d requests; the user was told %q", requests.Load(), *told)
	}
}

// A cache that is a file fails every write, as a full disk does.
func TestACacheThatCannotBeWritten(t *testing.T) {
	d := census(t)
	t.Setenv(settings.CacheVar, write(t, t.TempDir(), "file", ""))
	serve(t, wholeFile)
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	_, _, err := Fetch([]*Dataset{d})
	wantError(t, err, "free some space")

	requests := serve(t, status(429, "7200"))
	for range 2 {
		if _, err := d.Find("ages.txt"); !errors.Is(err, ErrAbsent) || requests.Load() != 1 {
			t.Errorf("%v after %d requests", err, requests.Load())
		}
	}
}

func TestWhatAKilledWriterLeftIsIgnoredAndSwept(t *testing.T) {
	d := census(t)
	path := openStore(t).Path(store.Downloads, d.ID, "ages.txt", d.Files[0].SHA256)
	partial := write(t, filepath.Dir(path), "."+filepath.Base(path)+".1.partial", pinnedText[:5])
	check(t, os.Chtimes(partial, time.Time{}, time.Now().Add(-2*time.Hour)))
	serve(t, wholeFile)
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	if kept := storedFiles(t); len(kept) != 1 {
		t.Errorf("the cache has %v", kept)
	}
}

const childCache = "LEXIS_TEST_CHILD_CACHE"

// inAnotherProcess reruns the current test, which is to load a file as a notebook cell would.
func inAnotherProcess(t *testing.T, env ...string) {
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(append(os.Environ(), childCache+"="+os.Getenv(settings.CacheVar)), env...)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func loadedAsChild(t *testing.T, d *Dataset) bool {
	cache := os.Getenv(childCache)
	if cache != "" {
		t.Setenv(settings.CacheVar, cache)
		t.Setenv(settings.OfflineVar, "")
		wantFile(t, d, "ages.txt", "download: "+pinnedText)
	}
	return cache != ""
}

func TestTwoProcessesFetchAtOnce(t *testing.T) {
	d := census(t)
	if loadedAsChild(t, d) {
		return
	}
	var arrived atomic.Int32
	both := make(chan struct{})
	serve(t, func(w http.ResponseWriter, r *http.Request) {
		if arrived.Add(1) == 2 {
			close(both)
		}
		select {
		case <-both:
			wholeFile(w, r)
		case <-r.Context().Done():
		}
	})
	var cells sync.WaitGroup
	for range 2 {
		cells.Go(func() { inAnotherProcess(t) })
	}
	cells.Wait()
	t.Setenv(settings.OfflineVar, "1")
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	if kept := storedFiles(t); len(kept) != 1 {
		t.Errorf("the cache has %v", kept)
	}
}

// Go reads the proxy settings once in a process and never proxies loopback, so the mirror is the
// test's own server under the address 0.0.0.0.
func TestTheProxyIsUsed(t *testing.T) {
	if loadedAsChild(t, census(t)) {
		return
	}
	requests := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.IsAbs() { // as only a proxy is asked
			fmt.Fprint(w, pinnedText)
		}
	})
	proxy := settings.Mirror()
	mirror := strings.Replace(proxy, "127.0.0.1", "0.0.0.0", 1)
	inAnotherProcess(t, "HTTP_PROXY="+proxy, "http_proxy="+proxy, "NO_PROXY=", "no_proxy=", settings.MirrorVar+"="+mirror)
	if requests.Load() != 1 {
		t.Errorf("the proxy saw %d requests", requests.Load())
	}
}
