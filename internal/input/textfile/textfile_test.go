package textfile

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func encode(t *testing.T, text string, e Encoding) []byte {
	t.Helper()
	data, err := e.codec.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestUnicodeIsKnownWithOrWithoutAMark(t *testing.T) {
	const text = "поїзд;час\n2204;10:05\n"
	files := [][]byte{[]byte(text), encode(t, text, utf16Little), encode(t, text, utf16Big)}
	for _, mark := range marks {
		files = append(files, append([]byte(mark.bytes), encode(t, text, mark.encoding)...))
	}
	for _, data := range files {
		if got, err := Decode(data, cp866); err != nil || got != (Text{Content: text}) {
			t.Errorf("% x: got %+v, %v", data[:8], got, err)
		}
	}
}

func TestCodePagesAreToldApart(t *testing.T) {
	russian := []string{"поезд;дата;время", "ПОЕЗД;ДАТА;ВРЕМЯ", "Москва", "ЧОП", "время", "Рига,12", "Одесса-Порт", "№ вагона", "(:904 Ясиноватая:)"}
	for e, texts := range map[Encoding][]string{
		windows1251: append([]string{"Київ", "ЇЗД", "Львів;Ізюм", "A,Б,В", "час"}, russian...),
		cp866:       append([]string{"Київ", "Львiв", "КРИВИЙ РIГ"}, russian...),
		windows1250: {"Łódź Olechów", "ilość wagonów", "Nr pociągu", "odwołany", "Żory", "Poznań;Kraków;Piła"},
		windows1252: {
			"n°TRAIN,arrivée", "Zug;Länge", "München", "Straße", "Besançon", "ÉVRY", "créée à 8h", "Größe", "1\u00a0250",
			"Größe m³", "£40",
		},
	} {
		for _, text := range texts {
			got, err := Decode(encode(t, text, e), Encoding{})
			if err != nil || got.Content != text || got.Guess == nil {
				t.Errorf("%q in %s: got %+v, %v", text, e.name, got, err)
			}
		}
	}
}

func TestAGuessQuotesAWord(t *testing.T) {
	got, _ := Decode(encode(t, "n°;12,Київ,b", windows1251), Encoding{})
	if want := `read as windows-1251, which gives "Київ"; if that is wrong, give --encoding`; got.Guess.Message != want {
		t.Errorf("got %q, want %q", got.Guess, want)
	}
}

func TestANamedEncodingIsUsed(t *testing.T) {
	for label, data := range map[string]string{"koi8-u": "\xeb\xc9\xa7\xd7", "1251": "\xca\xe8\xbf\xe2", "IBM866": "\x8a\xa8\xf5\xa2"} {
		var e Encoding
		if err := e.Set(label); err != nil {
			t.Fatal(err)
		}
		if got, err := Decode([]byte(data), e); err != nil || got != (Text{Content: "Київ"}) {
			t.Errorf("%s: got %+v, %v", label, got, err)
		}
	}
	if err := new(Encoding).Set("morse"); err == nil {
		t.Error("an unknown encoding was taken")
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for data, want := range map[string]string{
		"Київ\nОдеса\ncaf\xe9":                       "line 3: a character is not in utf-8",
		"\xff\xfea\x00\n\x00b":                       "line 2: a character is not in utf-16le",
		"\x89PNG\r\n\x1a\n\x01\x02\x03\x04\x05\x06":  "not a text file",
		"a,\xbb\xa3\xb3\xdd\xbc\xb7\xc1\xb0\xb6\xa6": "--encoding",
	} {
		if _, err := Decode([]byte(data), Encoding{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a,b", "\xff\xfea\x00", "\xca\xe8\xbf\xe2", "\x00\x00\xfe\xff\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data, Encoding{}); err == nil && !utf8.ValidString(text.Content) {
			t.Errorf("the text is not UTF-8: %q", text.Content)
		}
	})
}
