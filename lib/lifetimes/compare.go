package lifetimes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// A Test is a likelihood-ratio test on N lifetimes.
type Test struct {
	infer.Test
	N int
}

// BIC is DF·ln N less the statistic: positive where the evidence favours the null model (Raftery 1995).
func (t Test) BIC() float64 { return float64(t.DF)*math.Log(float64(t.N)) - t.Statistic }

// Frame has one row, with the columns n, statistic, df, p and bic.
func (t Test) Frame() frame.Frame {
	return t.Test.Frame().Tag("n", t.N).With(frame.Column("bic", []float64{t.BIC()}))
}

// Against tests m against a fuller model that contains it, fitted to the same records.
func (m *Model) Against(full *Model, opts *infer.TestOptions) (Test, error) {
	if full == nil || full.Threshold != m.Threshold {
		return Test{}, errors.New("lifetimes: a test needs two models with the same threshold")
	}
	t, err := infer.LikelihoodRatio(m.Fit, full.Fit, opts)
	return Test{t, m.N}, err
}

// Groups are one law fitted to each group of people. The embedded test is of no difference between them.
type Groups struct {
	Test
	Column string
	Levels []string // sorted
	Models []*Model // one for each level
	Pooled *Model
}

// FitGroups fits a family to each level of a column, such as "sex", "country" or a trait, and to all together.
func FitGroups(records Records, family law.Family, column string, opts *Options) (*Groups, error) {
	pooled, err := Fit(records, family, opts)
	if err != nil {
		return nil, err
	}
	records = records.Above(pooled.Threshold)
	g := &Groups{Column: column, Pooled: pooled}
	if g.Levels, err = records.Levels(column); err != nil {
		return nil, err
	}
	if len(g.Levels) < 2 || g.Levels[0] == "" {
		return nil, fmt.Errorf("lifetimes: beyond age %g the column %s holds %q; a comparison needs two groups "+
			"or more, and everyone in one of them", pooled.Threshold, column, g.Levels)
	}
	gain, df, notes := -pooled.LogLik, -pooled.Free, pooled.Notes
	for _, level := range g.Levels {
		m, err := fitGroup(records.Where(column, level), family, pooled)
		if err != nil {
			return nil, fmt.Errorf("%w (in the group %s; merge it with another, or leave it out)", err, level)
		}
		g.Models, gain, df = append(g.Models, m), gain+m.LogLik, df+m.Free
		notes = notes.With(m.Notes.Beyond(pooled.Notes).About(meta.Key{Columns: []string{column}, Values: []string{level}}))
	}
	g.Test = Test{infer.ChiSquared(max(2*gain, 0), df), pooled.N}
	g.Notes = notes
	return g, nil
}

// fitGroup fits part of the pooled records from the same threshold, so that the likelihoods compare.
func fitGroup(part Records, family law.Family, pooled *Model) (*Model, error) {
	s, err := newSample(part, pooled.Threshold)
	if err != nil {
		return nil, err
	}
	return s.fit(family, pooled.level, nil)
}

// Parameters stacks the parameters of every group, under the grouping column and n.
func (g *Groups) Parameters() frame.Frame {
	var frames []frame.Frame
	for i, m := range g.Models {
		frames = append(frames, m.Parameters().Tag("n", m.N).Tag(g.Column, g.Levels[i]))
	}
	f := frame.Bind(frames...)
	f.Notes = g.Notes
	return f
}

// Compare fits several families to the same records and ranks them by AIC. The frame has the columns
// law, parameters (their number), loglik, aic, bic and delta_aic. A family that cannot be fitted is left
// out with a warning.
func Compare(records Records, families []law.Family, opts *Options) frame.Frame {
	var models []*Model
	notes, failure := records.Notes, errors.New("lifetimes: there are no families to compare; give some, or law.Families()")
	for _, family := range families {
		m, err := Fit(records, family, opts)
		if err != nil {
			failure, notes = err, notes.Warn("Left out: %v", err)
			continue
		}
		models, notes = append(models, m), notes.With(m.Notes)
	}
	if models == nil {
		return frame.Failed(failure)
	}
	slices.SortStableFunc(models, func(a, b *Model) int { return cmp.Compare(a.AIC, b.AIC) })
	b := frame.NewBuilder("law", "parameters", "loglik", "aic", "bic", "delta_aic")
	for _, m := range models {
		b.Add(m.Family.Name, m.Free, m.LogLik, m.AIC, m.BIC, m.AIC-models[0].AIC)
	}
	return b.Frame().Noted(notes)
}
