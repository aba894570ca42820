package report

import (
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/rpc"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

type cellKind int

const (
	textCell cellKind = iota
	numberCell
	estimateCell
)

// Cell is one value. A number stays a number in a workbook. The zero Cell is blank.
type Cell struct {
	kind      cellKind
	text      string
	value     float64
	low, high float64
	decimals  int
	strong    bool
}

// String returns a cell of text.
func String(text string) Cell { return Cell{text: text} }

// Number returns a cell that shows x to a number of decimal places.
func Number(x float64, decimals int) Cell {
	return Cell{kind: numberCell, value: x, decimals: decimals}
}

// Int returns a cell with a whole number.
func Int[N ~int | ~int32 | ~int64 | ~uint32](n N) Cell { return Number(float64(n), 0) }

// Estimate returns a cell that shows a mean, and its interval where that has any width.
func Estimate(e *typev1.Estimate, decimals int) Cell {
	return Cell{kind: estimateCell, value: e.GetMean(), low: e.GetLow(), high: e.GetHigh(), decimals: decimals}
}

// Percent returns a cell of a share from 0 to 1 as a percentage. Its heading should say "%".
func (c Cell) Percent() Cell {
	c.value, c.low, c.high = 100*c.value, 100*c.low, 100*c.high
	return c
}

// Strong returns the cell marked for the reader's eye.
func (c Cell) Strong() Cell {
	c.strong = true
	return c
}

// In returns the cell as it is printed, so that a sentence can use it too.
func (c Cell) In(p lang.Printer) string {
	if interval := c.interval(p); interval != "" {
		return c.main(p) + " " + interval
	}
	return c.main(p)
}

func (c Cell) main(p lang.Printer) string {
	if c.kind == textCell {
		return c.text
	}
	return p.Number(c.value, c.decimals)
}

func (c Cell) interval(p lang.Printer) string {
	if c.kind != estimateCell {
		return ""
	}
	low := p.Number(c.low, c.decimals)
	high := p.Number(c.high, c.decimals)
	if low == high {
		return ""
	}
	return p.F("(%s to %s)", low, high)
}

// Warning returns the message of a warning or a refusal.
func Warning(p lang.Printer, w *typev1.Warning) string { return p.Notice(rpc.Notice(w)) }

// Notices returns the messages of notices that no service sent, such as those of reading a file.
func Notices(p lang.Printer, notices []fault.Notice) []string {
	messages := make([]string, len(notices))
	for i, n := range notices {
		messages[i] = p.Notice(n)
	}
	return messages
}

// Warnings returns the messages of a response's warnings.
func Warnings(p lang.Printer, warnings []*typev1.Warning) []string {
	messages := make([]string, len(warnings))
	for i, w := range warnings {
		messages[i] = Warning(p, w)
	}
	return messages
}
