package coherent

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// Among turns [LiLee] or [ProductRatio] into a fit of one population, as backtest.Entrant takes. Its
// group is those of all that have its country and sex in the key columns named in same: with "country",
// both sexes of its own country. They are cut to its ages and years, so that no later data get in, and
// any that lack one end of those years are left out.
func Among[O any](all many.Set[*surface.Surface], fit func(many.Set[*surface.Surface], *O) (many.Set[*Model], error),
	same ...string) func(*surface.Surface, *O) (*Model, error) {
	return func(s *surface.Surface, opts *O) (*Model, error) {
		if err := s.Check(); err != nil {
			return nil, fmt.Errorf("coherent: %w", err)
		}
		peers := all
		for _, column := range same {
			value, ok := map[string]string{"country": s.Country, "sex": string(s.Sex)}[column]
			if !ok {
				return nil, fmt.Errorf("coherent: a group can share its country or its sex, not %q; choose others with Where", column)
			}
			peers = peers.Where(column, value)
		}
		if err := peers.Err(); err != nil {
			return nil, fmt.Errorf("coherent: %w", err)
		}
		g, group := s.Grid(), []*surface.Surface{s}
		last := slices.Max(g.Ages)
		for _, peer := range peers.Values() {
			if peer.Check() != nil || peer.Identity == s.Identity || peer.FirstYear() > g.FirstYear || peer.LastYear() < g.LastYear {
				continue
			}
			if peer = peer.Years(g.FirstYear, g.LastYear); g.Open() && peer.HasCounts() {
				peer = peer.OpenAt(last)
			}
			group = append(group, peer.Ages(g.Ages[0], last))
		}
		fits, err := fit(many.Of(group...), opts)
		if err != nil {
			return nil, err
		}
		return fits.Values()[0], nil
	}
}
