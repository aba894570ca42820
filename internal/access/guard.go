package access

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"log/slog"
	"net"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Config says how a server knows its callers. With nothing set, anyone may do anything.
type Config struct {
	// CallersFile lists callers by token or certificate. Changes to it apply within a second.
	CallersFile string
	// Issuer and Audience admit the tokens of an OpenID Connect provider.
	Issuer, Audience string
	// CertificateFile and KeyFile turn TLS on. ClientCAFile makes it mutual.
	CertificateFile, KeyFile, ClientCAFile string
	// CallsPerS limits each caller in each scope. 0 is no limit.
	CallsPerS float64
}

// Authenticates reports whether callers must prove who they are.
func (c Config) Authenticates() bool { return c.takesTokens() || c.ClientCAFile != "" }

func (c Config) takesTokens() bool { return c.CallersFile != "" || c.Issuer != "" }

// Guard stands at a server's ports. The zero Guard admits anyone.
type Guard struct {
	config  Config
	tls     *tls.Config
	callers *watched[directory]
	issuer  *issuer
	rates   rates
}

// NewGuard reads the files that c names. It does not yet ask the issuer, which may be down.
func NewGuard(c Config, log *slog.Logger) (*Guard, error) {
	g := &Guard{config: c}
	var err error
	if g.tls, err = serverTLS(c, log); err != nil {
		return nil, err
	}
	if c.CallersFile != "" {
		g.callers, err = watch(log, func(files [][]byte) (directory, error) { return parseCallers(files[0]) }, c.CallersFile)
		if err != nil {
			return nil, fault.Invalid("", "--callers: %v", err)
		}
	}
	if c.Issuer != "" || c.Audience != "" {
		if g.issuer, err = newIssuer(c.Issuer, c.Audience, log); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// Authenticates reports whether callers must prove who they are.
func (g *Guard) Authenticates() bool { return g.config.Authenticates() }

// TakesTokens reports whether a token can prove it.
func (g *Guard) TakesTokens() bool { return g.config.takesTokens() }

// TLS returns a listener's own copy of the server's TLS settings, or nil for plain text.
func (g *Guard) TLS() *tls.Config { return g.tls.Clone() }

// Credentials are what came with a call.
type Credentials struct {
	Token string
	// TLS is the state of the connection, or nil.
	TLS *tls.ConnectionState
	// Address is the HOST:PORT that the call came from.
	Address string
}

// Bearer returns the token of an Authorization header, or nothing.
func Bearer(header string) string {
	if scheme, token, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "bearer") {
		return strings.TrimSpace(token)
	}
	return ""
}

// Admit returns the caller, if it is known, holds the scope and is within its rate. With a refusal it
// still returns as much of the caller as is known.
func (g *Guard) Admit(ctx context.Context, c Credentials, scope Scope) (Caller, error) {
	if scope == Public {
		return Caller{}, nil
	}
	caller, err := g.Identify(ctx, c)
	if err != nil {
		return Caller{}, err
	}
	if err := caller.Permit(scope); err != nil {
		return caller, err
	}
	if g.TakesTokens() && caller.IsPeer() {
		return caller, nil
	}
	return caller, g.rates.take(caller, scope, g.config.CallsPerS)
}

// Identify returns who holds the credentials. A token speaks before a certificate.
func (g *Guard) Identify(ctx context.Context, c Credentials) (Caller, error) {
	var certificate *x509.Certificate
	if c.TLS != nil && len(c.TLS.VerifiedChains) > 0 {
		certificate = c.TLS.VerifiedChains[0][0]
	}
	switch {
	case !g.Authenticates():
		host, _, _ := net.SplitHostPort(c.Address)
		return Caller{Name: "anyone at " + host, Scopes: []Scope{Peer}, unchecked: true}, nil
	case g.config.ClientCAFile != "" && certificate == nil:
		return Caller{}, status.Error(codes.Unauthenticated, "this server asks for a client certificate")
	case !g.TakesTokens():
		return Caller{Name: "certificate " + strings.Join(namesOn(certificate), ", "), Scopes: []Scope{Peer}}, nil
	case c.Token != "":
		return g.byToken(ctx, c.Token)
	case certificate != nil && g.callers != nil:
		for _, name := range namesOn(certificate) {
			if caller, err := g.listed(credential{certificate: name}); err == nil {
				return caller, nil
			}
		}
	}
	return Caller{}, status.Error(
		codes.Unauthenticated,
		"this server asks for a token: send the header Authorization: Bearer TOKEN, or give hirka --token-file",
	)
}

func (g *Guard) byToken(ctx context.Context, token string) (Caller, error) {
	caller, err := g.listed(credentialOf(token))
	if err != nil && g.issuer != nil && strings.Count(token, ".") == 2 {
		return g.issuer.identify(ctx, token)
	}
	return caller, err
}

var errUnknownToken = status.Error(codes.Unauthenticated, "the token is not known, or has been withdrawn")

func (g *Guard) listed(p credential) (Caller, error) {
	if g.callers == nil {
		return Caller{}, errUnknownToken
	}
	caller, ok := g.callers.get()[p]
	if !ok {
		return Caller{}, errUnknownToken
	}
	caller.again = func() (Caller, error) { return g.listed(p) }
	return caller, nil
}

// namesOn returns a certificate's URIs and DNS names or, if it has none, its common name.
func namesOn(certificate *x509.Certificate) []string {
	var names []string
	for _, uri := range certificate.URIs {
		names = append(names, uri.String())
	}
	names = append(names, certificate.DNSNames...)
	if len(names) == 0 {
		return []string{certificate.Subject.CommonName}
	}
	return names
}

// IsLoopback reports whether a host's name or address can only mean this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}
