package datasets

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/lexis/lexis/datasets/internal/catalogue"
)

func TestTheREADMEGivesTheSizeOfTheDownloads(t *testing.T) {
	var megabytes float64
	for _, d := range catalogue.Datasets() {
		for _, f := range d.Files {
			if f.SHA256 != "" && f.Bytes == 0 {
				t.Errorf("%s is pinned without its size", f.Name)
			}
			megabytes += float64(f.Bytes) / 1e6
		}
	}
	readme, err := os.ReadFile("../README.md")
	if err != nil {
		t.Skip("a lab has no README")
	}
	var stated float64
	if match := regexp.MustCompile(`about (\d+) MB in all`).FindSubmatch(readme); match != nil {
		stated, _ = strconv.ParseFloat(string(match[1]), 64)
	}
	if math.Abs(stated-megabytes) > 0.05*megabytes {
		t.Errorf("the README should say \"about %.0f MB in all\", and says %.0f", megabytes, stated)
	}
}
