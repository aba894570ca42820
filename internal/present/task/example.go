package task

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
)

// ExampleRequest returns the request that the command line of [Info.Example] makes.
func (t Task) ExampleRequest() (proto.Message, error) {
	words := strings.Fields(strings.TrimPrefix(t.Example, "hirka "+t.Name))
	files := request.Files{Request: request.File{Name: words[0]}, TableField: t.TableField, Format: t.Format}
	for _, f := range t.TableFlags {
		if i := slices.Index(words, "--"+f.Flag); i >= 0 {
			files.Tables = append(files.Tables, request.Table{File: request.File{Name: words[i+1]}, Field: f.Field})
		}
	}
	open := func(path string) (io.ReadCloser, error) { return examples.Files.Open(filepath.ToSlash(path)) }
	req := t.NewRequest()
	_, err := request.Reader{Limits: limits.Default(), Open: open}.Read(files, req)
	return req, err
}
