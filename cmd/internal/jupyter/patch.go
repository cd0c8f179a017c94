package jupyter

import (
	"embed"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/giveway"
)

// additions are the packages that the patches call. They are copied into GoNB's "internal" folder,
// as is giveway, which cells share with the kernel.
//
//go:embed prelude/prelude.go cells/*.go
var additions embed.FS

// glue is added to GoNB's package goexec. It is not named *.go, since it compiles only there.
//
//go:embed goexec.go.txt
var glue string

// A patch replaces the one occurrence of old in a file of GoNB. In new, "{old}" stands for old.
type patch struct{ file, old, new string }

// cellTags keep C code out of cells, which then link about a fifth sooner, and the HTTP client too:
// see datasets/internal/download.
const cellTags = "-tags=netgo,osusergo,lexiscell"

// gonbPatches change what GoNB has no flag for, and each notebook would otherwise have to set in a
// cell. They are written against the version in pins/tools.mod.
var gonbPatches = []patch{
	// As %noautoget and %goflags: no "go get" before each cell, and no debugging tables to write or link.
	// Without inlining, which holds for the cell's own code alone, a cell compiles in half the time.
	{"internal/goexec/goexec.go", "AutoGet:         true,",
		`GoBuildFlags: []string{"-mod=readonly", "-buildvcs=false", "-gcflags=-l -dwarf=false", "-ldflags=-s -w", "` + cellTags + `"},`},

	// The linker spends a tenth of its time collecting garbage, to save some tens of megabytes.
	{"internal/goexec/execcode.go", "output, err := cmd.CombinedOutput()", `cmd.Env = append([]string{"GOGC=400"}, cmd.Environ()...); {old}`},

	// Package cells keeps the declarations and writes each program and the file that gopls reads, and explains errors.
	{"internal/goexec/execcode.go", "updatedDecls, mainDecl, _, fileToCellIdAndLine, err :=", "return s.runCell(msg, cellId, lines)\n{old}"},
	{"internal/goexec/execcode.go", "var stderr io.Writer = stderrWithAnnotator", "traced := cellStderr(msg); defer traced.Close(); var stderr io.Writer = traced"},
	{"internal/goexec/execcode.go", `klog.Errorf("Failed %q:`, "if len(output) > 0 { return errors.New(string(output)) }; {old}"},
	{"internal/goexec/parser.go", "var fileToCellLine []int", "return nil, nil, s.draft(lines, cursorInCell), nil, ParseError\n{old}"},
	{"internal/goexec/goexec.go", "s.Definitions = NewDeclarations()", "Memory = cells.New()"},
	{"internal/specialcmd/specialcmd.go", "listDefinitions(msg, goExec)", "return kernel.PublishWriteStream(msg, kernel.StreamStdout, goexec.Memory.List())"},
	{"internal/specialcmd/specialcmd.go", "removeDefinitions(msg, goExec, parts[1:])", "return kernel.PublishWriteStream(msg, kernel.StreamStdout, goexec.Memory.Forget(parts[1:]...))"},

	// Connect to gopls at once, not after 12 s, and let it finish its first reading of the library.
	// Under "lexis run" no one asks it anything.
	{"internal/goexec/goplsclient/exec.go", "case <-time.After(ConnectTimeout):", "case <-time.After(time.Second / 2):"},
	{"internal/goexec/goplsclient/exec.go", "\t<-time.After(ConnectTimeout)", "time.Sleep(time.Second / 20)"},
	{"internal/goexec/goplsclient/conn.go", "CommunicationTimeout = 8000 * time.Millisecond", "CommunicationTimeout = time.Minute"},
	{"internal/goexec/goexec.go", `if _, err = exec.LookPath("gopls")`, "if giveway.Batch() {} else {old}"},
	{"main.go", "dispatcher.RunKernel(k, goExec)", "go goExec.WarmUp(); {old}"},

	// No one sees gopls's analyses, which would take the processor from completion and from cells.
	{"internal/goexec/goplsclient/conn.go", "ProcessID: 0,", `{old} InitializationOptions: map[string]string{"diagnosticsDelay": "1000h"},`},

	// A cell that exits has said why. Follow that with one plain line, not with "exit status 1" twice.
	{"internal/jpyexec/jpyexec.go", "if exec.exitError != nil {", "if exec.exitError != nil && !exec.useNamedPipes {"},
	{"internal/goexec/execcode.go", "return exitErr\n", `return fmt.Errorf("The cell stopped (%v).", exitErr)` + "\n"},

	// Widgets wait for no browser under "lexis run", and give way to other cells.
	{"internal/comms/comms.go", "time.Sleep(WaitForConnectionTimeout)", "if !giveway.Batch() { {old} }"},
	{"internal/comms/namedpipes.go", "s.ProgramExecutor = exec", "{old}; giveway.Listening(false)"},
	{"internal/comms/namedpipes.go", "s.AddressSubscriptions.Insert(address)", "{old}; giveway.Listening(true)"},
	{"internal/kernel/messages.go", `klog.V(1).Infof("[IOPub] Publish message`, `if msgType != "status" { giveway.Shown() }; {old}`},
	{"internal/dispatcher/dispatcher.go", "sentStatus := SendNoBlock(", `if msgType == "execute_request" { giveway.Queue(1) }; {old}`},
	{"internal/dispatcher/dispatcher.go", "if err = handleExecuteRequest(", "giveway.Queue(-1); {old}"},
	{"internal/jpyexec/jpyexec.go", "streamersWG.Wait()", "gaveWay := giveway.Watch(cmd.Process); {old}"},
	{"internal/jpyexec/jpyexec.go", "exec.exitError = cmd.Wait()", `{old}
		if gaveWay() {
			exec.exitError = kernel.PublishWriteStream(exec.Msg, kernel.StreamStdout, giveway.Notice)
		}`},

	// --go_work is one folder, whose name may hold a comma.
	{"main.go", `strings.Split(*flagGoWork, ",")`, `strings.Split(*flagGoWork, "\n")`},
}

// patchGoNB copies GoNB's source from original to dir, with the additions and gonbPatches.
func patchGoNB(original, dir string) error {
	if err := os.CopyFS(dir, os.DirFS(original)); err != nil {
		return err
	}
	for _, p := range gonbPatches {
		file := filepath.Join(dir, p.file)
		code, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		patched, err := p.apply(string(code))
		if err != nil {
			return err
		}
		if err := atomicfile.Write(file, []byte(patched)); err != nil {
			return err
		}
	}
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, "internal", "goexec", "lexis.go"), []byte(glue)),
		os.CopyFS(filepath.Join(dir, "internal"), additions),
		os.CopyFS(filepath.Join(dir, "internal", "giveway"), giveway.Source))
}

// apply returns the patched code, which imports any addition that the patch calls.
func (p patch) apply(code string) (string, error) {
	if n := strings.Count(code, p.old); n != 1 {
		return "", fmt.Errorf("GoNB's %s has %q %d times, not once: the patches do not fit this version", p.file, p.old, n)
	}
	code = strings.Replace(code, p.old, strings.ReplaceAll(p.new, "{old}", p.old), 1)
	syntax, err := parser.ParseFile(token.NewFileSet(), p.file, code, parser.PackageClauseOnly)
	if err != nil {
		return "", err
	}
	clauseEnd := syntax.Name.End() - syntax.FileStart
	for _, name := range []string{"cells", "giveway"} {
		clause := fmt.Sprintf("; import %q", gonbModule+"/internal/"+name)
		if strings.Contains(p.new, name+".") && !strings.Contains(code, clause) {
			code = code[:clauseEnd] + clause + code[clauseEnd:]
		}
	}
	return code, nil
}
