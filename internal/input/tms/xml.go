package tms

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

// maxMarkup bounds a document's tags and attributes, and so the memory of its tree.
const maxMarkup = 1_000_000

// element is a part of an XML document, known by its local name. A nil *element is an absent one.
type element struct {
	name     string
	line     int
	content  []byte
	children []*element
}

// parseXML returns an element whose children are those at the top of a text that is already decoded.
func parseXML(ctx context.Context, text string, nesting limits.Limit) (*element, error) {
	if strings.Count(text, "<")+strings.Count(text, "=") > maxMarkup {
		return nil, fault.Invalid("", "has over %d tags and attributes", maxMarkup)
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{line: 1}}
	for ctx.Err() == nil {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, errorAt(syntax.Line, "the XML is malformed: %.200s", syntax.Msg)
		} else if err != nil {
			return nil, errorAt(line, "%.200s", err.Error())
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.Directive:
			return nil, errorAt(line, "a message may have no DOCTYPE and no entities")
		case xml.StartElement:
			if err := nesting.Check("", float64(len(open))); err != nil {
				return nil, errorAt(line, "the depth of %v", err)
			}
			child := &element{name: token.Name.Local, line: line}
			parent.children, open = append(parent.children, child), append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(parent.children) == 0 {
				parent.content = append(parent.content, token...)
			}
		}
	}
	return nil, ctx.Err()
}

// child returns the first element at a path of names.
func (e *element) child(path ...string) *element {
	if e == nil || len(path) == 0 {
		return e
	}
	for _, c := range e.children {
		if c.name == path[0] {
			return c.child(path[1:]...)
		}
	}
	return nil
}

// all yields the outermost elements inside e, at any depth, that have one of the names.
func (e *element) all(names ...string) iter.Seq[*element] {
	return func(yield func(*element) bool) { e.walk(names, yield) }
}

func (e *element) walk(names []string, yield func(*element) bool) (more bool) {
	if e == nil {
		return true
	}
	for _, c := range e.children {
		if slices.Contains(names, c.name) {
			more = yield(c)
		} else {
			more = c.walk(names, yield)
		}
		if !more {
			return false
		}
	}
	return true
}

// find returns the first of [element.all].
func (e *element) find(names ...string) *element {
	for found := range e.all(names...) {
		return found
	}
	return nil
}

// text returns the content without the space around it.
func (e *element) text() string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(string(e.content))
}

// says reports whether e, or anything in it, has a value other than no.
func (e *element) says() bool {
	if text := e.text(); text != "" {
		return text != "0" && !strings.EqualFold(text, "false")
	}
	return e != nil && slices.ContainsFunc(e.children, (*element).says)
}

// number returns a figure from 0 to most. An absent or empty element is 0.
func (e *element) number(most float64) (float64, error) {
	if e.text() == "" {
		return 0, nil
	}
	x, err := strconv.ParseFloat(e.text(), 64)
	if err != nil || math.IsNaN(x) || math.Signbit(x) || x > most {
		return 0, errorAt(e.line, "%s: %.40q is not a number from 0 to %.0f", e.name, e.text(), most)
	}
	return x, nil
}

// whole is [element.number] for a count or a code.
func (e *element) whole(most int) (int, error) {
	x, err := e.number(float64(most))
	if err == nil && x != math.Trunc(x) {
		err = errorAt(e.line, "%s: %.40q is not a whole number", e.name, e.text())
	}
	return int(x), err
}
