package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
)

// input reads a task's request from the files that the command line names.
type input struct {
	limits *limits.Set
	info   task.Info
	reader request.Reader
	tables []string      // paths, in the order of info.TableFlags
	opened []os.FileInfo // every file that was read
	// formatted is the path of a file in info.Format.
	formatted string
}

func (in *input) addFlags(flags *pflag.FlagSet, t task.Task) {
	in.info, in.tables = t.Info, make([]string, len(t.TableFlags))
	for i, f := range t.TableFlags {
		flags.StringVar(&in.tables[i], f.Flag, "", f.Usage)
	}
	if t.Format != nil {
		flags.StringVar(&in.formatted, t.Format.Flag, "", t.Format.Usage)
	}
	options, shape := &in.reader.Options, t.NewRequest().ProtoReflect().Descriptor()
	flags.Var(&options.Encoding, "encoding", "the encoding of text that is not Unicode, such as windows-1251 (default: the likeliest)")
	if request.HasTables(shape) {
		flags.StringVar(&options.Sheet, "sheet", "", "read a workbook's table from the sheet `NAME` (default: the one that fits)")
		flags.Var((*columnsFlag)(&options.Columns), "column", "take a field of a table from the column with this heading or letter; may be repeated")
		flags.Var(&options.Decimal, "decimal", "the decimal mark, for a table with numbers such as 1,250")
	}
	if request.HasTimes(shape) {
		flags.Var(&options.DateOrder, "date-order", "the order of dates such as 01/02/2026")
		flags.StringVar(&in.reader.TimeZone, "timezone", "", "the `ZONE` of a log's clocks, such as Europe/Kyiv (default: the request's time_zone, or UTC)")
	}
}

// read fills req, and prints the notes of the reading on standard error.
func (in *input) read(cmd *cobra.Command, path string, req proto.Message) (*request.Source, error) {
	in.reader.Limits, in.reader.Open = *in.limits, in.open
	named := func(path string) request.File {
		if path == "-" {
			return request.File{Name: "standard input", Content: cmd.InOrStdin()}
		}
		return request.File{Name: path}
	}
	files := request.Files{Request: named(path), TableField: in.info.TableField, Format: in.info.Format, Formatted: named(in.formatted)}
	for i, f := range in.info.TableFlags {
		if cmd.Flags().Changed(f.Flag) {
			files.Tables = append(files.Tables, request.Table{File: named(in.tables[i]), Field: f.Field})
		}
	}
	source, err := in.reader.Read(files, req)
	if err != nil {
		return nil, err
	}
	for _, note := range source.Notes() {
		fmt.Fprintln(cmd.ErrOrStderr(), "hirka: note:", report.Printable(note))
	}
	return source, nil
}

func (in *input) open(path string) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err == nil {
		in.opened = append(in.opened, info)
	}
	return file, nil
}

// columnsFlag collects FIELD=HEADING. A heading may hold commas, which pflag's own map would split at.
type columnsFlag map[string]string

func (c *columnsFlag) Set(assignment string) error {
	field, heading, ok := strings.Cut(assignment, "=")
	if !ok {
		return errors.New("use FIELD=HEADING, as in time=B")
	}
	if *c == nil {
		*c = columnsFlag{}
	}
	(*c)[strings.TrimSpace(field)] = heading
	return nil
}

func (c *columnsFlag) String() string { return "" }

func (c *columnsFlag) Type() string { return "FIELD=HEADING" }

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
