package reproductions

import "github.com/lexis/lexis/reproductions/synthesis"

func init() { register(6, synthesis.Paper) }
