package schema

import (
	"regexp"
	"strings"
	"sync"

	"google.golang.org/protobuf/reflect/protoreflect"

	hirkaproto "github.com/hirka-rail/hirka/proto"
)

var (
	opening = regexp.MustCompile(`^(message|enum|oneof|service|rpc) (\w+)(?: \{|\()`)
	member  = regexp.MustCompile(`^(?:[\w.<>, ]+ )?(\w+) = -?\d+\b`)
	quoted  = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|//.*`)

	commentsByFile sync.Map // path → map[protoreflect.FullName]string
)

// Comment returns the comment above a declaration in Hirka's protos, on one
// line. It is empty for anything else.
func Comment(d protoreflect.Descriptor) string {
	file := d.ParentFile()
	comments, ok := commentsByFile.Load(file.Path())
	if !ok {
		source, _ := hirkaproto.Sources.ReadFile(file.Path()) // another project's file has no comments here
		comments, _ = commentsByFile.LoadOrStore(file.Path(), scanComments(string(source), file.Package()))
	}
	return comments.(map[protoreflect.FullName]string)[d.FullName()]
}

// scanComments reads a file that has each declaration at the start of a line, as buf format leaves it.
func scanComments(source string, pkg protoreflect.FullName) map[protoreflect.FullName]string {
	comments := map[protoreflect.FullName]string{}
	scopes := []protoreflect.FullName{pkg} // one for each open brace
	var above []string
	for line := range strings.Lines(source) {
		line = strings.TrimSpace(line)
		if text, ok := strings.CutPrefix(line, "//"); ok {
			above = append(above, strings.Fields(text)...)
			continue
		}
		scope := scopes[len(scopes)-1]
		if m := opening.FindStringSubmatch(line); m != nil {
			name := scope.Append(protoreflect.Name(m[2]))
			comments[name] = strings.Join(above, " ")
			if m[1] == "message" || m[1] == "service" { // the members of an enum or oneof belong to the scope around it
				scope = name
			}
		} else if m := member.FindStringSubmatch(line); m != nil {
			comments[scope.Append(protoreflect.Name(m[1]))] = strings.Join(above, " ")
		}
		above = nil
		for _, r := range quoted.ReplaceAllString(line, "") {
			switch r {
			case '{':
				scopes = append(scopes, scope)
			case '}':
				scopes = scopes[:len(scopes)-1]
			}
		}
	}
	return comments
}
