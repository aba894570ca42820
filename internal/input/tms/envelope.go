package tms

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"context"
	"encoding/base64"
	"io"
	"strings"
)

// wrappedMessages returns the messages that an envelope holds as text: escaped, in CDATA, or in base64, as a
// Common Interface sends a compressed one. Their lines count from that text's start. All the texts that are
// unpacked take from one allowance of bytes.
func (r Reader) wrappedMessages(ctx context.Context, e *element, bytesLeft *int64) ([]*element, error) {
	text := e.text()
	if !strings.HasPrefix(text, "<") {
		text = unpack(text, *bytesLeft+1)
		*bytesLeft -= int64(len(text))
	}
	if most := r.Limits.MessageBytes; *bytesLeft < 0 {
		return nil, errorAt(e.line, "unpacked, the message is over the limit %s of %d", most.Name, most.Max)
	}
	if strings.HasPrefix(text, "<") {
		inner, err := parseXML(ctx, text, r.Limits.Nesting)
		if err != nil {
			return nil, err
		}
		return inner.messages(), nil
	}
	for _, c := range e.children {
		if found, err := r.wrappedMessages(ctx, c, bytesLeft); len(found) > 0 || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// unpack returns up to so many bytes of what base64 holds, bare or packed by gzip or zlib, or "" if the text is not base64.
func unpack(text string, most int64) string {
	data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		return ""
	}
	var content io.Reader = bytes.NewReader(data)
	if unzipped, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		content = unzipped
	} else if inflated, err := zlib.NewReader(bytes.NewReader(data)); err == nil {
		content = inflated
	}
	plain, _ := io.ReadAll(io.LimitReader(content, most)) // what is cut short is refused as XML
	return strings.TrimPrefix(string(plain), "\ufeff")
}
