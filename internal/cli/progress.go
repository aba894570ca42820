package cli

import (
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// newProgressBar returns a reporter that draws on w if w is a terminal, and a function that erases the bar.
func newProgressBar(w io.Writer, language lang.Printer) (progress rpc.Reporter, erase func()) {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return nil, func() {}
	}
	// The scale runs one past 100, so that the end of a stage does not finish the bar.
	bar := progressbar.NewOptions(101, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(24),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	draw := func(p *typev1.Progress) {
		bar.Describe(report.Printable(task.Stage(language, p)))
		_ = bar.Set(int(100 * p.GetDoneShare())) // a bar that cannot be drawn must not stop the work
	}
	return draw, func() { _ = bar.Clear() }
}
