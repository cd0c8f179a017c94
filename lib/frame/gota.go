package frame

import (
	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// These are gota's methods that bear the names of dplyr's verbs. They are restated so that the
// editor's help points to their twins.

// Arrange is gota's, and returns a bare dataframe.
//
// Deprecated: [Frame.Sort] keeps the sources and warnings.
func (f Frame) Arrange(order ...dataframe.Order) dataframe.DataFrame {
	return f.DataFrame.Arrange(order...)
}

// Mutate is gota's, and returns a bare dataframe.
//
// Deprecated: [Frame.With] and [Frame.Derive] keep the sources and warnings.
func (f Frame) Mutate(s series.Series) dataframe.DataFrame { return f.DataFrame.Mutate(s) }

// LeftJoin is gota's, and returns a bare dataframe.
//
// Deprecated: [Frame.JoinLeft] keeps the sources and warnings.
func (f Frame) LeftJoin(b dataframe.DataFrame, keys ...string) dataframe.DataFrame {
	return f.DataFrame.LeftJoin(b, keys...)
}
