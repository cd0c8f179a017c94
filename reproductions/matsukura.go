package reproductions

import "github.com/lexis/lexis/reproductions/matsukura"

func init() { register(3, matsukura.Paper) }
