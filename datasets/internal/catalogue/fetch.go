package catalogue

import (
	"errors"
	"fmt"
	"net/url"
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

// A loader has a stand-in to turn to, so it gives up promptly; "data fetch" has none.
var (
	prompt  = download.Client{Attempts: 3, Backoff: 250 * time.Millisecond, Silence: 5 * time.Second, Limit: 2 * time.Minute}
	patient = download.Client{Attempts: 4, Backoff: 500 * time.Millisecond, Silence: 15 * time.Second, Limit: 10 * time.Minute}
)

// download gets a pinned file, unless it or the mirror failed lately.
func (d *Dataset) download(s store.Store, file File, client download.Client) ([]byte, error) {
	mirror := settings.Mirror()
	address := mirror + (&url.URL{Path: "/" + file.Repo + "/" + file.Commit + "/" + file.Path}).EscapedPath()
	for _, failed := range []string{mirror, address} {
		if err := s.RecentFailure(failed); err != nil {
			return nil, err
		}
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

var noticed sync.Map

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
	jobs = slices.DeleteFunc(jobs, func(j job) bool { return j.dataset.downloaded(s, j.file) })
	cached = total - len(jobs)
	if len(jobs) > 0 && settings.Offline() {
		return downloaded, cached, fmt.Errorf("datasets: nothing can be fetched with --offline or %s; leave it out", settings.OfflineVar)
	}
	s.ForgetFailures()
	var mu sync.Mutex
	failures := make([]error, len(jobs))
	err = parallel.For("Fetching data", len(jobs), func(i int) error {
		d, file := jobs[i].dataset, jobs[i].file
		var content []byte
		if content, failures[i] = d.download(s, file, patient); content == nil {
			return nil
		}
		if err := s.Put(store.Downloads, d.ID, file.Name, content); err != nil {
			return fmt.Errorf("datasets: %s cannot be kept (%w); free some space, or set %s", file.Name, err, settings.CacheVar)
		}
		mu.Lock()
		defer mu.Unlock()
		downloaded++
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
