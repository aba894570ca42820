package dispatcher

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"

	"github.com/hirka-rail/hirka/gateway/internal/web"
)

//go:embed words.json
var wordsSource []byte

// languages has the page's languages, the default first, in the order of the texts in words.json.
var languages = loadLanguages("en", "uk")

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

func wordsFor(w http.ResponseWriter, r *http.Request) language {
	code := web.Language(w, r).String()
	return languages[slices.IndexFunc(languages, func(l language) bool { return l.Code == code })]
}

// T returns the text with a key.
func (l language) T(key string) (string, error) {
	text, ok := l.words[key]
	if !ok {
		return "", fmt.Errorf("words.json has no %q", key)
	}
	return text, nil
}
