// Package essays holds the tests of what the notebooks promise: that they show their working, that an
// edit reaches the figures below it, and that they run for a small country and on stand-ins.
//
// Each notebook is built as one program, which is far quicker than a kernel and also shows that it is
// plain Go, with its own imports and no name declared twice. testdata/NN.json has its edits. To try one:
//
//	go test -tags e2e ./cmd/internal/essays -run '/03'
package essays
