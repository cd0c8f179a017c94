package paper_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/reproductions/paper"
)

func ledger() paper.Claims {
	number := func(id string, measured float64) paper.Claim { return paper.Number(id, "", "1.0", measured).Analytic() }
	return paper.Claims{
		number("same", 1).DueTo(paper.InData, "a later release"),
		number("high", 2).DueTo(paper.InData, "a later release"),
		number("higher", 3).DueTo(paper.InData, "a later release"),
		number("odd", 4),
		number("sum", 5).As(paper.Consistency).DueTo(paper.InPaper, "a misprint"),
		paper.Missing("absent", "", "1", "no records"),
	}
}

func TestOneCauseCountsOnce(t *testing.T) {
	if got := ledger().Results().Differences(); len(got) != 2 || len(got[0]) != 2 || got[1][0].ID != "odd" {
		t.Errorf("the differences are %v", got)
	}
	f := ledger().Ledger()
	if got := verify.Must(f.Strings("cause")); !slices.Equal(got, []string{"", "data", "data", "unexplained", "paper", ""}) {
		t.Errorf("the causes are %q", got)
	}
	if got := f.Where("kind", "result").Nrow(); got != 5 {
		t.Errorf("%d claims are results", got)
	}
}

func TestTheConclusionFollowsItsClaims(t *testing.T) {
	for claims, want := range map[string]string{
		"same": "It holds:", "same high": "It holds in part:", "high odd": "It does not hold:",
		"absent": "It is not checked", "same absent": "It holds, as far as",
	} {
		r := paper.Result{Claims: ledger(), Conclusion: paper.Conclusion{Claims: strings.Fields(claims)}}
		if err := r.Check(); err != nil || !strings.HasPrefix(r.Verdict(), want) {
			t.Errorf("on %s: %q (%v)", claims, r.Verdict(), err)
		}
	}
	if r := (paper.Result{Claims: ledger(), Conclusion: paper.Conclusion{Claims: []string{"sum"}}}); r.Check() == nil {
		t.Error("a conclusion may rest on a check of consistency")
	}
}
