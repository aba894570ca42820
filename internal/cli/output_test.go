package cli

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func TestFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(text string, outcome error) error {
		return writeWhole("report.html", func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, outcome)
		})
	}
	if err := write("old", nil); err != nil {
		t.Fatal(err)
	}
	if err := write("half", io.ErrUnexpectedEOF); err == nil || !strings.Contains(err.Error(), "report.html") {
		t.Errorf("error %v", err)
	}
	content, _ := os.ReadFile("report.html")
	if files, _ := os.ReadDir("."); string(content) != "old" || len(files) != 1 {
		t.Errorf("content %q among %v", content, files)
	}
}
