package paper_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/reproductions/paper"
)

var observed = meta.From(meta.Source{Name: "counts"})

func TestVerdicts(t *testing.T) {
	number := func(published string, measured float64) paper.Claim {
		return paper.Number("id", "text", published, measured).On(observed)
	}
	for i, c := range []struct {
		claim   paper.Claim
		verdict paper.Verdict
		note    string
	}{
		{number("8.7%", 8.651), paper.Reproduced, ""},
		{number("8.7%", 8.649), paper.Differs, "Unexplained"},
		{number("−0.50", -0.506).Because("a cause"), paper.Differs, "A cause."},
		{number("2.1e-5", 2.14e-5), paper.Reproduced, ""},
		{number("about 58,000", 58400), paper.Differs, ""},
		{number("about 58,000", 58400).RoundedTo(1000), paper.Reproduced, ""},
		{number("0.130", 0.134).MonteCarlo(0.002), paper.Reproduced, "Monte Carlo"},
		{number("0.130", 0.135).MonteCarlo(0.002), paper.Differs, ""},
		{number("10", 11).Within(1, "a newer release"), paper.Close, "a newer release"},
		{number("10", 11.1).Within(1, "a newer release"), paper.Differs, ""},
		{number("10", math.NaN()).Within(1, "a newer release"), paper.Differs, ""},
		{number("10", 10).On(meta.From(meta.Source{Simulated: true})), paper.NotChecked, "SIMULATED"},
		{paper.Statement("id", "text", "rises", "falls", false).On(observed), paper.Differs, ""},
		{paper.Missing("id", "text", "78", "we lack the records"), paper.NotChecked, "lack"},
	} {
		if c.claim.Verdict() != c.verdict || !strings.Contains(c.claim.Note(), c.note) {
			t.Errorf("claim %d is %q, noting %q", i, c.claim.Verdict(), c.claim.Note())
		}
	}
}

func TestMalformedClaims(t *testing.T) {
	good := paper.Number("id", "text", "1", 1).On(observed)
	for want, claims := range map[string]paper.Claims{
		"exactly one number": {paper.Number("id", "text", "1 to 2", 1).On(observed)},
		"names no data":      {paper.Number("id", "text", "1", 1)},
		"needs its reason":   {good.Within(1, "")},
		"unique":             {good, good},
	} {
		if err := (&paper.Result{Claims: claims}).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
