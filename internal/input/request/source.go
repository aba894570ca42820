package request

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Source is the files that a request was read from.
type Source struct {
	name   string
	lines  map[string]int     // by field path
	tables map[string]*origin // by the path of the list or train
	notes  []string
	// formatted is the field that holds a whole file, and formattedName that file's name.
	formatted, formattedName string
}

// origin is the table that a list came from.
type origin struct {
	table  *table.Table
	fields []string
	rows   []int   // of each item, if not simply its index
	cars   [][]int // of each car of each train, if the items are trains
	single bool    // the path is that of one train
}

// Notes returns what was skipped or inferred in reading, each a sentence that begins with a file's name.
func (s *Source) Notes() []string { return s.notes }

// Locate adds the file and the line, or the row and column, to each field of a [fault.InvalidError],
// and the file to a [fault.ImpossibleError]. Any other error comes back unchanged.
func (s *Source) Locate(err error) error {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return reason.ContextFile.Refuse(s.name, impossible.Notice)
	}
	invalid, ok := errors.AsType[*fault.InvalidError](err)
	if !ok {
		return err
	}
	located := &fault.InvalidError{}
	for _, v := range invalid.Violations {
		located.Violations = append(located.Violations, fault.Violation{Message: s.describe(v)})
	}
	return located
}

// describe places a violation at its field, or at the nearest parent if the file leaves the field out.
func (s *Source) describe(v fault.Violation) string {
	if s.formatted != "" && v.Field == s.formatted {
		return inFile(s.formattedName, v.Message)
	}
	for path := v.Field; ; path = path[:max(strings.LastIndexAny(path, ".["), 0)] {
		if from, ok := s.tables[path]; ok {
			return from.describe(v, strings.TrimPrefix(v.Field[len(path):], "."))
		}
		if path == "" {
			break
		}
	}
	for path := v.Field; path != ""; path = path[:max(strings.LastIndexAny(path, ".["), 0)] {
		if line, ok := s.lines[path]; ok {
			return fmt.Sprintf("%s line %d: %s", s.name, line, v)
		}
	}
	return s.name + ": " + v.String()
}

// describe places a violation whose path inside the list is rest, such as "[6].cars_per_month".
func (o *origin) describe(v fault.Violation, rest string) string {
	row, name, ok := o.find(rest)
	if !ok {
		return o.table.Name() + ": " + v.String()
	}
	if field := slices.Index(o.fields, name); field >= 0 && o.table.Has(field) {
		return o.table.Place(row, field) + ": " + v.Message
	}
	return o.table.Place(row, -1) + ": " + fault.Violation{Field: name, Message: v.Message}.String()
}

func (o *origin) find(path string) (row int, field string, ok bool) {
	item := 0
	if !o.single {
		if item, path, ok = cutIndex(path); !ok {
			return 0, "", false
		}
	}
	switch {
	case o.cars == nil && o.rows == nil:
		return item, path, item < o.table.Len()
	case o.cars == nil && item < len(o.rows):
		return o.rows[item], path, true
	case item >= len(o.cars):
		return 0, "", false
	}
	if car, field, ok := cutIndex(strings.TrimPrefix(path, "cars")); ok && car < len(o.cars[item]) {
		return o.cars[item][car], field, true
	}
	return o.cars[item][0], path, !o.single
}

// cutIndex splits "[6].name" into 6 and "name".
func cutIndex(path string) (index int, rest string, ok bool) {
	digits, rest, _ := strings.Cut(path, "]")
	index, err := strconv.Atoi(strings.TrimPrefix(digits, "["))
	return index, strings.TrimPrefix(rest, "."), err == nil && index >= 0
}

// within reports whether path is parent, or lies inside it.
func within(path, parent string) bool {
	rest, ok := strings.CutPrefix(path, parent)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}
