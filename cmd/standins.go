package cmd

import (
	"fmt"
	"io"
	"strings"

	"github.com/lexis/lexis/internal/settings"
)

// standInLabel is how an output's notes name a stand-in, as against a simulation of the user's own.
const standInLabel = "SIMULATED stand-in for"

// adviseOnStandIns ends a run in which the named studies or notebooks used stand-ins, if any did.
func adviseOnStandIns(out io.Writer, names []string) {
	if len(names) == 0 {
		return
	}
	download := "run 'lexis data fetch', which says why a download fails, and run this again"
	if settings.Offline() {
		download = "run this again online, without --offline or " + settings.OfflineVar
	}
	fmt.Fprintf(out, "\nThis run used SIMULATED stand-ins, in %s. What rests on them is no finding.\n"+
		"For real data, %s.\n"+
		"Or give it the providers' files, with 'lexis data import' or --data. 'lexis data list' shows what is missing.\n",
		strings.Join(names, ", "), download)
}
