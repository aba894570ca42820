package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/catalog"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/reading"
	"github.com/hirka-rail/hirka/internal/present/report"
)

// inspectCommand shows how a table is read, and calls no service.
type inspectCommand struct {
	input    input
	language lang.Printer
	list     string
}

func newInspectCommand(l *limits.Set) *cobra.Command {
	c := &inspectCommand{input: input{limits: l}}
	cmd := &cobra.Command{
		Use:     "inspect FILE",
		Short:   "Show how a table is read, in a form that can be corrected and put into a request",
		Example: "  hirka inspect yard/arrivals.csv",
		Args:    oneArgument("FILE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return c.language.Reword(c.run(cmd, args[0])) },
	}
	flags := cmd.Flags()
	c.input.addReaderFlags(flags, true, true)
	flags.StringVar(&c.list, "as", "",
		"read the table as a request's `LIST`, such as log, flows, trains or routes (default: the one that fits)")
	flags.Var(&c.language, "lang", "the language of the summary")
	return cmd
}

// run prints the reading as far as it was settled, and then returns any refusal.
func (c *inspectCommand) run(cmd *cobra.Command, path string) error {
	const dataRows = 8
	var requests []proto.Message
	for _, t := range catalog.Tasks() {
		requests = append(requests, t.NewRequest())
	}
	file := c.input.file(cmd, path)
	found, refusal := c.input.reader.Inspect(file, requests, c.list, dataRows)
	if found == nil || len(found.Reading.Sheets) == 0 {
		return refusal
	}
	printNotes(cmd, c.language, found.Notes)
	if err := reading.Present(c.language, file.Name, found).WriteText(cmd.OutOrStdout()); err != nil {
		return err
	}
	lines := []string{"", "# " + c.language.T("To correct the reading, put this into a request and edit it.")}
	for line := range strings.Lines(found.YAML) {
		lines = append(lines, report.Printable(strings.TrimSuffix(line, "\n")))
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n")); err != nil {
		return err
	}
	return refusal
}
