package workbench

import (
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/task"
)

// exampleLine returns the files on a task's example command line, by their paths among the examples.
// The request is the first.
func exampleLine(t task.Task) []file {
	words := strings.Fields(strings.TrimPrefix(t.Example, "hirka "+t.Name))
	files := []file{{Role: requestRole, Name: words[0]}}
	for _, s := range slotsOf(t) {
		if i := slices.Index(words, "--"+s.Role); i >= 0 {
			files = append(files, file{Role: s.Role, Name: words[i+1]})
		}
	}
	return files
}

// exampleFiles returns every file that a task's example reads, under the names that a browser would give them.
func exampleFiles(t task.Task) ([]file, error) {
	files := exampleLine(t)
	for i, f := range files {
		var err error
		if files[i].Content, err = examples.Files.ReadFile(f.Name); err != nil {
			return nil, err
		}
	}
	reader := request.Reader{Limits: limits.Default(), Open: func(name string) (io.ReadCloser, error) {
		named := file{Role: namedRole, Name: filepath.ToSlash(name)}
		var err error
		if named.Content, err = examples.Files.ReadFile(named.Name); !slices.ContainsFunc(files, named.sameName) {
			files = append(files, named)
		}
		return named.open(), err
	}}
	if _, err := reader.Read(arrange(t, files), t.NewRequest()); err != nil {
		return nil, err
	}
	for i, f := range files {
		files[i].Name = path.Base(f.Name)
	}
	return files, nil
}
