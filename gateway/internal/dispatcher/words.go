package dispatcher

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"

	bcp47 "golang.org/x/text/language"
)

//go:embed words.json
var wordsSource []byte

// languages has the page's languages, the default first, in the order of the texts in words.json.
var (
	languages = loadLanguages("en", "uk")
	matcher   = bcp47.NewMatcher([]bcp47.Tag{bcp47.English, bcp47.Ukrainian})
)

// language is every word of the page in one language.
type language struct {
	Code  string
	words map[string]string
	// JSON is the words, for the scripts.
	JSON string
}

func loadLanguages(codes ...string) []language {
	var texts map[string][]string
	if err := json.Unmarshal(wordsSource, &texts); err != nil {
		panic(fmt.Sprintf("words.json: %v", err))
	}
	all := make([]language, len(codes))
	for i, code := range codes {
		words := map[string]string{}
		for key, versions := range texts {
			words[key] = versions[i]
		}
		encoded, _ := json.Marshal(words) // strings always encode
		all[i] = language{code, words, string(encoded)}
	}
	return all
}

// wordsFor chooses by ?lang= and, failing that, by the browser's languages.
func wordsFor(w http.ResponseWriter, r *http.Request) language {
	wanted, _, _ := bcp47.ParseAcceptLanguage(r.Header.Get("Accept-Language")) // a malformed header wants nothing
	if asked, err := bcp47.Parse(r.URL.Query().Get("lang")); err == nil {
		wanted = append([]bcp47.Tag{asked}, wanted...)
	}
	chosen := languages[0]
	for _, tag := range wanted {
		if _, i, confidence := matcher.Match(tag); confidence >= bcp47.High {
			chosen = languages[i]
			break
		}
	}
	w.Header().Add("Vary", "Accept-Language")
	w.Header().Set("Content-Language", chosen.Code)
	return chosen
}

// T returns the text with a key.
func (l language) T(key string) (string, error) {
	text, ok := l.words[key]
	if !ok {
		return "", fmt.Errorf("words.json has no %q", key)
	}
	return text, nil
}
