package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

// codeKey is what the spellings of a code share. 1.0 is 1, but -1 is not.
func codeKey(text string) string {
	key := table.Key(strings.TrimSuffix(text, ".0"))
	if strings.HasPrefix(text, "-") {
		return "-" + key
	}
	return key
}

func (j *job) sexOf(text string) (surface.Sex, bool) {
	if sex, ok := j.sexCodes[codeKey(text)]; ok {
		return sex, true
	}
	return vocabulary.Sex(text)
}

// sexes reads a column as female, male, total or, if unknown, nothing.
func (j *job) sexes(t *table.Table, column int) (coded[string], error) {
	var recoded []string
	males := map[string]bool{}
	sexes, err := decode(t, column, func(cell string, i int) (string, error) {
		sex, ok := j.sexOf(cell)
		if sex == surface.Male {
			males[table.Key(cell)] = true
		}
		switch {
		case table.Missing(cell):
			return "", nil
		case !ok, males["h"] && males["m"] && len(j.sexCodes) == 0:
			return "", t.Errorf(i, column, "could stand for either sex; say what the codes mean with --sex-codes "+
				"(Options.SexCodes), as in --sex-codes 1=male,2=female")
		case table.Key(cell) != string(sex):
			recoded = append(recoded, fmt.Sprintf("%s is %s", table.Quote(cell), cmp.Or(sex, "unknown")))
		}
		return string(sex), nil
	})
	if recoded != nil {
		t.Notes = t.Notes.State("sex: %s", strings.Join(recoded[:min(len(recoded), 8)], ", "))
	}
	return sexes, err
}

// pairInitials settles M by the letter beside it. With K or Ž it is male in every language, and with H, N or V
// it may not be.
func (j *job) pairInitials(t *table.Table, labels []string) error {
	if len(j.SexCodes) > 0 || !slices.Contains(labels, "M") || slices.Contains(labels, "F") || slices.Contains(labels, "W") {
		return nil
	}
	for _, other := range labels {
		switch _, chosen := j.chosen(other); {
		case chosen:
		case other == "K", other == "Ž":
			j.sexCodes[codeKey(other)] = surface.Female
			delete(j.labels, other)
		case other == "H", other == "N", other == "V":
			return fmt.Errorf("%s: beside %s, M could stand for either sex; say what the two mean with --sex-codes (Options.SexCodes), "+
				"as M=male,%[2]s=female if M is for men, and otherwise as %[2]s=male,M=female", t.Name, other)
		}
	}
	return nil
}
