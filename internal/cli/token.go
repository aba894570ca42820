package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/gofrs/flock"
	"github.com/spf13/cobra"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
)

func newTokenCommand() *cobra.Command {
	var path string
	var scopes []string
	var entry access.Entry
	cmd := &cobra.Command{
		Use:   "token NAME",
		Short: "Make a token for a caller, and add it to a callers file",
		Long: "Make a token for a caller. It is printed once, and only its hash is added to the callers file, which\n" +
			"'hirka serve --callers' reads. To withdraw a token, remove its entry from that file.",
		Example: "  hirka token tms --callers callers.yaml --scope events,read --yard north > tms.token",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			entry.Name = args[0]
			for _, scope := range scopes {
				entry.Scopes = append(entry.Scopes, access.Scope(scope))
			}
			// The file itself cannot be locked, since it is replaced as a whole.
			lock := flock.New(path + ".lock")
			if err := lock.Lock(); err != nil {
				return fault.Invalid("", "--callers: %v", err)
			}
			defer lock.Close()
			file, err := os.ReadFile(path)
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return fault.Invalid("", "--callers: %v", err)
			}
			token, file, err := access.Issue(file, entry)
			if err != nil {
				return fault.Invalid("", "%s: %v", path, err)
			}
			if err := writeWhole(path, func(w io.Writer) error { _, err := w.Write(file); return err }); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&path, "callers", "callers.yaml", "the callers `FILE`; it is created if need be")
	flags.StringSliceVar(&scopes, "scope", nil, "the `SCOPES` of the token: models, events, read, admin, metrics or peer")
	flags.StringSliceVar(&entry.Yards, "yard", nil, "the `YARDS` that events, read and admin apply to, or '*' for all")
	flags.Float64Var(&entry.CallsPerS, "rate-limit", 0, "allow this caller `N` calls a second in each scope, in place of the server's limit")
	return cmd
}
