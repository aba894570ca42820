// Package signin lets a browser use a token. The token itself is the cookie, so the gateway keeps no
// sessions, any replica can answer, and withdrawing a token signs out everyone who used it.
package signin

import (
	_ "embed"
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

const (
	cookieName = "hirka_token"
	// longestToken fits the 4,096 bytes that browsers keep of a cookie.
	longestToken = 3000
	path         = "/signin"
)

var (
	//go:embed signin.html
	pageSource string
	page       = web.NewPage(pageSource, nil)
)

// Credentials returns what a request has to prove its sender. The Authorization header speaks before the cookie.
func Credentials(r *http.Request) (c access.Credentials, fromCookie bool) {
	c = access.Credentials{Token: access.Bearer(r.Header.Get("Authorization")), TLS: r.TLS, Address: r.RemoteAddr}
	if cookie, err := r.Cookie(cookieName); c.Token == "" && err == nil {
		token, _ := base64.RawURLEncoding.DecodeString(cookie.Value) // a damaged one is an unknown token
		c.Token, fromCookie = string(token), true
	}
	return c, fromCookie
}

// Redirect sends a browser to sign in, and afterwards back to the page that it asked for.
func Redirect(w http.ResponseWriter, r *http.Request) {
	target := path
	if r.Method == http.MethodGet {
		target += "?next=" + url.QueryEscape(r.URL.RequestURI())
	}
	http.Redirect(w, r, target, http.StatusSeeOther)
}

// Routes returns /signin and /signout.
func Routes(guard *access.Guard) []web.Route {
	formBytes := limits.Limit{Name: "form_bytes", Max: 32 << 10}
	return []web.Route{
		{Method: http.MethodGet, Path: path, Scope: access.Public, Handler: func(w http.ResponseWriter, r *http.Request) error {
			return page.Write(w, r, form{Next: r.URL.Query().Get("next")})
		}},
		{
			Method:    http.MethodPost,
			Path:      path,
			Scope:     access.Public,
			BodyLimit: formBytes,
			Handler: func(w http.ResponseWriter, r *http.Request) error {
				return signIn(w, r, guard)
			},
		},
		{
			Method:    http.MethodPost,
			Path:      "/signout",
			Scope:     access.Public,
			BodyLimit: formBytes,
			Handler: func(w http.ResponseWriter, r *http.Request) error {
				setCookie(w, r, "")
				http.Redirect(w, r, path, http.StatusSeeOther)
				return nil
			},
		},
	}
}

type form struct{ Next, Problem string }

// localPath admits no address that a browser would read as another site's: //host or /\host.
var localPath = regexp.MustCompile(`^/([\w.~%-][\w.~%/:?&=+,@-]*)?$`)

func signIn(w http.ResponseWriter, r *http.Request, guard *access.Guard) error {
	if r.ParseForm() != nil {
		return fault.Invalid("", "the form cannot be read")
	}
	credentials, _ := Credentials(r)
	credentials.Token = strings.TrimSpace(r.PostForm.Get("token"))
	again := form{Next: r.PostForm.Get("next")}
	if _, err := guard.Identify(r.Context(), credentials); err != nil {
		again.Problem = status.Convert(err).Message()
	} else if len(credentials.Token) > longestToken {
		again.Problem = "the token is too long for a browser to keep"
	}
	if again.Problem != "" {
		return page.WriteStatus(w, r, http.StatusUnauthorized, again)
	}
	setCookie(w, r, credentials.Token)
	if !localPath.MatchString(again.Next) {
		again.Next = "/"
	}
	http.Redirect(w, r, again.Next, http.StatusSeeOther)
	return nil
}

// setCookie keeps a token until the browser closes, or with none forgets it.
func setCookie(w http.ResponseWriter, r *http.Request, token string) {
	cookie := &http.Cookie{
		Name:     cookieName,
		Value:    base64.RawURLEncoding.EncodeToString([]byte(token)),
		Path:     "/",
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
		Secure:   r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https:"), // the second, behind a proxy that ends TLS
	}
	if token == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(w, cookie)
}
