package lang

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var letter = regexp.MustCompile(`[A-Za-z]`)

func TestEveryPhraseHasOneTranslationWithItsVerbs(t *testing.T) {
	if testing.Short() {
		t.Skip("this type-checks the product")
	}
	packages, translated := listPackages(t), readCatalogue(t)
	used := phrasesIn(t, packages)
	warnings, reasons := reasonsIn(packages)
	maps.Copy(used, warnings)
	for _, phrase := range slices.Sorted(maps.Keys(used)) {
		hasWords := letter.MatchString(blanks.ReplaceAllString(strings.ReplaceAll(phrase, "|", ""), ""))
		if _, ok := translated[phrase]; !ok && hasWords {
			t.Errorf("%s: no translation of %q", used[phrase], phrase)
		}
	}
	for phrase, translation := range translated {
		if _, ok := used[phrase]; !ok && !reasons[phrase] {
			t.Errorf("nothing uses the translation of %q", phrase)
		}
		if want, got := verbs(phrase), verbs(translation); translation == "" || !maps.Equal(want, got) {
			t.Errorf("%q has the verbs %v, but %q has %v", phrase, want, translation, got)
		}
		for _, blank := range blanks.FindAllString(translation, -1) {
			if blank[0] == '{' && strings.Count(blank, "|") < 2 {
				t.Errorf("%q: Ukrainian needs three forms in %s", translation, blank)
			}
		}
	}
}

// verbs returns a format's verbs by the number of their argument.
func verbs(format string) map[int]string {
	found, n := map[int]string{}, 0
	for _, parts := range blanks.FindAllStringSubmatch(format, -1) {
		if parts[2] == "" {
			continue
		}
		if n++; parts[1] != "" {
			n, _ = strconv.Atoi(parts[1])
		}
		found[n] = parts[2]
	}
	return found
}

func readCatalogue(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, path := range must(filepath.Glob("uk/*.json")) {
		var area map[string]string
		if err := json.Unmarshal(must(os.ReadFile(path)), &area); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for phrase, translation := range area {
			if _, twice := all[phrase]; twice {
				t.Errorf("%s: another file translates %q too", path, phrase)
			}
			all[phrase] = translation
		}
	}
	return all
}

// listed is a package as `go list` describes it.
type listed struct {
	ImportPath, Dir, Export   string
	GoFiles, EmbedFiles, Deps []string
}

func listPackages(t *testing.T) map[string]listed {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles,EmbedFiles,Deps", "../../../cmd/hirka")
	list.Stderr = t.Output()
	packages := map[string]listed{}
	for decoder := json.NewDecoder(bytes.NewReader(must(list.Output()))); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages[p.ImportPath] = p
	}
	return packages
}

var (
	inTemplate = regexp.MustCompile(`\.Language\.[TF] "([^"]+)"`)
	anyReason  = regexp.MustCompile(`(?:(\w+) += )?"([A-Z][A-Z_]+)"`)
	// warned matches the ways in which services make a warning, from a reason or from a constant that holds one.
	warned = regexp.MustCompile(`(?:[wW]arn(?:ing)?\(|Notice\{(?:Reason: )?|\t\{)(?:"([A-Z]+_[A-Z_]+)"|(\w+)), (?:"|fmt|Message|\n)|[wW]arn(?:ing)?\("([A-Z_]+)"`)
)

// reasonsIn returns a place for the reason of every warning, and all that could be reasons of any kind.
func reasonsIn(packages map[string]listed) (warnings map[string]string, all map[string]bool) {
	warnings, all = map[string]string{}, map[string]bool{}
	module := strings.TrimSuffix(reflect.TypeFor[Phrase]().PkgPath(), "internal/present/lang")
	for _, p := range packages {
		if !strings.HasPrefix(p.ImportPath, module) {
			continue
		}
		var source strings.Builder
		for _, name := range p.GoFiles {
			source.Write(must(os.ReadFile(filepath.Join(p.Dir, name))))
		}
		constants := map[string]string{}
		for _, match := range anyReason.FindAllStringSubmatch(source.String(), -1) {
			all[match[2]], constants[match[1]] = true, match[2]
		}
		delete(constants, "")
		for _, match := range warned.FindAllStringSubmatch(source.String(), -1) {
			warnings[match[1]+constants[match[2]]+match[3]] = p.Dir
		}
	}
	return warnings, all
}

// phrasesIn returns a place for every constant of type Phrase in the product, and every phrase in its templates.
func phrasesIn(t *testing.T, packages map[string]listed) map[string]string {
	t.Helper()
	self, files, used := reflect.TypeFor[Phrase]().PkgPath(), token.NewFileSet(), map[string]string{}
	config := types.Config{Importer: importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(packages[path].Export) })}
	for _, p := range packages {
		if !slices.Contains(p.Deps, self) {
			continue
		}
		var sources []*ast.File
		for _, name := range p.GoFiles {
			sources = append(sources, must(parser.ParseFile(files, filepath.Join(p.Dir, name), nil, 0)))
		}
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		must(config.Check(p.ImportPath, files, sources, info))
		for expression, e := range info.Types {
			if e.Value != nil && e.Type.String() == self+".Phrase" {
				used[constant.StringVal(e.Value)] = files.Position(expression.Pos()).String()
			} else if call, ok := expression.(*ast.CallExpr); ok && miscounted(call, info) {
				t.Errorf("%s: the format has more or fewer verbs than arguments", files.Position(call.Pos()))
			}
		}
		for _, name := range p.EmbedFiles {
			for _, match := range inTemplate.FindAllSubmatch(must(os.ReadFile(filepath.Join(p.Dir, name))), -1) {
				used[string(match[1])] = filepath.Join(p.Dir, name)
			}
		}
	}
	return used
}

// miscounted does for [Printer.F] the count that go vet does for fmt.
func miscounted(call *ast.CallExpr, info *types.Info) bool {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || method.Sel.Name != "F" || len(call.Args) == 0 || info.Types[call.Args[0]].Value == nil {
		return false
	}
	return len(verbs(constant.StringVal(info.Types[call.Args[0]].Value))) != len(call.Args)-1
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
