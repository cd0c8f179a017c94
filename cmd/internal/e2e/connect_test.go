//go:build e2e

package e2e

import (
	"encoding/json"
	"net/http"
	"net/url"
	"testing"

	"github.com/chromedp/chromedp"
)

// TestANewKernelIsNotTakenForBusy guards a kernel's first messages. The server checks that a page
// is subscribed to them only if it believes the kernel idle.
func TestANewKernelIsNotTakenForBusy(t *testing.T) {
	address := *serve(t)
	writeNotebook(t, lab, "restart.ipynb", `fmt.Println("waiting"); time.Sleep(time.Hour)`, "6 * 7")
	p := open(t, address, "restart.ipynb")

	before := onlyKernel(t, address)
	p.visit(address, "restart.ipynb")
	if after := onlyKernel(t, address); after != before {
		t.Errorf("a page that connects counts as work: the kernel was %+v, and is %+v", before, after)
	}

	p.choose("Run", "Run Selected Cell")
	p.await(outputs + `.includes("waiting")`)
	p.choose("Kernel", "Restart Kernel…")
	check(t, chromedp.Do(p.ctx, chromedp.Click(`//button[contains(@class, "jp-mod-accept")]`)))
	p.await(`!document.querySelector(".jp-Dialog")`)
	p.awaitKernel()
	if state := onlyKernel(t, address).State; state != "idle" {
		t.Errorf("after a restart in the middle of a cell, the kernel is %s", state)
	}
	p.choose("Run", "Run Selected Cell")
	p.await(outputs + `.includes("42")`)
}

// A kernelModel is what the server believes of a kernel.
type kernelModel struct {
	ID           string `json:"id"`
	State        string `json:"execution_state"`
	LastActivity string `json:"last_activity"`
}

func onlyKernel(t *testing.T, address url.URL) kernelModel {
	t.Helper()
	address.Path = "/api/kernels"
	response, err := http.Get(address.String())
	check(t, err)
	defer response.Body.Close()
	var kernels []kernelModel
	check(t, json.NewDecoder(response.Body).Decode(&kernels))
	if len(kernels) != 1 {
		t.Fatalf("the server has %d kernels, want 1", len(kernels))
	}
	return kernels[0]
}
