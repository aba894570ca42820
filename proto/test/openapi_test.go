package api_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
)

func loadOpenAPI() *openapi3.T {
	return must(openapi3.NewLoader().LoadFromFile(filepath.Join(exported, "openapi.json")))
}

func TestKinOpenAPIAcceptsTheDocumentAndItsExamples(t *testing.T) {
	document := loadOpenAPI()
	if err := document.Validate(t.Context(), openapi3.EnableExamplesValidation()); err != nil {
		t.Fatal(err)
	}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			for status, response := range operation.Responses.Map() {
				content := slices.Collect(maps.Values(response.Value.Content))
				if len(content) == 0 || slices.ContainsFunc(content, func(m *openapi3.MediaType) bool { return m.Schema == nil }) {
					t.Errorf("%s %s has no schema for its answer %s", method, path, status)
				}
			}
		}
	}
}

func TestTheServerServesWhatIsExported(t *testing.T) {
	s := serve(t)
	for _, name := range []string{"openapi.json", "asyncapi.json"} {
		if !bytes.Equal(s.get("/"+name), must(os.ReadFile(filepath.Join(exported, name)))) {
			t.Errorf("/%s differs from the export", name)
		}
	}
}

// checker makes calls, and holds each request and answer to the document.
type checker struct {
	*server
	document *openapi3.T
	// parameters fill the paths.
	parameters map[string]string
	answered   map[*openapi3.Operation]bool
}

func check(t *testing.T) *checker {
	t.Helper()
	return &checker{serve(t), loadOpenAPI(), map[string]string{"yard": "north"}, map[*openapi3.Operation]bool{}}
}

// open sends a line such as "GET /v1/yards/{yard}/advice?page_size=1". The document must refuse it just if want is 400.
func (c *checker) open(want int, token, line, body string) (*http.Response, *openapi3filter.RequestValidationInput) {
	c.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	template, _, _ := strings.Cut(path, "?")
	for name, value := range c.parameters {
		path = strings.ReplaceAll(path, "{"+name+"}", value)
	}
	item := c.document.Paths.Value(template)
	route := &routers.Route{Spec: c.document, Path: template, PathItem: item, Method: method, Operation: item.GetOperation(method)}
	input := &openapi3filter.RequestValidationInput{
		Request: c.request(token, method, path, body), PathParams: c.parameters, Route: route,
		Options: &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, SkipSettingDefaults: true},
	}
	if strings.HasPrefix(body, "(:") {
		input.Request.Header.Set("Content-Type", "text/plain")
	}
	if err := openapi3filter.ValidateRequest(c.t.Context(), input); (err != nil) != (want == http.StatusBadRequest) {
		c.t.Errorf("%s: the server should answer %d, but the document says: %.1000v", line, want, err)
	}
	response := must(http.DefaultClient.Do(input.Request))
	if response.StatusCode != want {
		c.t.Fatalf("%s: %s, want %d: %.1000s", line, response.Status, want, must(io.ReadAll(response.Body)))
	}
	c.answered[route.Operation] = c.answered[route.Operation] || want == http.StatusOK
	return response, input
}

func (c *checker) callAs(want int, token, line, body string) []byte {
	c.t.Helper()
	response, input := c.open(want, token, line, body)
	defer response.Body.Close()
	answer := must(io.ReadAll(response.Body))
	output := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: want, Header: response.Header}
	if err := openapi3filter.ValidateResponse(c.t.Context(), output.SetBodyBytes(answer)); err != nil {
		c.t.Errorf("%s: %.1000v", line, err)
	}
	return answer
}

func (c *checker) call(line, body string) []byte {
	c.t.Helper()
	return c.callAs(http.StatusOK, c.admin, line, body)
}

// stream checks the lines of a stream, up to the first that holds a text.
func (c *checker) stream(line, body, until string) {
	c.t.Helper()
	response, input := c.open(http.StatusOK, c.admin, line, body)
	defer response.Body.Close()
	schema := input.Route.Operation.Responses.Status(http.StatusOK).Value.Content.Get(response.Header.Get("Content-Type")).Schema.Value
	for lines := bufio.NewReader(response.Body); ; {
		text, err := lines.ReadBytes('\n')
		if err != nil {
			c.t.Fatalf("%s ended with no %s: %v", line, until, err)
		}
		if err := schema.VisitJSON(decode[any](text), openapi3.EnableJSONSchema2020()); err != nil {
			c.t.Errorf("%s: %.1000v", line, err)
		}
		if bytes.Contains(text, []byte(until)) {
			return
		}
	}
}

// example returns the body that the document gives for a call.
func (c *checker) example(line string) string {
	c.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	body := c.document.Paths.Value(path).GetOperation(method).RequestBody.Value.Content.Get("application/json").Example
	if body == nil {
		c.t.Fatalf("%s has no example: give it a command, or an entry in gateway/internal/reference/examples.json", line)
	}
	return string(must(json.Marshal(body)))
}

func (c *checker) callWithExample(line string) []byte {
	c.t.Helper()
	return c.call(line, c.example(line))
}

func TestRealAnswersAreAsTheDocumentSays(t *testing.T) {
	c := check(t)
	results := c.callModels()
	c.useYard(results["/v1/study:run"])
	c.useJobs()
	c.call("GET /healthz", "")
	c.call("GET /readyz?peers=skip", "")
	c.call("GET /metrics", "")
	c.callAs(http.StatusBadRequest, c.admin, "POST /v1/quarry:wait", `{"service_min": 20}`)
	c.callAs(http.StatusBadRequest, c.admin, "POST /v1/yard:simulate?stream=false", `{"yard": {}}`)
	c.callAs(http.StatusBadRequest, c.admin, "POST /v1/yards/{yard}/events", `{"train_id": "t", "arrived": {}}`)
	c.callAs(http.StatusUnauthorized, "unknown", "GET /v1/yards", "")
	c.callAs(http.StatusForbidden, c.tms, "DELETE /v1/yards/{yard}", "")

	var left []string
	for _, item := range c.document.Paths.Map() {
		for _, operation := range item.Operations() {
			if !c.answered[operation] {
				left = append(left, operation.OperationID)
			}
		}
	}
	slices.Sort(left)
	t.Logf("%d operations answered; not called: %v", len(c.answered), left)
}

// callModels posts the example of every model, and returns the results by path.
func (c *checker) callModels() map[string][]byte {
	results := map[string][]byte{}
	for _, path := range slices.Sorted(maps.Keys(c.document.Paths.Map())) {
		operation := c.document.Paths.Value(path).Post
		if operation == nil || strings.Count(path, "/") != 2 || !strings.Contains(path, ":") {
			continue
		}
		line := "POST " + path
		body := c.example(line)
		if operation.Parameters.GetByInAndName("query", "stream") != nil {
			line += "?stream=false"
		}
		results[path] = c.call(line, body)
		c.sendAgain(line, results[path])
	}
	c.stream("POST /v1/yard:simulate", c.example("POST /v1/yard:simulate"), `{"result":{"result":`)
	return results
}

// sendAgain requires that the request which a result holds gives that very result. Only the warnings may differ,
// since some say that a default was taken.
func (c *checker) sendAgain(line string, result []byte) {
	c.t.Helper()
	fields := decode[map[string]json.RawMessage](result)
	request := fields["resolved_request"]
	if request == nil {
		request = fields["resolved"]
	}
	if request == nil {
		c.t.Logf("%s gives no resolved request", line)
		return
	}
	for name, value := range decode[map[string]json.RawMessage](c.call(line, string(request))) {
		if name != "warnings" && !bytes.Equal(value, fields[name]) {
			c.t.Errorf("%s: sent again as resolved, its %s is\n%.600s\nin place of\n%.600s", line, name, value, fields[name])
		}
	}
}

func (c *checker) useYard(study []byte) {
	c.parameters["yard"] = "south"
	c.callWithExample("POST /v1/yards/{yard}")
	c.callWithExample("PATCH /v1/yards/{yard}")
	c.call("PATCH /v1/yards/{yard}/settings?update_mask=policy", `{"policy": ["fast"]}`)
	c.call("POST /v1/yards/{yard}/policy:adopt", fmt.Sprintf(`{"study": %s, "replace": true}`, study))
	c.call("GET /v1/yards/{yard}", "")
	c.callWithExample("POST /v1/yards/{yard}/events")
	c.stream("GET /v1/yards/{yard}/state:watch", "", `"advice":{`)
	c.call("GET /v1/yards/{yard}/advice:check?train_id=t1", "")
	for event := range strings.Lines(string(must(os.ReadFile(example("live/day.jsonl"))))) {
		c.call("POST /v1/yards/{yard}/events", event)
	}
	c.callWithExample("POST /v1/yards/{yard}/messages:report")
	asoup := decode[struct{ Text string }]([]byte(c.example("POST /v1/yards/{yard}/messages:report"))).Text
	c.call("POST /v1/yards/{yard}/messages?source=asoup", asoup)
	c.callWithExample("POST /v1/yards/{yard}/rejectedEvents")
	for _, part := range []string{"state", "advice", "reports?train_id=t1", "rejectedEvents", "shiftReport"} {
		c.call("GET /v1/yards/{yard}/"+part, "")
	}
	c.call("GET /v1/yards", "")
	c.call("DELETE /v1/yards/{yard}", "")
	c.callAs(http.StatusNotFound, c.admin, "GET /v1/yards/{yard}", "")
}

func (c *checker) useJobs() {
	submitted := c.call("POST /v1/studies", fmt.Sprintf(`{"study": %s}`, c.example("POST /v1/study:run")))
	c.parameters["id"] = decode[struct{ Job struct{ ID string } }](submitted).Job.ID
	c.stream("GET /v1/studies/{id}/watch", "", "SUCCEEDED")
	c.call("GET /v1/studies", "")
	c.call("GET /v1/studies/{id}", "")
	c.call("GET /v1/studies/{id}/result", "")
	c.call("DELETE /v1/studies/{id}", "")

	c.parameters["id"] = decode[struct{ ID string }](c.callWithExample("POST /v1/jobs")).ID
	c.stream("GET /v1/jobs/{id}:watch", "", "SUCCEEDED")
	c.call("GET /v1/jobs", "")
	c.call("GET /v1/jobs/{id}", "")
	c.call("GET /v1/jobs/{id}/result?with_request=true", "")
	c.call("POST /v1/jobs/{id}:cancel", "{}")
	c.call("POST /v1/jobs/{id}:retry", "{}")
	c.call("DELETE /v1/jobs/{id}", "")
}

func TestACallerOfSomeYardsGetsFullPages(t *testing.T) {
	c := check(t)
	for _, yard := range []string{"a", "b", "c", "d", "z"} {
		c.parameters["yard"] = yard
		c.callWithExample("POST /v1/yards/{yard}")
	}
	token := strings.TrimSpace(run(t, c.folder, "hirka", "token", "some", "--scope", "read", "--yard", "b,d,north"))
	c.kill()
	c.start(t) // with the new token
	var pages []string
	for next := ""; next != "" || pages == nil; {
		page := decode[struct {
			Yards []struct{ Yard string }
			Next  string `json:"next_page_token"`
		}](c.callAs(http.StatusOK, token, "GET /v1/yards?page_size=2&page_token="+url.QueryEscape(next), ""))
		pages = append(pages, fmt.Sprint(page.Yards))
		next = page.Next
	}
	if want := []string{"[{b} {d}]", "[{north}]"}; !slices.Equal(pages, want) {
		t.Errorf("pages %v, want %v", pages, want)
	}
}
