package datasets_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/oldest"
)

func TestTitleholdersAreRealWithoutData(t *testing.T) {
	testenv.StandIns(t)
	s, err := datasets.Titleholders()
	if err != nil {
		t.Fatal(err)
	}
	record := s.Record()
	if s.Deaths() != 69 || s.Notes.Simulated() || s.Notes.Data() == "" || record.Name != "Jeanne Calment" ||
		math.Round(record.EndAge*365.2425) != 44724 {
		t.Errorf("%d deaths from %q, record %+v", s.Deaths(), s.Notes.Data(), record)
	}
}

func TestTitleholdersGiveTheSampleOfKissEtAl(t *testing.T) {
	file, err := os.Open(filepath.Join(testenv.RealData(t), "grg", "kiss2024-triples.csv"))
	if err != nil {
		t.Skip("the data folder lacks the authors' sample:", err)
	}
	defer file.Close()
	theirs := dataframe.ReadCSV(file)
	s, err := datasets.Titleholders()
	if err != nil || theirs.Nrow() != 63 {
		t.Fatal(err, theirs.Nrow())
	}
	reigns := s.In(oldest.Birthdays).Reigns
	for i := range 63 {
		for j, ours := range []float64{reigns[i].End, reigns[i].EndAge, reigns[i+1].StartAge} {
			if want := theirs.Elem(i, j).Float(); math.Abs(ours-want) > 1e-9 {
				t.Errorf("row %d, %s: %v, want %v", i+1, theirs.Names()[j], ours, want)
			}
		}
	}
}
