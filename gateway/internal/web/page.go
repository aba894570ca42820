package web

import (
	"bytes"
	"context"
	_ "embed"
	"html/template"
	"net/http"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
)

var (
	//go:embed frame.html
	frameSource string
	//go:embed site.css
	siteStyle string
	//go:embed error.html
	errorSource string

	frame     = template.Must(template.New("frame").Funcs(template.FuncMap{"languages": lang.All}).Parse(frameSource))
	errorPage = NewPage(errorSource, nil)
)

// Style is the route of the style sheet that every page shares: a report's, and the controls of a site.
func Style() Route { return Asset("/assets/hirka.css", []byte(report.Style()+siteStyle)) }

// Page is a template inside the frame that all pages share.
type Page struct{ template *template.Template }

// NewPage parses a page, and panics if it is malformed. The source defines the templates "title" and
// "main", and may define "head" (its own style sheet and scripts, as an [Asset] each: inline scripts do
// not run), "lang" and "class" (of the body: "wide" takes the whole window). Each gets the page's data.
// It may use the template "languages", which links to the page in each language.
func NewPage(source string, funcs template.FuncMap) Page {
	return Page{template.Must(template.Must(frame.Clone()).Funcs(funcs).Parse(source))}
}

// Write answers with the page.
func (p Page) Write(w http.ResponseWriter, r *http.Request, data any) error {
	return p.WriteStatus(w, r, http.StatusOK, data)
}

// WriteStatus is [Page.Write] with an HTTP status.
func (p Page) WriteStatus(w http.ResponseWriter, r *http.Request, code int, data any) error {
	site, _ := r.Context().Value(siteKey{}).(Site)
	var page bytes.Buffer
	if err := p.template.Execute(&page, framed{site, r.URL.Path, languageOf(r), r.URL.Query().Has("lang"), data}); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	send(w, code, page.Bytes())
	return nil
}

type framed struct {
	Site
	Path string
	// Language is that of the navigation. If it was Asked for in the address, the links keep it.
	Language lang.Printer
	Asked    bool
	Data     any
}

// IsCurrent reports whether the page is at a link's path, or under it.
func (f framed) IsCurrent(link Route) bool { return strings.HasPrefix(f.Path+"/", link.Path+"/") }

// Site is what surrounds a request.
type Site struct {
	// Links are the routes in the navigation.
	Links []Route
	// SignedInAs names the caller, if a browser has signed in.
	SignedInAs string
	// Stopping is closed when the server begins to stop.
	Stopping <-chan struct{}
}

type siteKey struct{}

// WithSite returns a context whose pages are framed by site.
func WithSite(ctx context.Context, site Site) context.Context {
	return context.WithValue(ctx, siteKey{}, site)
}

func failPage(w http.ResponseWriter, r *http.Request, code int, st *status.Status) error {
	return errorPage.WriteStatus(w, r, code, struct {
		Title, TraceID string
		Lines          []string
		SignIn         bool
	}{http.StatusText(code), w.Header().Get(TraceHeader), strings.Split(st.Message(), "\n"), st.Code() == codes.PermissionDenied})
}

// TraceHeader carries the trace id on every response.
const TraceHeader = "X-Trace-Id"
