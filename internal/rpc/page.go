package rpc

import (
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
)

// Page is a request for part of a list. A handler reads and writes plain cursors as its tokens. The host seals them
// on their way out and opens them on their way in, so callers see one opaque kind.
type Page interface {
	GetPageSize() int32
	GetPageToken() string
}

// PageSize returns the size that a request asks for, or the default.
func PageSize(p Page) int {
	if p.GetPageSize() == 0 {
		return 50
	}
	return int(p.GetPageSize())
}

// ErrPageToken refuses a token that is damaged, or is another list's.
var ErrPageToken = fault.Invalid("page_token", "is not one that this list gave")

// sealMark begins a sealed token. The first release gave out plain cursors, none of which begins so.
const sealMark = "~"

// list names what a token is good for: a method, and a yard if it has one.
type list string

func listOf(path string, request proto.Message) list {
	if inYard, ok := request.(interface{ GetYard() string }); ok {
		return list(path + " " + inYard.GetYard())
	}
	return list(path)
}

// seal returns a cursor with a checksum. That catches mistakes, and is no secret: a cursor grants nothing.
func (l list) seal(cursor string) string {
	checksum := binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE([]byte(string(l)+" "+cursor)))
	return sealMark + base64.RawURLEncoding.EncodeToString(append(checksum, cursor...))
}

// openToken replaces a request's sealed token with its cursor. A plain cursor passes as it is.
func (l list) openToken(request proto.Message) error {
	page, ok := request.(Page)
	if !ok || !strings.HasPrefix(page.GetPageToken(), sealMark) {
		return nil
	}
	sealed, err := base64.RawURLEncoding.DecodeString(strings.TrimPrefix(page.GetPageToken(), sealMark))
	if err != nil || len(sealed) < crc32.Size {
		return ErrPageToken
	}
	cursor := strings.ToValidUTF8(string(sealed[crc32.Size:]), "")
	if l.seal(cursor) != page.GetPageToken() {
		return ErrPageToken
	}
	setText(request, "page_token", cursor)
	return nil
}

// sealToken replaces a response's cursor with a token, unless a peer has done so.
func (l list) sealToken(response proto.Message) {
	page, ok := response.(interface{ GetNextPageToken() string })
	if ok && page.GetNextPageToken() != "" && !strings.HasPrefix(page.GetNextPageToken(), sealMark) {
		setText(response, "next_page_token", l.seal(page.GetNextPageToken()))
	}
}

func setText(message proto.Message, field protoreflect.Name, text string) {
	m := message.ProtoReflect()
	m.Set(m.Descriptor().Fields().ByName(field), protoreflect.ValueOfString(text))
}

// Narrow cuts a list's filter `yards` down to those that a caller is allowed. The service, which may know only the
// peer that passes the call on, then fills whole pages, and puts no other yard in a token.
func Narrow(caller access.Caller, request proto.Message) {
	filtered, ok := request.(interface {
		Page
		GetYards() []string
	})
	if !ok || caller.HasEveryYard() {
		return
	}
	allowed := slices.DeleteFunc(slices.Clone(caller.Yards), func(yard string) bool {
		return len(filtered.GetYards()) > 0 && !slices.Contains(filtered.GetYards(), yard)
	})
	m := request.ProtoReflect()
	filter := m.Mutable(m.Descriptor().Fields().ByName("yards")).List()
	filter.Truncate(0)
	for _, yard := range append(allowed, "") { // no yard's id is empty, but an empty filter would stand for all
		filter.Append(protoreflect.ValueOfString(yard))
	}
}
