package table

import (
	"encoding/binary"
	"unicode/utf16"
)

// biffRecord is a record of an XLS file, which is read from its start. Past its end it gives zeros, and is marked as short.
type biffRecord struct {
	id    int
	data  []byte
	more  [][]byte // the Continue records that follow it
	short bool
}

// cutRecord returns the first record of a stream, and the rest.
func cutRecord(stream []byte) (r biffRecord, rest []byte, ok bool) {
	r.id, r.data, rest, ok = cutFragment(stream)
	for ok {
		id, data, after, whole := cutFragment(rest)
		if !whole || id != recordContinue {
			break
		}
		r.more = append(r.more, data)
		rest = after
	}
	return r, rest, ok
}

func cutFragment(stream []byte) (id int, data, rest []byte, ok bool) {
	const header = 4
	if len(stream) < header {
		return 0, nil, nil, false
	}
	end := header + int(binary.LittleEndian.Uint16(stream[2:]))
	if len(stream) < end {
		return 0, nil, nil, false
	}
	return int(binary.LittleEndian.Uint16(stream)), stream[header:end], stream[end:], true
}

// done moves on to the next fragment that has any data, and reports whether there is none.
func (r *biffRecord) done() bool {
	for len(r.data) == 0 && len(r.more) > 0 {
		r.data = r.more[0]
		r.more = r.more[1:]
	}
	return len(r.data) == 0
}

func (r *biffRecord) uint8() int {
	if r.done() {
		r.short = true
		return 0
	}
	b := r.data[0]
	r.data = r.data[1:]
	return int(b)
}

func (r *biffRecord) uint16() int { return r.uint8() | r.uint8()<<8 }

func (r *biffRecord) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }

func (r *biffRecord) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

func (r *biffRecord) skip(bytes int) {
	for ; bytes > 0 && !r.short; bytes-- {
		r.uint8()
	}
}

// text reads a string of n characters from its flags on ([MS-XLS] 2.5.293).
func (r *biffRecord) text(n int) string {
	const wide, phonetic, rich, runBytes = 0x01, 0x04, 0x08, 4
	flags := r.uint8()
	trailer := 0
	if flags&rich != 0 {
		trailer += runBytes * r.uint16()
	}
	if flags&phonetic != 0 {
		trailer += int(r.uint32())
	}
	var characters []uint16
	for len(characters) < n && !r.short {
		if len(r.data) == 0 {
			flags = r.uint8() // each fragment says anew how wide its characters are
		}
		if flags&wide != 0 {
			characters = append(characters, uint16(r.uint16()))
		} else {
			characters = append(characters, uint16(r.uint8()))
		}
	}
	r.skip(trailer)
	return string(utf16.Decode(characters))
}
