package reproductions

import "github.com/lexis/lexis/reproductions/zuo"

func init() { register(1, zuo.Paper) }
