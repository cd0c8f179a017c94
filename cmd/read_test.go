package cmd

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
)

func TestReadAsksThenObeys(t *testing.T) {
	testenv.StandIns(t)
	path := filepath.Join(t.TempDir(), "people.csv")
	if err := os.WriteFile(path, []byte("Sex;Syntynyt;Died\n2;1/3/1904;1/3/2008\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"read", path}
	for _, flag := range [][]string{{"--column", "Syntynyt=birth"}, {"--date-order", "dmy"}, {"--sex-codes", "1=male,2=female"}} {
		var out, log strings.Builder
		if Main(nil, args, &out, &log) == 0 || out.Len() > 0 || !strings.Contains(log.String(), flag[0]) {
			t.Fatalf("%v: printed %q and %q, want a request for %s", args, &out, &log, flag[0])
		}
		args = append(args, flag...)
	}
	var out, log strings.Builder
	if Main(nil, args, &out, &log) != 0 || out.String() != "sex,birth,death,age\nfemale,1904-03-01,2008-03-01,104\n" ||
		!strings.Contains(log.String(), "dates have the day first") {
		t.Errorf("printed %q and %q", &out, &log)
	}
}
