package cli

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/present/catalog"
)

func newExampleCommand() *cobra.Command {
	names, _ := fs.Glob(examples.Files, "*") // the pattern is well-formed
	return &cobra.Command{
		Use:       "example NAME",
		Short:     "Write a commented example into the folder NAME: " + strings.Join(names, ", "),
		Example:   "  hirka example yard",
		Args:      oneArgument("NAME (" + strings.Join(names, ", ") + ")"),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !slices.Contains(names, args[0]) {
				return fault.Invalid("", "no example is named %q; %s", args[0], fault.Suggest(args[0], names))
			}
			return writeExample(cmd.OutOrStdout(), args[0])
		},
	}
}

// writeExample never replaces a file that the user has changed.
func writeExample(out io.Writer, name string) error {
	paths, err := fs.Glob(examples.Files, name+"/*")
	if err != nil {
		return err
	}
	contents := make([][]byte, len(paths))
	for i, path := range paths {
		if contents[i], err = examples.Files.ReadFile(path); err != nil {
			return err
		}
		if existing, err := os.ReadFile(path); err == nil && !bytes.Equal(existing, contents[i]) {
			return fault.Invalid("", "%s exists and differs from the example; move it away, or run this in another folder", path)
		}
	}
	if err := os.MkdirAll(name, 0o777); err != nil {
		return err
	}
	for i, path := range paths {
		if err := replace(filepath.FromSlash(path), contents[i]); err != nil {
			return err
		}
	}
	for _, path := range paths { // only now, since a closed pipe ends the process
		fmt.Fprintln(out, "Wrote", path)
	}
	for _, t := range catalog.Tasks() {
		if strings.Contains(t.Example, " "+name+"/") {
			fmt.Fprintln(out, "Try:", t.Example)
		}
	}
	return nil
}
