package lifetable

import "github.com/lexis/lexis/internal/keep"

// A projection that closes its rates in one of these ways can be kept.
func init() { keep.Functions[Closing](Kannisto, Observed) }
