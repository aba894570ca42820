package dispatcher_test

import (
	"bufio"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/present/lang"
)

func TestTheLanguageIsAskedForOrTheBrowsers(t *testing.T) {
	s, _ := newSite(t)
	for _, tc := range []struct{ query, accepted, want string }{
		{"", "", "en"}, {"", "uk-UA,uk;q=0.9,en;q=0.8", "uk"}, {"", "pl, en;q=0.5, uk;q=0.7", "uk"}, {"", "de", "en"},
		{"?lang=uk", "en", "uk"}, {"?lang=en", "uk", "en"}, {"?lang=%3Cb%3E", "uk", "uk"},
	} {
		// The list of yards leads to the only one.
		_, page := s.ask(http.MethodGet, "/dispatcher"+tc.query, "", "Accept-Language", tc.accepted)
		if !strings.Contains(page, `<html lang="`+tc.want+`">`) || !strings.Contains(page, "<h1>North hump</h1>") {
			t.Errorf("%+v: %.200s", tc, page)
		}
	}
	s.ask(http.MethodPost, "/v1/yards/south", strings.Replace(settings, "North hump", "<b>South", 1))
	if _, page := s.ask(http.MethodGet, "/dispatcher?lang=uk", ""); !strings.Contains(page, `href="/dispatcher/south?lang=uk">&lt;b&gt;South`) {
		t.Errorf("the list is %s", page)
	}
	if code, _ := s.ask(http.MethodGet, "/dispatcher/east", ""); code != http.StatusNotFound {
		t.Errorf("an absent yard gives %d", code)
	}
}

func TestTheScriptsUseOnlyWordsThatThePageHas(t *testing.T) {
	words := lang.English.DispatcherWords()
	scripts, _ := filepath.Glob("assets/*.js")
	for _, path := range scripts {
		script, _ := os.ReadFile(path)
		for _, used := range regexp.MustCompile(`"([a-z]+\.[a-z]\w+)"`).FindAllSubmatch(script, -1) {
			if words[string(used[1])] == "" && string(used[1]) != "nav.site" {
				t.Errorf("%s uses %s, which dispatcher.json lacks", path, used[1])
			}
		}
	}
}

func TestScopesAndYardsApplyToThePageAndToMessages(t *testing.T) {
	north := []string{"north"}
	s, tokens := newSite(t,
		access.Entry{Name: "admin", Scopes: []access.Scope{access.Admin}, Yards: north},
		access.Entry{Name: "tms", Scopes: []access.Scope{access.Events}, Yards: north},
		access.Entry{Name: "wall", Scopes: []access.Scope{access.Read}, Yards: north},
		access.Entry{Name: "other", Scopes: []access.Scope{access.Read, access.Events}, Yards: []string{"south"}})
	const ok, forbidden = http.StatusOK, http.StatusForbidden
	for i, want := range [][2]int{{forbidden, forbidden}, {ok, forbidden}, {forbidden, ok}, {forbidden, forbidden}} {
		s.token = tokens[i]
		reported, _ := s.ask(http.MethodPost, "/v1/yards/north/messages?source=station", s.asoup("asoup-201.txt", 1))
		shown, page := s.ask(http.MethodGet, "/dispatcher/north", "")
		if [2]int{reported, shown} != want || shown == ok && !strings.Contains(page, "read-only") {
			t.Errorf("caller %d: a message gives %d and the page %d, want %v", i, reported, shown, want)
		}
	}
}

func TestThePagesStateIsWordedInItsLanguage(t *testing.T) {
	s, _ := newSite(t)
	for _, train := range []string{"a", "b", "c"} {
		kind := map[bool]string{true: "ready", false: "humping_started"}[train == "c"]
		s.ask(http.MethodPost, "/v1/yards/north/events", `{"event_id": "e", "train_id": "`+train+`", "time": "2026-03-01T10:00:00Z", "`+kind+`": {}}`)
	}
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+"/dispatcher/north/watch?lang=uk", nil)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	lines := bufio.NewScanner(response.Body)
	for lines.Scan() && !strings.Contains(lines.Text(), `"explanation"`) {
		continue // the advisor has not answered yet
	}
	for _, want := range []string{`"message":"У розпуску кілька составів.`, `"reason":"Коли готових составів у черзі не лишається`} {
		if !strings.Contains(lines.Text(), want) {
			t.Errorf("the state lacks %s: %s", want, lines.Text())
		}
	}
}
