package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hirka-rail/hirka/internal/present/lang"
)

const textWidth = 100

// WriteText writes the summary for a terminal: the answer, the warnings and the main sections.
func (d Document) WriteText(w io.Writer) error {
	var out strings.Builder
	writeHeading(&out, d.Title, "=")
	for _, paragraph := range d.Answer {
		writeParagraph(&out, paragraph)
	}
	for _, warning := range d.Warnings {
		writeParagraph(&out, d.Language.F("Warning: %s", warning))
	}
	for _, section := range d.Sections {
		if body := section.text(d.Language); body != "" && !section.Detail {
			out.WriteString("\n")
			writeHeading(&out, section.Title, "-")
			out.WriteString(body[1:])
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// text returns the section's blocks, each after a blank line.
func (s Section) text(p lang.Printer) string {
	var out strings.Builder
	for _, block := range s.Blocks {
		switch b := block.(type) {
		case Text:
			writeParagraph(&out, string(b))
		case Facts:
			rows := make([][]string, len(b))
			for i, fact := range b {
				rows[i] = []string{fact.Name, fact.Value.In(p)}
			}
			out.WriteString("\n")
			writeColumns(&out, rows, make([]bool, 2))
		case Table:
			if !b.WorkbookOnly {
				b.writeText(p, &out)
			}
		}
	}
	return out.String()
}

func (t Table) writeText(p lang.Printer, out *strings.Builder) {
	out.WriteString("\n")
	if t.Title != "" {
		out.WriteString(Printable(t.Title) + "\n")
	}
	rows := [][]string{t.Columns}
	for _, row := range t.Rows {
		texts := make([]string, len(t.Columns))
		for i, cell := range row {
			texts[i] = cell.In(p)
		}
		rows = append(rows, texts)
	}
	right := make([]bool, len(t.Columns))
	for i := range right {
		right[i] = t.numeric(i)
	}
	writeColumns(out, rows, right)
}

func writeColumns(out *strings.Builder, rows [][]string, right []bool) {
	widths := make([]int, len(right))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, text := range row {
			width := widths[i]
			if !right[i] {
				width = -width
			}
			fmt.Fprintf(&line, "%*s  ", width, Printable(text))
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
}

func writeHeading(out *strings.Builder, title, rule string) {
	out.WriteString(Printable(title) + "\n" + strings.Repeat(rule, min(utf8.RuneCountInString(title), textWidth)) + "\n")
}

func writeParagraph(out *strings.Builder, paragraph string) {
	column := textWidth
	for word := range strings.FieldsFuncSeq(Printable(paragraph), func(r rune) bool { return r == ' ' }) { // not at a no-break space
		length := utf8.RuneCountInString(word)
		if column+1+length > textWidth {
			out.WriteString("\n" + word)
			column = length
		} else {
			out.WriteString(" " + word)
			column += 1 + length
		}
	}
	out.WriteString("\n")
}

// Printable replaces control characters with spaces, so that a user's text cannot steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}
