package reproductions

import "github.com/lexis/lexis/reproductions/mccarthy"

func init() { register(4, mccarthy.Paper) }
