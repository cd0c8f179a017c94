//go:build e2e

package e2e

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

var screenshots = flag.String("screenshots", "", "save pictures of the lab, light and dark, in this `folder`")

// serve starts "lexis lab" until the test ends, and returns the address that it prints.
func serve(t *testing.T) *url.URL {
	t.Helper()
	cmd := exec.Command(lexis, "lab", "--no-browser")
	cmd.Dir, cmd.Stderr = lab, t.Output()
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() {
		check(t, cmd.Process.Signal(os.Interrupt))
		check(t, cmd.Wait())
	})
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if address, err := url.Parse(strings.TrimSpace(lines.Text())); err == nil && address.Scheme == "http" {
			return address
		}
	}
	t.Fatal("the lab printed no address")
	return nil
}

// A page is a notebook of the lab, open in Chromium.
type page struct {
	t   *testing.T
	ctx context.Context
}

func open(t *testing.T, address url.URL, file string) page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WindowSize(1300, 1400), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root without it
	}
	ctx, stopWaiting := context.WithTimeout(context.Background(), 8*time.Minute)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)

	p := page{t, ctx}
	p.visit(address, file)
	return p
}

// visit loads a notebook, and waits until its kernel is ready.
func (p page) visit(address url.URL, file string) {
	p.t.Helper()
	address.Path, address.RawQuery = "/lab/tree/"+file, address.RawQuery+"&reset"
	check(p.t, chromedp.Do(p.ctx, chromedp.Navigate(address.String())))
	p.await(`document.querySelector(".jp-Notebook .jp-Cell") && !document.querySelector("#jupyterlab-splash")`)
	p.awaitKernel()
}

// awaitKernel waits until the page shows our kernel as idle.
func (p page) awaitKernel() {
	p.t.Helper()
	p.await(`document.querySelector(".jp-Notebook-ExecutionIndicator[data-status=idle]") &&
		document.querySelector(".jp-Toolbar-kernelName").textContent.includes("` + notebook.KernelDisplayName + `")`)
}

// await waits until a JavaScript expression is true.
func (p page) await(expression string) {
	p.t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(250 * time.Millisecond) {
		// An error is a page that is still loading.
		if ok, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")")); err == nil && ok {
			return
		}
	}
	p.screenshot("failure")
	p.t.Fatalf("never true: %s\nThe kernel is %s, and the page reads:\n%.4000s", expression,
		p.evaluate(`document.querySelector(".jp-Notebook-ExecutionIndicator")?.dataset.status`), p.evaluate("document.body.innerText"))
}

func (p page) evaluate(expression string) string {
	p.t.Helper()
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	check(p.t, err)
	return text
}

// choose clicks through the menus.
func (p page) choose(labels ...string) {
	p.t.Helper()
	for _, label := range labels {
		item := fmt.Sprintf(`//div[(@class="lm-MenuBar-itemLabel" or @class="lm-Menu-itemLabel") and .=%q]`, label)
		box, err := chromedp.Run(p.ctx, chromedp.Dimensions(item))
		check(p.t, err)
		// A menu acts on the item that the pointer last moved over.
		x, y := box.Content[0]+5, box.Content[1]+5
		check(p.t, chromedp.Do(p.ctx, chromedp.MouseEvent(chromedp.MouseMoved, x, y), chromedp.MouseClickXY(x, y)))
	}
}

// runAll runs every cell, and waits until none is busy.
func (p page) runAll() {
	p.t.Helper()
	const prompts = `[...document.querySelectorAll(".jp-InputPrompt")].map(e => e.textContent).join()`
	p.choose("Run", "Run All Cells")
	p.await(`/^[^*]*\d[^*]*$/.test(` + prompts + `)`)
}

// outputs is the text of every output on the page.
const outputs = `[...document.querySelectorAll(".jp-OutputArea")].map(e => e.textContent).join()`

// failures is the text of every error on the page.
const failures = `[...document.querySelectorAll("[data-mime-type$=stderr]")].map(e => e.textContent).join("")`

// adjust sets a widget to value until the expression is true. A change made before the widget has
// connected to the kernel is not heard, and the page does not show when that is.
func (p page) adjust(widget, value, until string) {
	p.t.Helper()
	p.await(fmt.Sprintf(`(%s) || (w => { w.value = %s; w.dispatchEvent(new Event("change")) })(document.querySelector(%q))`, until, value, widget))
}

func (p page) screenshot(name string) {
	p.t.Helper()
	if *screenshots != "" {
		time.Sleep(time.Second) // for scrolling and fading to end
		picture, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		check(p.t, err)
		write(p.t, filepath.Join(*screenshots, name+".png"), string(picture))
	}
}

func TestLab(t *testing.T) {
	address := serve(t)

	t.Run("opens the first notebook, on loopback, with a token", func(t *testing.T) {
		files, err := notebook.In(filepath.Join(lab, "notebooks"))
		check(t, err)
		wantIn(t, address.Path, filepath.Base(files[0]))
		if !net.ParseIP(address.Hostname()).IsLoopback() {
			t.Errorf("the lab is at %s", address.Host)
		}
		for query, want := range map[string]int{"": http.StatusForbidden, address.RawQuery: http.StatusOK} {
			response, err := http.Get("http://" + address.Host + "/api/contents?" + query)
			check(t, err)
			check(t, response.Body.Close())
			if response.StatusCode != want {
				t.Errorf("with %q the status is %d, want %d", query, response.StatusCode, want)
			}
		}
		out, _ := try(lab, lexis, "lab", "--no-browser", "--port", address.Port())
		wantIn(t, out, "choose another --port")
	})

	t.Run("Run All draws a figure and a table", func(t *testing.T) {
		book, err := notebook.Read(filepath.Join(lab, firstPaper))
		check(t, err)
		book.Reset() // or the saved outputs would pass the test
		check(t, book.Write(filepath.Join(lab, firstPaper)))

		p := open(t, *address, firstPaper)
		p.runAll()
		if failure := p.evaluate(failures); failure != "" {
			t.Fatalf("a cell failed: %s", failure)
		}
		const figure, table = `document.querySelector(".jp-OutputArea img")`, `document.querySelector(".jp-OutputArea table")`
		p.await(figure + `?.naturalWidth > 300 && ` + table + `?.rows.length > 1`)
		for _, theme := range []string{"Light", "Dark"} {
			p.choose("Settings", "Theme", "JupyterLab "+theme)
			p.await(`document.body.dataset.jpThemeName == "JupyterLab ` + theme + `" && !document.querySelector("#jupyterlab-splash")`)
			for name, element := range map[string]string{"figure": figure, "table": table} {
				p.evaluate(element + `.scrollIntoView({block: "center"})`)
				p.screenshot(name + "-" + strings.ToLower(theme))
			}
		}
	})

	t.Run("widgets are live but do not hold up Run All", func(t *testing.T) {
		writeNotebook(t, lab, "widgets.ipynb", widgetCell, "%%\nfmt.Println(\"after\", 6*7)", "%%\nnb.Must(datasets.HMD(\"Atlantis\", surface.Male))")
		p := open(t, *address, "widgets.ipynb")
		p.runAll()
		p.await(failures + `.includes("The cell stopped")`) // outputs are drawn later than prompts
		wantIn(t, p.evaluate(outputs), "widgets have stopped", "after 42")
		wantIn(t, p.evaluate(failures), "Atlantis")

		check(t, chromedp.Do(p.ctx, chromedp.Click(`(//div[contains(@class, "jp-InputPrompt")])[1]`)))
		p.choose("Run", "Run Selected Cell")
		p.await(`!` + outputs + `.includes("widgets have stopped") && document.querySelector("input[type=range]")`)
		time.Sleep(6 * time.Second) // longer than a cell in the way would be given
		p.adjust("input[type=range]", "77", outputs+`.includes("moved to 77")`)
		p.screenshot("widgets")
	})

	t.Run("the live cell of the record notebook redraws", func(t *testing.T) {
		const figure = `document.querySelector(".jp-OutputArea img")`
		writeNotebook(t, lab, "live.ipynb", liveCell(t))
		p := open(t, *address, "live.ipynb")
		p.choose("Run", "Run All Cells")
		for control, value := range map[string]string{"input[type=range]": "20", ".jp-OutputArea select": "1"} {
			p.await(figure + ` && document.querySelector(".jp-OutputArea select")`)
			p.evaluate(`window.before = ` + figure + `.src`)
			p.adjust(control, value, figure+` && `+figure+`.src != window.before`)
		}
		p.screenshot("live")
	})
}

// liveCell is the record notebook's cell with widgets, with the setting that it needs.
func liveCell(t *testing.T) string {
	t.Helper()
	book, err := notebook.Read(filepath.Join(lab, "notebooks", "06-when-will-the-record-fall.ipynb"))
	check(t, err)
	for _, cell := range book.Cells {
		if code := string(cell.Source); strings.Contains(code, "live.Show") {
			return "const country = \"JPN\"\n" + code
		}
	}
	t.Fatal("the notebook has no live cell")
	return ""
}
