package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/hirka-rail/hirka/internal/limits"
)

const (
	zipSignature = "PK\x03\x04"
	oleSignature = "\xd0\xcf\x11\xe0"
)

// IsWorkbook reports whether data begins as a spreadsheet's own file does, whatever its name.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(oleSignature))
}

// workbook is an XLSX file (ECMA-376). It is read here, not through excelize, whose streaming
// reader gives neither a cell's type nor its format. Those tell the number 1.250 from the text,
// a date from a count, and the code 0012 from 12.
type workbook struct {
	parts    map[string]*zip.File // by lower-case path
	limits   limits.Set
	sheets   []sheetEntry
	strings  []string
	formats  []numberFormat // by style
	from1904 bool
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

func openWorkbook(data []byte, l limits.Set) (*workbook, error) {
	if bytes.HasPrefix(data, []byte(oleSignature)) {
		return nil, errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV, with no password")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &workbook{parts: map[string]*zip.File{}, limits: l}
	unpacked := 0.0 // archive/zip refuses a part that runs past its declared size
	for _, part := range archive.File {
		unpacked += float64(part.UncompressedSize64)
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if err := l.WorkbookBytes.Check("", unpacked); err != nil {
		return nil, fmt.Errorf("the workbook's unpacked size in bytes: %w", err)
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this is not an .xlsx workbook; save it as .xlsx or CSV")
	}
	if err := w.readIndex(); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w); open it and save it again", err)
}

// element is an XML start tag.
type element struct{ xml.StartElement }

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// visitor is told of each start tag, and of each end tag with the text just before it. Either may be nil.
type visitor struct {
	start func(e element) error
	end   func(name string, text []byte) error
}

// errEnough stops a walk early.
var errEnough = errors.New("enough has been read")

// walk streams one part's XML through v.
func (w *workbook) walk(name string, v visitor) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("it has no part %.60q", name)
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	var text []byte
	for depth := 0; err == nil; {
		var token xml.Token
		switch token, err = decoder.RawToken(); token := token.(type) {
		case xml.StartElement:
			if depth, text = depth+1, text[:0]; v.start != nil {
				err = v.start(element{token})
			}
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if depth--; v.end != nil {
				err = v.end(token.Name.Local, text)
			}
		}
		if errors.Is(err, io.EOF) && depth > 0 {
			return io.ErrUnexpectedEOF
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// readIndex reads the list of sheets, and the strings and styles that they share.
func (w *workbook) readIndex() error {
	const maxSheets = 1000
	sheetParts, shared := map[string]string{}, map[string]string{} // by id, and by type
	err := w.walk("xl/_rels/workbook.xml.rels", visitor{start: func(e element) error {
		target := path.Join("xl", e.attribute("Target"))
		if absolute, ok := strings.CutPrefix(e.attribute("Target"), "/"); ok {
			target = absolute
		}
		if kind := path.Base(e.attribute("Type")); kind == "worksheet" {
			sheetParts[e.attribute("Id")] = target
		} else {
			shared[kind] = target
		}
		return nil
	}})
	if err != nil {
		return err
	}
	listed := map[string]bool{}
	err = w.walk("xl/workbook.xml", visitor{start: func(e element) error {
		switch part := strings.ToLower(sheetParts[e.attribute("id")]); {
		case e.Name.Local == "workbookPr" && e.attribute("date1904") != "":
			w.from1904 = flagWords[e.attribute("date1904")]
		case e.Name.Local != "sheet" || part == "" || listed[part]:
		case len(w.sheets) == maxSheets:
			return fmt.Errorf("it has more than %d sheets", maxSheets)
		default:
			listed[part] = true
			w.sheets = append(w.sheets, sheetEntry{e.attribute("name"), part, strings.HasSuffix(e.attribute("state"), "idden")})
		}
		return nil
	}})
	if err == nil && shared["sharedStrings"] != "" {
		err = w.readStrings(shared["sharedStrings"])
	}
	if err == nil && shared["styles"] != "" {
		err = w.readFormats(shared["styles"])
	}
	return err
}

func (w *workbook) readStrings(part string) error {
	const maxCellBytes = 4 * 32767 // Excel's limit in characters, at their widest
	var item richText
	return w.walk(part, visitor{start: item.start, end: func(name string, text []byte) error {
		if item.end(name, text); name == "si" {
			text := tidy(item.take())
			if len(text) > maxCellBytes {
				return errors.New("a text is longer than a cell can hold")
			}
			w.strings = append(w.strings, text)
		}
		return nil
	}})
}
