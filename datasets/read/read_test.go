package read_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/lib/surface"
)

func ExampleFrom() {
	file := strings.NewReader("Invented figures\n\nAlter;Geschlecht;Sterbefälle;Exposure\n80-84;w;1.204;20.778,5\n85+;w;2.310;15.002\n")
	f, err := read.From(file, "counts.csv", nil)
	if err == nil {
		err = f.WriteCSV(os.Stdout)
	}
	fmt.Println(strings.Join(f.Notes.Conventions, "\n"), err)
	// Output:
	// sex,age,age_width,deaths,exposure
	// female,80,5,1204,20778.5
	// female,85,Inf,2310,15002
	// columns are separated by semicolons
	// the header is on line 3
	// columns: "Alter" is age, "Geschlecht" is sex, "Sterbefälle" is deaths
	// sex: "w" is female
	// numbers have a decimal comma
	// read as counts or rates by age, 2 rows <nil>
}

func ExampleSurface() {
	women, err := read.Surface("../../notebooks/samples/counts.csv", &read.Options{Sex: surface.Female})
	fmt.Println(women, women.Deaths(80, 2018), err)
	// Output: Northern region female, years 2018-2019, ages 80-89 722 <nil>
}

func ExamplePeople() {
	people, err := read.People("../../notebooks/samples/people.csv", nil)
	fmt.Printf("%d people, the first dead at %.2f %v\n", people.Len(), people.People[0].Age, err)
	// Output: 24 people, the first dead at 106.53 <nil>
}

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSurface(t *testing.T) {
	s, err := read.Surface(save(t, "age,qx\n80-84,0.5\n85+,1\n"), &read.Options{Year: 2000, Simulated: true})
	if err != nil || math.Abs(s.Rate(80, 2000)-math.Ln2/5) > 1e-15 || !math.IsNaN(s.Rate(85, 2000)) || !s.Notes.Simulated() {
		t.Errorf("got %v, %v", s.Frame(), err)
	}
	for file, want := range map[string]string{
		clean:              "Options.Sex",
		"age,mx\n80,0.1\n": "Options.Year",
		"year,age,deaths,population\n2000,80,1,9\n": "Options.Columns",
	} {
		if _, err := read.Surface(save(t, file), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFileOverTheLimitIsRefusedUnread(t *testing.T) {
	path := save(t, clean)
	if err := os.Truncate(path, 513<<20); err != nil {
		t.Skip(err)
	}
	if _, err := read.File(path, nil); err == nil || !strings.Contains(err.Error(), "512 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestExcelIsLinkedOnlyOnRequest(t *testing.T) {
	packages, err := exec.Command("go", "list", "-deps", ".", "..").Output()
	if err != nil || bytes.Contains(packages, []byte("excelize")) {
		t.Errorf("read or datasets imports excelize, or go list failed: %v", err)
	}
}

func FuzzFrom(f *testing.F) {
	for _, file := range spellings {
		f.Add(file)
	}
	for _, file := range textSamples(f) {
		f.Add(file)
	}
	f.Add("Deaths per 1000\nage,2000,2001\n<1,5,7\n1-4,6,8\n")
	f.Add("id;sex;born;died;ndays;ltrunc\na;F;July 4, 1896;13/7/2000;1;400\nb;M;1522;;;\n")
	f.Fuzz(func(t *testing.T, file string) {
		got, err := read.From(strings.NewReader(file), "fuzz", nil)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "read: ") || !strings.Contains(err.Error(), "fuzz") {
				t.Errorf("the error does not name the file: %v", err)
			}
		} else if err := got.WriteCSV(io.Discard); err != nil || got.Nrow() == 0 {
			t.Errorf("accepted, but it has %d rows and the error %v", got.Nrow(), err)
		}
	})
}

func BenchmarkFrom(b *testing.B) {
	rows := map[string]func(w io.Writer, i int){
		"country,sex,year,age,deaths,exposure": func(w io.Writer, i int) {
			fmt.Fprintf(w, "Region %d,%s,%d,%d,%d,%.2f\n", i/20000, surface.Sexes()[i/10000%2], 1920+i/100%100, i%100,
				i%2000, 1e4+float64(i%9973)/7)
		},
		"id,sex,birth,death": func(w io.Writer, i int) {
			fmt.Fprintf(w, "P%d,%s,%d-%02d-%02d,%d-%02d-%02d\n", i, surface.Sexes()[i%2], 1890+i%20, 1+i%12, 1+i%28,
				1990+i%23, 1+i%11, 1+i%27)
		},
	}
	for header, row := range rows {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", header, n), func(b *testing.B) {
				file := bytes.NewBufferString(header + "\n")
				for i := range n {
					row(file, i)
				}
				for b.Loop() {
					if f, err := read.From(bytes.NewReader(file.Bytes()), "large.csv", nil); f.Nrow() != n {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
