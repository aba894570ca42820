package workbench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/task"
)

// A file's role is one of these, or the flag that would name it on the command line.
const (
	requestRole = "request"
	namedRole   = "named" // by the request
)

// file is one of a run's inputs. Its name has no folder once it has been through a browser.
type file struct {
	Role    string `json:"role"`
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

func (f file) sameName(other file) bool { return f.Name == other.Name }

func (f file) open() io.ReadCloser { return io.NopCloser(bytes.NewReader(f.Content)) }

// slot is a place for files on a task's page.
type slot struct {
	Role  string
	Label lang.Phrase
}

// Many reports whether the slot takes several files.
func (s slot) Many() bool { return s.Role == namedRole }

func slotsOf(t task.Task) []slot {
	slots := []slot{{requestRole, "Request"}}
	if t.TableField != "" {
		slots[0].Label = "Request or table"
	}
	if t.Format != nil {
		slots[0].Label = "Message, table or request"
		slots = append(slots, slot{t.Format.Flag, "Message, beside a request"})
	}
	for _, f := range t.TableFlags {
		slots = append(slots, slot{f.Flag, cmp.Or(f.Label, "Table")})
	}
	if request.HasTables(t.NewRequest().ProtoReflect().Descriptor()) {
		slots = append(slots, slot{namedRole, "Tables that the request names"})
	}
	return slots
}

// arrange gives each file the place of its role.
func arrange(t task.Task, files []file) request.Files {
	arranged := request.Files{TableField: t.TableField, Format: t.Format}
	for _, f := range files {
		given := request.File{Name: f.Name, Content: f.open()}
		flag := slices.IndexFunc(t.TableFlags, func(flag task.TableFlag) bool { return flag.Flag == f.Role })
		switch {
		case f.Role == requestRole:
			arranged.Request = given
		case flag >= 0:
			arranged.Tables = append(arranged.Tables, request.Table{File: given, Field: t.TableFlags[flag].Field})
		case t.Format != nil && f.Role == t.Format.Flag:
			arranged.Formatted = given
		}
	}
	return arranged
}

// shelf is all that a request may open: the files that came with it and, if it began as the example,
// the examples in the binary. It never looks at the server's disk.
type shelf struct {
	files []file
	// exampleFolder is empty for a user's own request.
	exampleFolder string
	paths         map[string]string // by which each name was opened
	notes         []string
}

var errNotGiven = errors.New("no such file was given; add it to the tables that the request names")

// open finds a file by its name alone, since a browser does not tell its folder.
func (s *shelf) open(named string) (io.ReadCloser, error) {
	named = filepath.ToSlash(named)
	wanted := file{Name: path.Base(named)}
	if earlier, ok := s.paths[wanted.Name]; ok && earlier != named {
		return nil, fmt.Errorf("a browser cannot tell this from %s; rename one of them", earlier)
	}
	s.paths[wanted.Name] = named
	if i := slices.IndexFunc(s.files, wanted.sameName); i >= 0 {
		return s.files[i].open(), nil
	}
	var err error
	if wanted.Content, err = examples.Files.ReadFile(path.Join(s.exampleFolder, named)); s.exampleFolder == "" || err != nil {
		return nil, errNotGiven
	}
	s.notes = append(s.notes, named+": read from the example, since no file of that name was given")
	return wanted.open(), nil
}
