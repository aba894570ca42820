// Package dispatcher is the page on which a dispatcher follows a live yard, and can run it.
//
// The server sends the frame, its words, and the yard's state with the warnings worded. The scripts in
// assets do the rest through the REST routes, as any other client would.
package dispatcher

import (
	"cmp"
	"embed"
	"io/fs"
	"net/http"
	"net/url"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const path = "/dispatcher"

// contentPolicy is stricter than the gateway's: no inline style, and no string may become markup.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
	"base-uri 'none'; form-action 'self'; frame-ancestors 'self'; require-trusted-types-for 'script'"

var (
	//go:embed assets
	assets embed.FS
	//go:embed yard.html
	yardSource string
	//go:embed yards.html
	yardsSource string

	yardPage  = web.NewPage(yardSource, nil)
	yardsPage = web.NewPage(yardsSource, nil)
)

// Routes is a [web.Part].
func Routes(env web.Env) []web.Route {
	p := pages{yards: pb.NewLiveYardServiceClient(env.Conn), advisor: optimizerv1.NewAdviceServiceClient(env.Conn), limits: env.Limits}
	routes := []web.Route{
		{Method: http.MethodGet, Path: path, Scope: access.Read, Link: "Dispatcher", Handler: p.list},
		{Method: http.MethodGet, Path: path + "/{yard}", Scope: access.Read, Handler: p.yard},
		{Method: http.MethodGet, Path: path + "/{yard}/watch", Scope: access.Read, Handler: p.watch},
		{Method: http.MethodGet, Path: path + "/{yard}/check", Scope: access.Read, Handler: p.check},
		{Method: http.MethodGet, Path: path + "/{yard}/shift", Scope: access.Read, Handler: p.shift},
		{Method: http.MethodPost, Path: path + "/{yard}/consist", Scope: access.Events, Handler: p.consist},
	}
	files, _ := fs.ReadDir(assets, "assets") // what is embedded can be read
	for _, file := range files {
		content, _ := assets.ReadFile("assets/" + file.Name())
		routes = append(routes, web.Asset("/assets/dispatcher/"+file.Name(), content))
	}
	return routes
}

type pages struct {
	yards   pb.LiveYardServiceClient
	advisor optimizerv1.AdviceServiceClient
	limits  limits.Set
}

func (p pages) list(w http.ResponseWriter, r *http.Request) error {
	const maxYards = 500
	res, err := p.yards.ListYards(r.Context(), &pb.ListYardsRequest{PageSize: maxYards, PageToken: r.URL.Query().Get("from")})
	if err != nil {
		return err
	}
	words := wordsFor(w, r)
	if yards := res.GetYards(); len(yards) == 1 && !r.URL.Query().Has("from") {
		only := url.URL{Path: path + "/" + yards[0].GetYard(), RawQuery: r.URL.RawQuery}
		http.Redirect(w, r, only.String(), http.StatusFound)
		return nil
	}
	return yardsPage.Write(w, r, struct {
		language
		*pb.ListYardsResponse
	}{words, res})
}

func (p pages) yard(w http.ResponseWriter, r *http.Request) error {
	yard, err := p.yards.GetYard(r.Context(), &pb.GetYardRequest{Yard: r.PathValue("yard")})
	if err != nil {
		return err
	}
	w.Header().Set("Content-Security-Policy", contentPolicy)
	return yardPage.Write(w, r, struct {
		language
		ID, Name string
		MayAct   bool
	}{wordsFor(w, r), yard.GetYard(), cmp.Or(yard.GetDisplayName(), yard.GetYard()), access.CallerOf(r.Context()).Permit(access.Events) == nil})
}
