package dispatcher_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/gateway"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
)

// site is all of Hirka with one yard, behind a network that a test can break.
type site struct {
	*testing.T
	*httptest.Server
	token string // the admin's, if callers must sign in
	// down refuses requests. silent swallows what streams send. deaf loses the answers to events.
	down, silent, deaf atomic.Bool
}

const settings = `{"display_name": "North hump", "time_zone": "Europe/Kyiv", "taf_location_code": 90002, "asoup_station_code": "45000",
	"track_names": ["1/1", "1/2", "1/3", "1/4", "1/5", "1/6"],
	"baseline_regime": {"name": "main 1.2", "hump_time_min": 17, "cost_per_train": 49},
	"policy": ["low 1.3", "main 1.7"],
	"model": {"arrivals": {"mean_interval_min": 45}, "cars_per_train": 50, "car_hour_cost": 0.8, "tracks": 6, "inspection": {"time_min": 30},
		"regimes": [{"name": "low 1.3", "crest": "low", "speed_m_s": 1.3, "hump_time_min": 16, "cost_per_train": 40},
			{"name": "main 1.7", "crest": "main", "speed_m_s": 1.7, "hump_time_min": 12, "cost_per_train": 47}]}}`

// newSite asks for tokens if there are callers, and returns theirs. The first must be an admin.
func newSite(t *testing.T, callers ...access.Entry) (s *site, tokens []string) {
	t.Helper()
	s = &site{T: t}
	var config access.Config
	var file []byte
	for _, caller := range callers {
		token, changed, err := access.Issue(file, caller)
		s.check(err)
		tokens, file = append(tokens, token), changed
		s.token, config.CallersFile = tokens[0], filepath.Join(t.TempDir(), "callers.yaml")
		s.check(os.WriteFile(config.CallersFile, file, 0o600))
	}
	log := bustest.Log(t)
	guard, err := access.NewGuard(config, log)
	s.check(err)
	services, err := app.Start(app.Config{Limits: limits.Default(), Log: log, Bus: bustest.Start(t)})
	s.check(err)
	t.Cleanup(func() { services.Stop(t.Context()) })
	handler, err := gateway.New(gateway.Config{Conn: services.Conn, Guard: guard, Limits: limits.Default(), Log: log})
	s.check(err)
	s.Server = httptest.NewServer(s.network(handler))
	t.Cleanup(func() {
		s.CloseClientConnections()
		s.Close()
	})
	s.post("", settings)
	return s, tokens
}

func (s *site) network(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case s.down.Load():
			panic(http.ErrAbortHandler)
		case s.deaf.Load() && r.Method == http.MethodPost:
			next.ServeHTTP(httptest.NewRecorder(), r)
			w.WriteHeader(http.StatusBadGateway)
		case strings.HasSuffix(r.URL.Path, "/watch"):
			next.ServeHTTP(lossy{w, &s.silent}, r)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// lossy keeps a connection open, and sends nothing on it while silent.
type lossy struct {
	http.ResponseWriter
	silent *atomic.Bool
}

func (w lossy) Write(data []byte) (int, error) {
	if w.silent.Load() {
		return len(data), nil
	}
	return w.ResponseWriter.Write(data)
}

func (w lossy) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (s *site) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// ask takes headers as names and values in turn.
func (s *site) ask(method, path, body string, headers ...string) (code int, answer string) {
	s.Helper()
	req, err := http.NewRequestWithContext(s.Context(), method, s.URL+path, strings.NewReader(body))
	s.check(err)
	if s.token != "" {
		req.Header.Set("Authorization", "Bearer "+s.token)
	}
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	res, err := s.Client().Do(req)
	s.check(err)
	defer res.Body.Close()
	data, err := io.ReadAll(res.Body)
	s.check(err)
	return res.StatusCode, string(data)
}

func (s *site) post(path, body string) {
	s.Helper()
	if code, answer := s.ask(http.MethodPost, "/v1/yards/north"+path, body); code != http.StatusOK {
		s.Fatalf("POST %s: %d %s", path, code, answer)
	}
}

// event reports something of a train, whose number is its id, that happened some minutes ago.
func (s *site) event(train string, minutesAgo time.Duration, kind string) {
	s.Helper()
	at := time.Now().Add(-minutesAgo * time.Minute).Format(time.RFC3339Nano)
	s.post("/events", fmt.Sprintf(`{"event_id": %q, "train_id": %q, "train_number": %[2]q, "time": %[1]q, %[3]s}`, at, train, kind))
}

// asoup returns an example's message as if it had been sent some minutes ago.
func (s *site) asoup(name string, minutesAgo time.Duration) string {
	zone, err := time.LoadLocation("Europe/Kyiv")
	s.check(err)
	at := time.Now().Add(-minutesAgo * time.Minute).In(zone).Format("02 01 15 04")
	return s.example(name, "01 03 22 40", at, "02 03 01 15", at)
}

// example returns a file of examples/consist, with each of the pairs of edits made in it.
func (s *site) example(name string, edits ...string) string {
	data, err := examples.Files.ReadFile("consist/" + name)
	s.check(err)
	return strings.NewReplacer(edits...).Replace(string(data))
}
