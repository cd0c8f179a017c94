package many

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/lexis/lexis/lib/meta"
)

// mostVariants of a warning are said one by one.
const mostVariants = 4

var measured = regexp.MustCompile(`^([^.]*?)(-?\d+\.\d+)([^.]*)$`)

// ranged rewrites warnings that differ only in their one decimal number, if there are many, to give
// its range over all the populations. They are then alike, and are said once.
func ranged(all []meta.Notes) []meta.Notes {
	type wording struct{ before, after string }
	numbers := map[wording][]string{}
	for _, notes := range all {
		for _, warning := range notes.Warnings {
			if parts := measured.FindStringSubmatch(warning); parts != nil {
				if w := (wording{parts[1], parts[3]}); !slices.Contains(numbers[w], parts[2]) {
					numbers[w] = append(numbers[w], parts[2])
				}
			}
		}
	}
	rewritten := map[string]string{}
	for w, variants := range numbers {
		if len(variants) > mostVariants {
			span := slices.MinFunc(variants, byValue) + " to " + slices.MaxFunc(variants, byValue)
			for _, number := range variants {
				rewritten[w.before+number+w.after] = w.before + span + w.after
			}
		}
	}
	all = slices.Clone(all)
	for i := range all {
		all[i].Warnings = slices.Clone(all[i].Warnings)
		for j, warning := range all[i].Warnings {
			all[i].Warnings[j] = cmp.Or(rewritten[warning], warning)
		}
	}
	return all
}

func byValue(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64) // both are numbers, by the pattern
	y, _ := strconv.ParseFloat(b, 64)
	return cmp.Compare(x, y)
}
