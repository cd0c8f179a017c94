package jupyter

import (
	"path/filepath"

	"github.com/lexis/lexis/internal/atomicfile"
)

// pageSettings are the files that change JupyterLab's defaults in the browser.
var pageSettings = map[string]string{
	// Wait a minute for the answer to a Tab, not a second: the first takes longer, while gopls reads the library.
	"default_setting_overrides.json": `{"@jupyterlab/completer-extension:manager": {"providerTimeout": 60000}}`,

	// Show the status that comes with kernel_info, or a new kernel's reads "Unknown". The server's option of the
	// same name must keep its default: it would take a kernel that answers kernel_info for busy, skip the
	// check that the page is subscribed to it, and now and then lose the first messages.
	"page_config.json": `{"untracked_message_types": ["comm_info_request"]}`,
}

// configurePage writes pageSettings to a Jupyter configuration folder.
func configurePage(jupyterConfig string) error {
	for name, text := range pageSettings {
		if err := atomicfile.Write(filepath.Join(jupyterConfig, "labconfig", name), []byte(text)); err != nil {
			return err
		}
	}
	return nil
}
