package web

import (
	"net/http"

	"golang.org/x/text/language"

	"github.com/hirka-rail/hirka/internal/present/lang"
)

var (
	printers = lang.All()
	matcher  = newMatcher()
)

func newMatcher() language.Matcher {
	var tags []language.Tag
	for _, p := range printers {
		tags = append(tags, language.Make(p.String()))
	}
	return language.NewMatcher(tags)
}

// Language chooses the language of an answer by ?lang= and, failing that, by the browser's languages.
// It says so in the answer's headers.
func Language(w http.ResponseWriter, r *http.Request) lang.Printer {
	chosen := languageOf(r)
	w.Header().Add("Vary", "Accept-Language")
	w.Header().Set("Content-Language", chosen.String())
	return chosen
}

func languageOf(r *http.Request) lang.Printer {
	wanted, _, _ := language.ParseAcceptLanguage(r.Header.Get("Accept-Language")) // a malformed header wants nothing
	if asked, err := language.Parse(r.URL.Query().Get("lang")); err == nil {
		wanted = append([]language.Tag{asked}, wanted...)
	}
	for _, tag := range wanted {
		if _, i, confidence := matcher.Match(tag); confidence >= language.High {
			return printers[i]
		}
	}
	return lang.English
}
