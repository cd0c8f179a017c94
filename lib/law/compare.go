package law

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Comparison is several laws fitted to the same data.
type Comparison struct {
	Notes  meta.Notes // with each model's warnings under its name
	Models []*Model   // by rising AIC, so the first is the best
}

// Compare fits each family as [Fit] does by default; without any, all of [Families]. One that cannot be
// fitted is left out with a warning, and it is an error if none can.
func Compare(s surface.Schedule, families ...Family) (*Comparison, error) {
	if len(families) == 0 {
		families = Families()
	}
	c := &Comparison{Notes: s.Notes}
	var failure error
	for _, family := range families {
		m, err := Fit(s, family, nil)
		if err != nil {
			failure, c.Notes = cmp.Or(failure, err), c.Notes.Warn("left out: %v", err)
			continue
		}
		c.Models = append(c.Models, m)
		c.Notes = c.Notes.State("Poisson likelihood at ages %s; BIC counts age groups", m.ages())
		c.Notes = c.Notes.With(m.Notes.Beyond(s.Notes).About(meta.Key{Columns: []string{"law"}, Values: []string{family.Name}}))
	}
	if c.Models == nil {
		return nil, failure
	}
	slices.SortStableFunc(c.Models, func(a, b *Model) int { return cmp.Compare(a.AIC, b.AIC) })
	return c, nil
}

// Frame has a row for each law, the best first: country, sex, law, parameters (their number), loglik,
// deviance, aic, bic, delta_aic and weight, which is Akaike's.
func (c *Comparison) Frame() frame.Frame {
	if len(c.Models) == 0 {
		return frame.Failed(errors.New("law: the comparison has no models; make it with law.Compare"))
	}
	best, total := c.Models[0], 0.0
	for _, m := range c.Models {
		total += math.Exp((best.AIC - m.AIC) / 2)
	}
	b := frame.NewBuilder("law", "parameters", "loglik", "deviance", "aic", "bic", "delta_aic", "weight")
	for _, m := range c.Models {
		b.Add(m.Family.Name, m.Free, m.LogLik, m.Deviance, m.AIC, m.BIC, m.AIC-best.AIC, math.Exp((best.AIC-m.AIC)/2)/total)
	}
	return best.Tag(b.Frame()).Noted(c.Notes)
}

// Rates stacks the [Model.Frame] of every law.
func (c *Comparison) Rates() frame.Frame { return c.stack((*Model).Frame) }

// Parameters stacks the parameters of every law, under the columns law and origin.
func (c *Comparison) Parameters() frame.Frame {
	return c.stack(func(m *Model) frame.Frame { return m.Parameters().Tag("origin", m.Origin).Tag("law", m.Family.Name) })
}

func (c *Comparison) stack(table func(*Model) frame.Frame) frame.Frame {
	var frames []frame.Frame
	for _, m := range c.Models {
		frames = append(frames, table(m))
	}
	f := frame.Bind(frames...)
	f.Notes = c.Notes
	return f
}
