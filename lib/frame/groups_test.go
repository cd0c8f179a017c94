package frame_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

func TestVerbsGiveTheirValuesAndKeepNotes(t *testing.T) {
	f := frame.New(frame.Column("g", []string{"a", "b", "a", "b", "a", "c"}), frame.Column("age", []int{0, 1, 4, 5, 9, 10}),
		frame.Column("age_width", []float64{1, 3, 1, 4, 1, math.Inf(1)}), frame.Column("x", []float64{1, 10, 7, 10, 4, math.NaN()})).
		Noted(meta.From(meta.Source{Name: "test", Simulated: true}))
	g := f.By("g")
	few := frame.New(frame.Column("g", []string{"z", "b"}), frame.Column("x", []int{8, 9}))
	for i, c := range []struct {
		f            frame.Frame
		column, want string
	}{
		{g.Summarise(frame.Count("n")), "n", "[3 2 1]"},
		{g.Summarise(frame.Stat("y", "x", frame.Quantile(0.25))), "y", "[2.5 10 ]"},
		{g.Summarise(frame.Stat("y", "x", frame.SD)), "y", "[3 0 ]"},
		{f.Complete().Summarise("x", frame.Median), "x", "[7]"},
		{f.Derive("w", func(r frame.Row) float64 { return math.Mod(r.Float("age"), 5) }).By().
			Summarise(frame.WeightedMean("y", "x", "w")), "y", "[6]"},
		{g.Transform("y", "x", frame.Lag(1)), "y", "[  1 10 7 ]"},
		{g.Transform("y", "x", frame.Lag(-2)), "y", "[4     ]"},
		{g.Transform("y", "x", frame.Diff(1)), "y", "[  6 0 -3 ]"},
		{g.Transform("x", "x", frame.CumSum), "x", "[1 10 8 20 12 ]"},
		{g.Highest("x"), "age", "[4 1]"},
		{f.By().Lowest("x"), "age", "[0]"},
		{f.Distinct("x"), "x", "[1 10 7 4 ]"},
		{frame.Bind(f, f).Distinct(), "age", "[0 1 4 5 9 10]"},
		{f.Rows(2, 0), "x", "[7 1]"},
		{f.DeriveText("y", func(r frame.Row) string { return r.Text("g") + r.Text("age") }).Head(2), "y", "[a0 b1]"},
		{f.GroupAges(0, 5, 9), "age", "[0 0 0 5 9 9]"},
		{f.GroupAges(0, 5, 9), "age_width", "[5 5 5 4 Inf Inf]"},
		{f.Head(4).GroupAges(0, 4), "age_width", "[4 4 5 5]"},
		{f.Join(few, "g"), "x_2", "[9 9]"},
		{f.JoinLeft(few, "g"), "x_2", "[ 9  9  ]"},
		{f.JoinLeft(few.Head(0), "g"), "x_2", "[     ]"},
		{f.JoinLeft(few, "g").JoinLeft(few, "g"), "x_3", "[ 9  9  ]"},
		{few.JoinFull(f, "g"), "g", "[z b b a a a c]"},
		{few.JoinFull(f, "g"), "x", "[8 9 9    ]"},
		{f.Head(0).By("g").Summarise(frame.Count("n")), "n", "[]"},
	} {
		if got, err := c.f.Strings(c.column); fmt.Sprint(got) != c.want || !c.f.Notes.Simulated() {
			t.Errorf("case %d: got %v, want %s; error %v, notes %v", i, got, c.want, err, c.f.Notes)
		}
	}
}

func TestJoinAgreesWithComparingEveryPair(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		a, b := rapid.SliceOf(rapid.IntRange(0, 5)).Draw(t, "a"), rapid.SliceOf(rapid.IntRange(2, 7)).Draw(t, "b")
		var want []string
		for i, x := range a {
			for j, y := range b {
				if x == y {
					want = append(want, fmt.Sprint(x, i, j))
				}
			}
			if !slices.Contains(b, x) {
				want = append(want, fmt.Sprint(x, i, math.NaN()))
			}
		}
		for j, y := range b {
			if !slices.Contains(a, y) {
				want = append(want, fmt.Sprint(y, math.NaN(), j))
			}
		}
		numbered := func(keys []int, name string) frame.Frame {
			return frame.New(frame.Column("k", keys), frame.Column(name, slices.Repeat([]int{1}, len(keys)))).By().
				Transform(name, name, frame.CumSum)
		}
		got := verify.Must(numbered(a, "i").JoinFull(numbered(b, "j")).DeriveText("row", func(r frame.Row) string {
			return fmt.Sprint(r.Float("k"), r.Float("i")-1, r.Float("j")-1)
		}).Strings("row"))
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

// BenchmarkVerbs shows whether time grows in step with the rows, and with the groups among them.
func BenchmarkVerbs(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		rows := frame.NewBuilder("region", "year", "age", "deaths")
		for i := range n {
			rows.Add(fmt.Sprint("R", i/10_000), 1900+i/100%100, i%100, 1+math.Sin(float64(i)))
		}
		f := rows.Frame()
		for name, verb := range map[string]func() frame.Frame{
			"Summarise": func() frame.Frame {
				return f.By("region", "year").Summarise(frame.Count("n"), frame.Stat("median", "deaths", frame.Median))
			},
			"Transform": func() frame.Frame { return f.By("region", "age").Transform("change", "deaths", frame.Diff(1)) },
			"Distinct":  func() frame.Frame { return f.Distinct() },
			"JoinLeft":  func() frame.Frame { return f.JoinLeft(f, "region", "year", "age") },
			"Sort":      func() frame.Frame { return f.Sort("deaths") },
			"Wider":     func() frame.Frame { return f.Wider("year", "deaths") },
		} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					if err := verb().Err; err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
