package gapc

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Comparison is several models fitted to the same cells.
type Comparison struct {
	surface.Identity
	Notes  meta.Notes // with the warnings of every model
	Models []*Model   // by rising BIC, so the first is the best
}

// Compare fits each structure, or without any all of [Structures], to the same cells: if one has a
// cohort effect, all leave out the same cohorts. A model that cannot be fitted is left out with a
// warning, and it is an error if none can.
func Compare(s *surface.Surface, opts *Options, structures ...Structure) (*Comparison, error) {
	if len(structures) == 0 {
		structures = Structures()
	}
	byCohort := slices.ContainsFunc(structures, func(st Structure) bool { return st.Cohort != nil }) && s.Check(surface.SingleAges) == nil
	o := *cmp.Or(opts, &Options{})
	models, errs := make([]*Model, len(structures)), make([]error, len(structures))
	_ = parallel.For("Comparing models", len(structures), func(i int) error { // each keeps its own error
		models[i], errs[i] = fit(s, structures[i], o, byCohort || structures[i].Cohort != nil)
		return nil
	})
	if models = slices.DeleteFunc(models, func(m *Model) bool { return m == nil }); len(models) == 0 {
		return nil, errs[0]
	}
	slices.SortStableFunc(models, func(a, b *Model) int { return cmp.Compare(a.BIC, b.BIC) })
	c := &Comparison{Identity: s.Identity, Models: models,
		Notes: s.Notes.State("%v link, %d-%d, all models on the same %d cells", o.Link, s.FirstYear(), s.LastYear(), models[0].Cells)}
	for _, m := range models {
		c.Notes = c.Notes.With(meta.Notes{Warnings: m.Notes.Warnings})
	}
	for i, err := range errs {
		if err != nil {
			c.Notes = c.Notes.Warn("%v is left out: %v", structures[i], errors.Unwrap(err))
		}
	}
	return c, nil
}

// Frame has a row for each model, the best first: country, sex, model, parameters, deviance,
// dispersion, loglik, aic, bic, delta_bic and converged.
func (c *Comparison) Frame() frame.Frame {
	rows := frame.NewBuilder("model", "parameters", "deviance", "dispersion", "loglik", "aic", "bic", "delta_bic", "converged")
	for _, m := range c.Models {
		rows.Add(m.Name, m.Free, m.Deviance, m.Dispersion, m.LogLik, m.AIC, m.BIC, m.BIC-c.Models[0].BIC, m.Converged)
	}
	return c.Tag(rows.Frame()).Noted(c.Notes)
}
