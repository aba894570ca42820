package near

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestNaNIsNearNothing(t *testing.T) {
	nan := math.NaN()
	if Equal(nan, 1, 1) || Equal(1, nan, 1) || Equal(1, 1, nan) || Equal(1, 3, 1) || !Equal(1, 2, 1) {
		t.Error("Equal is wrong")
	}
}

func TestNoTestComparesADifferenceSoThatNaNPasses(t *testing.T) {
	files := token.NewFileSet()
	tests := 0
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		tests++
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			e, ok := node.(*ast.BinaryExpr)
			if ok && (e.Op == token.GTR || e.Op == token.GEQ) && strings.HasPrefix(types.ExprString(e.X), "math.Abs(") {
				t.Errorf("%s: this is false for NaN; use near.Equal", files.Position(e.Pos()))
			}
		}
		return nil
	})
	if err != nil || tests < 100 {
		t.Fatalf("read %d files of tests: %v", tests, err)
	}
}
