package tms

import (
	"mime"
	"regexp"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/textfile"
)

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)
	// firstMessage finds an ASOUP message at the start of a line, where a table's cell would not be.
	firstMessage = regexp.MustCompile(`(?:^|[\r\n])[\s\x00-\x1f]*\(\s*:\s*\d`)
	// wideZeros are the zero bytes of UTF-16 and UTF-32, and the byte-order marks.
	wideZeros = strings.NewReplacer("\x00", "", "\xef\xbb\xbf", "", "\xff\xfe", "", "\xfe\xff", "")
)

// Recognize reports whether a file holds messages, rather than a table or a request.
func Recognize(data []byte) bool {
	start := head(data)
	return isXML(start) || firstMessage.MatchString(start) && !requestKey.MatchString(start)
}

// requestKey is how a request file gives a message in line.
var requestKey = regexp.MustCompile(`(?m)^text\s*:`)

// head returns the start of a file, with its ASCII characters readable whatever the encoding.
func head(data []byte) string { return wideZeros.Replace(string(data[:min(len(data), 16<<10)])) }

func isXML(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "<")
}

// Decode returns the text of messages. What the bytes prove comes first, then the encoding that the sender
// named, which may be the zero Encoding, and then an XML declaration.
func Decode(data []byte, named textfile.Encoding) (string, error) {
	start := head(data)
	if found := declaredEncoding.FindStringSubmatch(start); found != nil && named.String() == "" && !strings.HasPrefix(strings.ToLower(found[1]), "utf-16") {
		if err := named.Set(found[1]); err != nil && !strings.HasPrefix(strings.ToLower(found[1]), "utf") {
			return "", errorAt(1, "%v", err)
		}
	}
	text, err := textfile.Decode(data, named)
	if err != nil && !isXML(start) {
		// Only the figures of an ASOUP text are read, so its notes need not come out right. They mix Latin and
		// Cyrillic letters, which defeats a guess, and CP866 has a character for every byte.
		_ = named.Set("cp866") // a label that is known
		text, err = textfile.Decode(data, named)
	}
	if err != nil {
		return "", fault.Invalid("", "%v", err)
	}
	return text.Content, nil
}

// DecodeMedia is [Decode] for a body with a media type, whose charset, if it has one, names the encoding.
func DecodeMedia(data []byte, mediaType string) (string, error) {
	var named textfile.Encoding
	_, parameters, _ := mime.ParseMediaType(mediaType) // a malformed type names no charset
	if charset := parameters["charset"]; charset != "" {
		if err := named.Set(charset); err != nil {
			return "", fault.Invalid("", "the content type's charset: %v", err)
		}
	}
	return Decode(data, named)
}

var (
	carPhrase      = regexp.MustCompile(`^\s*\d{1,4}\s+\d{8}(\s|$)`)
	contactDetails = regexp.MustCompile(`(?s)(<(?:\w+:)?TrainContactDetails[^>]*>)[^<]*`)
)

// Redact returns what may be kept of a text that could not be read. Of ASOUP, or anything that might
// be, that is the figures of its headers and cars, line for line. Of XML it is all but the driver's contact.
func Redact(text string) string {
	const maxBytes = 64 << 10
	if isXML(text) && !asoupStart.MatchString(text) {
		return contactDetails.ReplaceAllString(text[:min(len(text), maxBytes)], "$1")
	}
	var kept strings.Builder
	for line := range strings.Lines(newlines.Replace(text[:min(len(text), maxBytes)])) {
		var fields []string
		if at := asoupStart.FindStringIndex(line); at != nil {
			kept.WriteString("(:")
			fields = strings.Fields(asoupEnd.Split(line[at[1]:], 2)[0])
			if len(fields) > 0 && !isConsistCode(fields[0]) {
				fields = fields[:min(len(fields), arrivalFields)]
			}
		} else if carPhrase.MatchString(line) {
			fields = strings.Fields(asoupEnd.Split(line, 2)[0])
		}
		for i, field := range fields {
			if !isFigures(field) {
				fields[i] = "?"
			}
		}
		kept.WriteString(strings.Join(fields, " "))
		if asoupEnd.MatchString(line) {
			kept.WriteString(":)")
		}
		kept.WriteByte('\n')
	}
	return kept.String()
}
