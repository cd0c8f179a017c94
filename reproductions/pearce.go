package reproductions

import "github.com/lexis/lexis/reproductions/pearce"

func init() { register(5, pearce.Paper) }
