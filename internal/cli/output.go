package cli

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
)

// checkOutputs refuses, before the work starts, outputs that cannot be written or that would
// replace an input or each other. Empty paths are outputs that were not asked for.
func checkOutputs(inputs []os.FileInfo, paths []string) error {
	seen := map[string]bool{}
	for _, path := range paths {
		if path == "" {
			continue
		}
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fault.Invalid("", "cannot write %s: there is no folder %s", path, filepath.Dir(path))
		}
		existing, err := os.Stat(path)
		switch {
		case err == nil && existing.IsDir():
			return fault.Invalid("", "cannot write %s: it is a folder", path)
		case err == nil && slices.ContainsFunc(inputs, func(input os.FileInfo) bool { return os.SameFile(existing, input) }):
			return fault.Invalid("", "cannot write %s: it is the input", path)
		case seen[filepath.Clean(path)]:
			return fault.Invalid("", "cannot write %s: two outputs have that name", path)
		}
		seen[filepath.Clean(path)] = true
	}
	return nil
}

// writeWhole makes the file at path hold all that write gives, or leaves it as it was.
// An empty path writes nothing.
func writeWhole(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	err := write(&content)
	if err == nil {
		err = replace(path, content.Bytes())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

func replace(path string, content []byte) error {
	mode := os.FileMode(0o666)
	if existing, err := os.Stat(path); err == nil {
		if !existing.Mode().IsRegular() { // a device or a pipe, which a rename would destroy
			return os.WriteFile(path, content, 0)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
		mode = existing.Mode().Perm()
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".hirka-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(content)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
