package workbench

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"path"
	"slices"
	"strings"

	"google.golang.org/protobuf/types/known/structpb"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/input/textfile"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/task"
)

// maxParts leaves room for the options beside the 100 tables that a request may name.
const maxParts = 120

// editableBytes bounds a file that the page shows in its editor.
var editableBytes = limits.Limit{Name: "editable_bytes", Max: 1 << 20}

// form is what a browser sends for a run. Its options have the names of the command line's flags.
type form struct {
	task   task.Task
	reader request.Reader
	shelf  shelf
}

// readForm keeps the files in memory: the standard library's own parser would spill them to disk.
func readForm(r *http.Request, t task.Task, l limits.Set) (*form, error) {
	body, err := io.ReadAll(r.Body) // to its end, after which the server notices a cancel
	if err != nil {
		return nil, err
	}
	f := &form{task: t, shelf: shelf{paths: map[string]string{}}}
	f.reader = request.Reader{Limits: l, Open: f.shelf.open}
	_, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")) // with no boundary, no part can be read
	parts := multipart.NewReader(bytes.NewReader(body), parameters["boundary"])
	for range maxParts {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return f, f.checkRequest()
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return nil, fault.Invalid("", "the body is not multipart/form-data")
		}
		if part.FileName() != "" {
			err = f.add(file{Role: part.FormName(), Name: part.FileName(), Content: content})
		} else {
			err = f.set(part.FormName(), strings.TrimSpace(string(content)))
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, fault.Invalid("", "a run takes fewer than %d files and options", maxParts)
}

func (f *form) has(role string) bool {
	return slices.ContainsFunc(f.shelf.files, func(given file) bool { return given.Role == role })
}

func (f *form) checkRequest() error {
	if !f.has(requestRole) {
		return fault.Invalid("", "there is no request; choose a file, or start from the example")
	}
	return nil
}

func (f *form) add(given file) error {
	switch {
	case !slices.ContainsFunc(slotsOf(f.task), func(s slot) bool { return s.Role == given.Role }):
		return fault.Invalid("", "%s takes no file as %.40q", f.task.Name, given.Role)
	case given.Role != namedRole && f.has(given.Role):
		return fault.Invalid("", "two files are given as %q", given.Role)
	case slices.ContainsFunc(f.shelf.files, given.sameName):
		return fault.Invalid("", "two files are named %.100q; rename one of them", given.Name)
	}
	f.shelf.files = append(f.shelf.files, given)
	return nil
}

func (f *form) set(option, value string) (err error) {
	if value == "" {
		return nil
	}
	switch options := &f.reader.Options; option {
	case "example":
		f.shelf.exampleFolder = path.Dir(exampleLine(f.task)[0].Name)
	case "sheet":
		options.Sheets = []string{value}
	case "timezone":
		f.reader.TimeZone = value
	case "encoding":
		err = options.Encoding.Set(value)
	case "date-order":
		err = options.DateOrder.Set(value)
	case "decimal":
		err = options.Decimal.Set(value)
	case "column":
		options.Columns, err = parseColumns(value)
	default:
		return fault.Invalid("", "no option is named %.40q", option)
	}
	if err != nil {
		return fault.Invalid("", "--%s: %v", option, err)
	}
	return nil
}

func parseColumns(lines string) (map[string]string, error) {
	columns := map[string]string{}
	for line := range strings.Lines(lines) {
		if field, heading, ok := strings.Cut(line, "="); ok {
			columns[strings.TrimSpace(field)] = strings.TrimSpace(heading)
		} else if strings.TrimSpace(line) != "" {
			return nil, errors.New("write FIELD=HEADING on each line, as in time=B")
		}
	}
	return columns, nil
}

// decode gives the editor a file's text, in the encoding that the reader would find. A browser cannot guess one.
func decode(w http.ResponseWriter, r *http.Request) error {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	var encoding textfile.Encoding
	_ = encoding.Set(r.URL.Query().Get("encoding")) // without one it is guessed, and a run refuses an unknown one
	text, err := textfile.Decode(data, encoding)
	if err != nil || table.IsWorkbook(data) {
		return web.JSON(w, structpb.NewNullValue())
	}
	return web.JSON(w, structpb.NewStringValue(text.Content))
}
