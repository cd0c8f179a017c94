// Package cmd is the lexis command line. Each command has its own file.
package cmd

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
)

// A constructor builds one command. module is Lexis's own source, which the binary carries.
type constructor func(module fs.FS) *cobra.Command

var commands []constructor

// register adds a command; each command's file calls it from init.
func register(c constructor) { commands = append(commands, c) }

// Main runs the command line and returns its exit status.
func Main(module fs.FS, args []string, stdout, stderr io.Writer) int {
	progress.Use(newTerminal(stderr))
	defer progress.Use(nil)

	var shared sharedFlags
	root := &cobra.Command{
		Use:               "lexis",
		Short:             "A longevity research lab: five papers on how long people can live, checked on real data",
		Version:           source.Version(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
		PersistentPreRunE: func(*cobra.Command, []string) error { return shared.export() },
	}
	flags := root.PersistentFlags()
	flags.StringVar(&shared.data, "data", "", "`folder` of your own data files (or "+settings.DataVar+")")
	flags.BoolVar(&shared.offline, "offline", false, "download no data (or "+settings.OfflineVar+"=1)")
	flags.BoolVar(&shared.requireReal, "require-real", false,
		"fail rather than use a simulated stand-in (or "+settings.RequireRealVar+"=1)")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	for _, build := range commands {
		root.AddCommand(build(module))
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.Execute(); err != nil {
		progress.Notice("lexis: " + err.Error())
		return 1
	}
	return 0
}

// sharedFlags are the flags of every command.
type sharedFlags struct {
	data                 string
	offline, requireReal bool
}

// export puts the flags in the environment, with absolute paths, since a kernel runs elsewhere.
func (f sharedFlags) export() error {
	values := map[string]string{}
	if f.data == "" {
		f.data = settings.Data()
	}
	for name, dir := range map[string]string{settings.DataVar: f.data, settings.CacheVar: os.Getenv(settings.CacheVar)} {
		if dir == "" {
			continue
		}
		abs, err := filepath.Abs(dir)
		if err != nil {
			return err
		}
		values[name] = abs
	}
	if f.data != "" {
		if info, err := os.Stat(f.data); err != nil || !info.IsDir() {
			return fmt.Errorf("%s is not a folder; correct --data or %s, or leave it out", f.data, settings.DataVar)
		}
	}
	if f.offline {
		values[settings.OfflineVar] = "1"
	}
	if f.requireReal {
		values[settings.RequireRealVar] = "1"
	}
	for name, value := range values {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}
