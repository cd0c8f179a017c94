package catalogue

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lexis/lexis/datasets/internal/download"
	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

// A loader has a stand-in to turn to, so it gives up promptly on a silent host; "data fetch" has none.
var (
	prompt = download.Client{Attempts: 3, Backoff: 250 * time.Millisecond, Silence: 5 * time.Second,
		Limit: 2 * time.Minute, Patience: 5 * time.Minute}
	patient = download.Client{Attempts: 4, Backoff: 500 * time.Millisecond, Silence: 15 * time.Second,
		Limit: 10 * time.Minute, Patience: time.Hour}
)

// A turn is held by whoever is getting a file, so that the others wait for that copy.
type turn struct {
	sync.Mutex
	unkept []byte // the file, if the cache could not take it
}

var turns sync.Map // by mirror and path

// obtain downloads and keeps a pinned file, unless another goroutine just has; fetched says which.
// An error that comes with a copy is why the cache could not keep it.
func (d *Dataset) obtain(s store.Store, file File, client download.Client) (c *Copy, fetched bool, err error) {
	c = d.pinnedCopy(s, file)
	entry, _ := turns.LoadOrStore(settings.Mirror()+c.path, &turn{})
	t, _ := entry.(*turn)
	t.Lock()
	defer t.Unlock()
	if kept := d.downloaded(s, file); kept != nil {
		return kept, false, nil
	}
	if c.content, fetched = t.unkept, t.unkept == nil; fetched {
		if c.content, err = d.download(s, file, client); err != nil {
			return nil, false, err
		}
	}
	if err = s.Put(store.Downloads, d.ID, file.Name, file.SHA256, c.content); err != nil {
		t.unkept = c.content
	}
	return c, fetched, err
}

// download gets a pinned file, unless it or the mirror failed lately.
func (d *Dataset) download(s store.Store, file File, client download.Client) ([]byte, error) {
	mirror := settings.Mirror()
	address := mirror + (&url.URL{Path: "/" + file.Repo + "/" + file.Commit + "/" + file.Path}).EscapedPath()
	for _, failed := range []string{mirror, address} {
		if err := s.RecentFailure(failed); err != nil {
			return nil, err
		}
	}
	if client == prompt {
		d.announce(s)
	}
	content, err := client.Get(download.Request{URL: address, Label: file.Name, SHA256: file.SHA256, Bytes: file.Bytes})
	if failure, ok := errors.AsType[*download.Error](err); ok {
		what := file.Name
		if failure.Host {
			address, what = mirror, "Data"
		}
		s.RecordFailure(address, err)
		if client == prompt {
			noticeOnce(fmt.Sprintf("%s could not be downloaded: %v. "+
				"Lexis will try again in ten minutes, or on 'lexis data fetch'.", what, err))
		}
		return nil, err
	}
	noticeOnce(strings.TrimSpace(fmt.Sprintf("Downloading public copies of files of the %s (%s).\nCite: %s\n%s",
		d.Title, d.Licence, d.Citation, d.Advice)))
	return content, nil
}

var (
	noticed    sync.Map
	announcing sync.Mutex // no download starts before the announcement is out
)

// announce says, before a process's first download, how much there can be. What the work will ask
// for is not known yet, so this is all that is pinned and not at hand.
func (d *Dataset) announce(s store.Store) {
	announcing.Lock()
	defer announcing.Unlock()
	if _, done := noticed.LoadOrStore(&announcing, true); done {
		return
	}
	datasets := Datasets()
	if !slices.Contains(datasets, d) {
		datasets = append(datasets, d)
	}
	jobs, _ := pinnedFiles(datasets, nil)
	jobs = slices.DeleteFunc(jobs, func(j job) bool {
		folder, _ := j.dataset.inFolder()
		_, err := os.Stat(j.dataset.pinnedCopy(s, j.file).path)
		return err == nil || len(folder[j.file.Name])+len(s.Releases(j.dataset.ID, j.file.Name)) > 0
	})
	progress.Notice("Data are downloaded when first needed, and kept: at most " + amount(jobs) + " in all. --offline forbids this.")
}

// amount is the size and number of the files.
func amount(jobs []job) string {
	var bytes int64
	for _, j := range jobs {
		bytes += j.file.Bytes
	}
	files := "files"
	if len(jobs) == 1 {
		files = "file"
	}
	return fmt.Sprintf("%.0f MB (%d %s)", math.Ceil(float64(bytes)/1e6), len(jobs), files)
}

func noticeOnce(message string) {
	if _, done := noticed.LoadOrStore(message, true); !done {
		progress.Notice(message)
	}
}

// Fetch downloads the pinned files that the cache lacks: of the named data sets or parts, or of all.
// It goes on past a file that fails, and reports every failure at the end.
func Fetch(datasets []*Dataset, wanted ...string) (downloaded, cached int, err error) {
	jobs, err := pinnedFiles(datasets, wanted)
	if err != nil {
		return 0, 0, err
	}
	s, err := store.Open()
	if err != nil {
		return 0, 0, fmt.Errorf("datasets: %w", err)
	}
	total := len(jobs)
	jobs = slices.DeleteFunc(jobs, func(j job) bool { return j.dataset.downloaded(s, j.file) != nil })
	cached = total - len(jobs)
	if len(jobs) > 0 && settings.Offline() {
		return downloaded, cached, fmt.Errorf("datasets: nothing can be fetched with --offline or %s; leave it out", settings.OfflineVar)
	}
	if len(jobs) > 0 {
		progress.Notice("Downloading " + amount(jobs) + ".")
	}
	s.ForgetFailures()
	var mu sync.Mutex
	failures := make([]error, len(jobs))
	err = parallel.For("Fetching data", len(jobs), func(i int) error {
		d, file := jobs[i].dataset, jobs[i].file
		c, fetched, err := d.obtain(s, file, patient)
		if c == nil {
			failures[i] = err
			return nil
		} else if err != nil {
			return fmt.Errorf("datasets: %s cannot be kept (%w); free some space, or set %s", file.Name, err, settings.CacheVar)
		}
		mu.Lock()
		defer mu.Unlock()
		if fetched {
			downloaded++
		} else {
			cached++
		}
		return nil
	})
	if err != nil {
		return downloaded, cached, err
	}
	return downloaded, cached, summarise(jobs, failures)
}

type job struct {
	dataset *Dataset
	file    File
}

func pinnedFiles(datasets []*Dataset, wanted []string) ([]job, error) {
	var jobs []job
	var choices []string
	for _, d := range datasets {
		for _, f := range d.Files {
			if f.SHA256 == "" {
				continue
			}
			for _, choice := range []string{d.ID, d.group(f.Name)} {
				if choice != "" && !slices.Contains(choices, choice) {
					choices = append(choices, choice)
				}
			}
			if len(wanted) == 0 || containsFold(wanted, d.ID) || containsFold(wanted, d.group(f.Name)) {
				jobs = append(jobs, job{d, f})
			}
		}
	}
	for _, w := range wanted {
		if !containsFold(choices, w) {
			return nil, fmt.Errorf("datasets: nothing called %q can be downloaded; choose from %s", w, strings.Join(choices, ", "))
		}
	}
	return jobs, nil
}

func containsFold(list []string, text string) bool {
	return slices.ContainsFunc(list, func(s string) bool { return strings.EqualFold(s, text) })
}

// summarise names the files that failed, gathered by cause.
func summarise(jobs []job, failures []error) error {
	var causes, lines []string
	files := map[string][]string{}
	for i, err := range failures {
		if err == nil {
			continue
		}
		if files[err.Error()] == nil {
			causes = append(causes, err.Error())
		}
		files[err.Error()] = append(files[err.Error()], jobs[i].file.Name)
	}
	if len(causes) == 0 {
		return nil
	}
	for _, cause := range causes {
		names := files[cause]
		if len(names) > 3 {
			names = append(names[:2], fmt.Sprintf("%d more", len(names)-2))
		}
		lines = append(lines, strings.Join(names, ", ")+": "+cause)
	}
	return fmt.Errorf("datasets: some files were not downloaded; "+
		"check the network, HTTPS_PROXY and %s, or use 'lexis data import'\n  %s",
		settings.MirrorVar, strings.Join(lines, "\n  "))
}
