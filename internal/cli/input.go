package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/request"
	"github.com/hirka-rail/hirka/internal/task"
)

// input reads a task's request from the files that the command line names.
type input struct {
	limits *limits.Set
}

func (in *input) addFlags(*pflag.FlagSet, task.Info) {}

func (in *input) read(path string, stdin io.Reader, req proto.Message) (*request.Source, error) {
	if path == "-" {
		return request.Read("standard input", stdin, req, *in.limits)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Invalid("", "%s: %v", path, cause(err))
	}
	defer file.Close()
	return request.Read(path, file, req, *in.limits)
}

// cause strips the operation and path from a file error, for a message that names the file itself.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func oneArgument(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("'%s' takes one %s, and got %d", cmd.CommandPath(), name, len(args))
		}
		return nil
	}
}
