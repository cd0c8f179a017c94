// Package report runs papers and writes what they find: files, a web page, and pages for a code host.
package report

import (
	"fmt"
	"path/filepath"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// A Study is a paper that has been run.
type Study struct {
	paper.Paper
	*paper.Result
	drawn []Drawn
}

// Run runs the papers and draws their figures.
func Run(papers []paper.Paper, settings paper.Settings) ([]Study, error) {
	return parallel.Map("Reproducing", papers, func(p paper.Paper) (Study, error) {
		s, err := run(p, settings)
		if err != nil {
			err = fmt.Errorf("%s: %w", p.ID, err)
		}
		return s, err
	})
}

func run(p paper.Paper, settings paper.Settings) (Study, error) {
	result, err := p.Run(settings)
	if err != nil {
		return Study{}, err
	}
	if err := result.Check(); err != nil {
		return Study{}, err
	}
	drawn, err := parallel.Map("", result.Figures, func(f paper.Figure) (Drawn, error) {
		picture, err := f.Chart.PNG()
		if err != nil {
			err = fmt.Errorf("figure %s: %w", f.ID, err)
		}
		return Drawn{f, picture}, err
	})
	return Study{p, result, drawn}, err
}

// Write fills dir with index.html, claims.csv and a folder for each study.
func Write(dir string, studies []Study, settings paper.Settings) error {
	ledgers := make([]frame.Frame, len(studies))
	err := parallel.For("Writing", len(studies), func(i int) error {
		ledgers[i] = studies[i].Claims.Ledger().Tag("paper", studies[i].ID)
		return studies[i].writeFiles(filepath.Join(dir, studies[i].ID))
	})
	if err != nil {
		return err
	}
	// Without its notes the ledger is not marked as simulated throughout: each row names its own data.
	if err := frame.From(frame.Bind(ledgers...).DataFrame).SaveCSV(filepath.Join(dir, "claims.csv")); err != nil {
		return err
	}
	return writeIndex(filepath.Join(dir, "index.html"), studies, settings)
}

func (s Study) writeFiles(dir string) error {
	for _, t := range s.Tables {
		if err := t.Frame.SaveCSV(filepath.Join(dir, t.ID+".csv")); err != nil {
			return err
		}
	}
	err := parallel.For("", len(s.Figures), func(i int) error {
		f := s.Figures[i]
		if err := f.Chart.Save(filepath.Join(dir, f.ID+".svg")); err != nil {
			return err
		}
		return f.Chart.Save(filepath.Join(dir, f.ID+".csv"))
	})
	if err != nil {
		return err
	}
	if err := s.writePictures(dir); err != nil {
		return err
	}
	return s.writeSources(filepath.Join(dir, "SOURCES.csv"))
}

func (s Study) writePictures(dir string) error {
	for _, f := range s.drawn {
		if err := atomicfile.Write(filepath.Join(dir, f.ID+".png"), f.png); err != nil {
			return err
		}
	}
	return nil
}

// writeSources says what the folder's CSV files rest on.
func (s Study) writeSources(path string) error {
	b := frame.NewBuilder("provider", "name", "release", "origin", "simulated")
	for _, source := range s.Notes().Sources {
		b.Add(source.Provider, source.Name, source.Release, source.Origin, source.Simulated)
	}
	return b.Frame().SaveCSV(path)
}
