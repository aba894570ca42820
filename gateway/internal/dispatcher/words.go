package dispatcher

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/hirka-rail/hirka/gateway/internal/web"
)

// language is every word of the page in one language.
type language struct {
	Code, Locale string
	words        map[string]string
}

func wordsFor(w http.ResponseWriter, r *http.Request) language {
	p := web.Language(w, r)
	return language{Code: p.String(), Locale: p.Locale(), words: p.DispatcherWords()}
}

// JSON returns the words, for the scripts.
func (l language) JSON() (string, error) {
	encoded, err := json.Marshal(l.words)
	return string(encoded), err
}

// T returns the text with a key.
func (l language) T(key string) (string, error) {
	text, ok := l.words[key]
	if !ok {
		return "", fmt.Errorf("%s/dispatcher.json has no %q", l.Code, key)
	}
	return text, nil
}
