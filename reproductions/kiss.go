package reproductions

import "github.com/lexis/lexis/reproductions/kiss"

func init() { register(2, kiss.Paper) }
