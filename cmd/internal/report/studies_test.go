package report_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/report"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/reproductions"
	"github.com/lexis/lexis/reproductions/paper"
)

// promised are the output files whose columns users may rely on.
var promised = map[string]string{
	"claims.csv":             "paper,id,claim,published,measured,verdict,data,note,kind,cause",
	"zuo/percentiles.csv":    "country,sex,year,percentile,age",
	"kiss/fit.csv":           "sample,entry_age,b,alpha,k,gamma,loglik",
	"matsukura/slopes.csv":   "sex,cohort,r",
	"mccarthy/cohorts.csv":   "country,sex,cohort,lambda50,delta,gma",
	"pearce/fit.csv":         "model,parameter,estimate,se",
	"synthesis/backtest.csv": "method,set,coverage95,crps",
}

// formulas are the figures that rest on no data. Any other must name its own, or it could not be labelled.
var formulas = []string{"zuo/gompertz", "mccarthy/figure-1"}

func TestEveryStudyOnStandIns(t *testing.T) {
	testenv.StandIns(t)
	settings, out := paper.Settings{Seed: paper.DefaultSeed}, t.TempDir()
	studies, err := report.Run(reproductions.All(), settings)
	if err != nil {
		t.Fatal(err)
	}
	if err := report.Write(out, studies, settings); err != nil {
		t.Fatal(err)
	}
	for file, header := range promised {
		content, _ := os.ReadFile(filepath.Join(out, file))
		if file != "claims.csv" && file != "kiss/fit.csv" { // which name their data row by row, or rest on facts
			header += ",simulated_data"
		}
		if rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll(); err != nil || len(rows) < 2 ||
			strings.Join(rows[0], ",") != header {
			t.Errorf("%s starts %.80q (%v); want the columns %s", file, content, err, header)
		}
	}
	for _, s := range studies {
		// Only embedded facts and formulas can be checked without data.
		for _, c := range s.Claims.Only(paper.Reproduced, paper.Close, paper.Differs) {
			if slices.ContainsFunc([]string{"SIMULATED", "HMD", "WPP"}, func(word string) bool { return strings.Contains(c.Data(), word) }) {
				t.Errorf("%s: claim %s is %s on %s", s.ID, c.ID, c.Verdict(), c.Data())
			}
		}
		for _, f := range s.Figures {
			svg, err := os.ReadFile(filepath.Join(out, s.ID, f.ID+".svg"))
			if err != nil || f.Chart.Notes().Simulated() != strings.Contains(string(svg), "SIMULATED DATA") {
				t.Errorf("%s: figure %s is missing or wrongly labelled (%v)", s.ID, f.ID, err)
			}
			if len(f.Chart.Notes().Sources) == 0 && !slices.Contains(formulas, s.ID+"/"+f.ID) {
				t.Errorf("%s: figure %s names no data", s.ID, f.ID)
			}
		}
		for _, table := range s.Tables {
			if len(table.Frame.Notes.Sources) == 0 {
				t.Errorf("%s: table %s names no data", s.ID, table.ID)
			}
		}
	}
	if err := report.Publish(t.TempDir(), studies); err == nil || !strings.Contains(err.Error(), "simulated") {
		t.Errorf("publishing results from stand-ins gave %v", err)
	}
}
