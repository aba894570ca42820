package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/schema"
	"github.com/hirka-rail/hirka/internal/present/catalog"
)

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "schema COMMAND",
		Short:             "Print the JSON Schema of a command's request, for an editor to complete and check it",
		Example:           "  hirka schema trainsets generate > generate.schema.json",
		ValidArgsFunction: completeTaskName,
		RunE: func(cmd *cobra.Command, args []string) error {
			name := strings.Join(args, " ")
			var names []string
			for _, t := range catalog.Tasks() {
				if names = append(names, t.Name); t.Name != name {
					continue
				}
				data, err := schema.JSON("hirka "+name, t.NewRequest().ProtoReflect().Descriptor())
				if err == nil {
					_, err = cmd.OutOrStdout().Write(data)
				}
				return err
			}
			if name == "" {
				return fault.Invalid("", "name a command: %s", strings.Join(names, ", "))
			}
			return fault.Invalid("", "no command %q takes a request; %s", name, fault.Suggest(name, names))
		},
	}
}

// completeTaskName offers the next word of each task's name that begins with args.
func completeTaskName(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var next []string
	for _, t := range catalog.Tasks() {
		words := strings.Fields(t.Name)
		if len(words) > len(args) && slices.Equal(words[:len(args)], args) && !slices.Contains(next, words[len(args)]) {
			next = append(next, words[len(args)])
		}
	}
	return next, cobra.ShellCompDirectiveNoFileComp
}
