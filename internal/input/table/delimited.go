package table

import (
	"regexp"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// separators are in the order of preference: a comma is the likeliest to be part of a value.
const separators = "\t;|,"

var (
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t -/:-@|~^])"?[,;\t ]*(\n|$)`)
	// markup begins a web page or XML, which some systems export under the name of a workbook.
	markup   = regexp.MustCompile(`(?i)^\s*(<(\?xml|!doctype|html|head|meta|body|table|style|workbook)\b|MIME-Version:)`)
	lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
)

// parseDelimited fills g from CSV or the like. A row's number is that of the line where it starts.
func parseDelimited(text string, g *grid) error {
	if markup.MatchString(text) {
		return refusal(reason.FileIsMarkup.With())
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	s := scanner{rest: text, line: 1}
	if declared := separatorLine.FindStringSubmatch(text); declared != nil {
		s = scanner{rest: text[len(declared[0]):], line: 2, separator: declared[1][0]}
	} else {
		s.separator = likeliestSeparator(text)
	}
	g.separator = s.separator
	lines := strings.Count(text, "\n") + 1
	g.reserve(len(text), lines, lines+strings.Count(text, string(rune(s.separator))))
	for s.rest != "" {
		number := s.line
		cells, err := s.record()
		if err != nil {
			return err
		}
		if len(cells) == 1 && strings.HasPrefix(cells[0].text, "```") {
			continue // the fence of a table copied from Markdown
		}
		if err := g.add(number, cells, false); err != nil {
			return err
		}
	}
	return nil
}

// likeliestSeparator returns the one that gives the most rows the same number of fields.
func likeliestSeparator(text string) byte {
	best, bestRows := byte(','), 0
	for _, separator := range []byte(separators) {
		s := scanner{rest: text, separator: separator}
		rowsByWidth := map[int]int{}
		for i := 0; i < headRows && s.rest != ""; i++ {
			cells, err := s.record()
			if err != nil {
				break
			}
			if rowsByWidth[len(cells)]++; len(cells) > 1 && rowsByWidth[len(cells)] > bestRows {
				best, bestRows = separator, rowsByWidth[len(cells)]
			}
		}
	}
	return best
}

// scanner splits records as RFC 4180 does, but takes quotes inside a value, as in ПАТ "Завод", for
// text. The lenient mode of encoding/csv does that too, but lets an unclosed quote swallow the rest
// of the file without a word.
type scanner struct {
	rest      string
	line      int
	separator byte
	cells     []cell
}

// record returns the next record, which is valid until the next call.
func (s *scanner) record() ([]cell, error) {
	s.cells = s.cells[:0]
	for {
		text, err := s.field()
		if err != nil {
			return nil, err
		}
		s.cells = append(s.cells, cell{text: unguard(text)})
		if len(s.cells) > maxColumns {
			return nil, tooManyColumns(s.line)
		}
		if s.rest == "" {
			return s.cells, nil
		}
		end := s.rest[0]
		if s.rest = s.rest[1:]; end == '\n' {
			s.line++
			return s.cells, nil
		}
	}
}

// field reads up to the next separator or line end.
func (s *scanner) field() (string, error) {
	if body, quoted := strings.CutPrefix(s.skipSpaces(s.rest), `"`); quoted {
		end := closingQuote(body)
		if end < 0 {
			return "", refusalAt(s.line, reason.FileOpenQuote.With())
		}
		lines, after := strings.Count(body[:end], "\n"), s.skipSpaces(body[end+1:])
		if after == "" || after[0] == s.separator || after[0] == '\n' {
			s.rest, s.line = after, s.line+lines
			return strings.ReplaceAll(body[:end], `""`, `"`), nil
		}
		if lines > 0 {
			return "", refusalAt(s.line, reason.FileOpenQuote.With())
		}
	}
	end := 0
	for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
		end++
	}
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text, nil
}

func (s *scanner) skipSpaces(text string) string {
	if s.separator == ' ' {
		return text
	}
	return strings.TrimLeft(text, " ")
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for at := 0; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next; !strings.HasPrefix(text[at:], `""`) {
			return at
		}
	}
}

// unguard undoes the two ways in which an export keeps a spreadsheet from reinterpreting text:
// ="0012" for a code, and an apostrophe before what would be a formula.
func unguard(text string) string {
	switch {
	case len(text) >= 3 && strings.HasPrefix(text, `="`) && strings.IndexByte(text[2:], '"') == len(text)-3:
		return text[2 : len(text)-1]
	case len(text) >= 2 && text[0] == '\'' && strings.IndexAny(strings.TrimLeft(text[1:], " "), "=+-@\t\n'") == 0:
		return text[1:]
	}
	return text
}
