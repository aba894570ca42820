package main

import (
	"context"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
)

const module = "github.com/hirka-rail/hirka/"

// exportedGo lists what another module can import from the code at source. It leaves out the code that
// is generated from the protos, which buf breaking guards.
func exportedGo(ctx context.Context, source string) ([]string, error) {
	const format = "{{if ne .Name `main`}}{{.ImportPath}}\t{{.Export}}{{end}}"
	list := exec.CommandContext(ctx, "go", "list", "-export", "-deps", "-f", format, "./...")
	list.Dir = source
	out, err := output(list)
	if err != nil {
		return nil, err
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	var lines []string
	for path := range compiled {
		folder, ours := strings.CutPrefix(path, module)
		if !ours || strings.Contains(path, "/internal/") || strings.HasPrefix(folder, "proto/hirka/") {
			continue
		}
		pkg, err := packages.Import(path)
		if err != nil {
			return nil, err
		}
		for _, name := range pkg.Scope().Names() {
			for _, declaration := range declarations(pkg.Scope().Lookup(name)) {
				lines = append(lines, "go "+folder+" "+declaration)
			}
		}
	}
	return lines, nil
}

// declarations describes an exported object, with a line for each exported field and method of a type.
func declarations(object types.Object) []string {
	if !object.Exported() {
		return nil
	}
	named, isType := object.(*types.TypeName)
	if !isType {
		return []string{object.Name() + " " + typeText(object.Type())}
	}
	lines := []string{object.Name() + " type"}
	var members []types.Object
	if structure, ok := named.Type().Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			members = append(members, field)
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(named.Type())).Methods() {
		members = append(members, method.Obj())
	}
	for _, member := range members {
		if member.Exported() {
			lines = append(lines, object.Name()+"."+member.Name()+" "+typeText(member.Type()))
		}
	}
	return lines
}

// typeText prints a type without the names of a function's parameters, on which no caller depends.
func typeText(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return strings.ReplaceAll(t.String(), module, "")
	}
	list := func(tuple *types.Tuple) string {
		var texts []string
		for v := range tuple.Variables() {
			texts = append(texts, typeText(v.Type()))
		}
		return strings.Join(texts, ", ")
	}
	parameters := list(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return fmt.Sprintf("func(%s) (%s)", parameters, list(signature.Results()))
}
