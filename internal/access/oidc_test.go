package access_test

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
)

type claims = map[string]any

// provider is an OpenID Connect issuer on loopback.
type provider struct {
	*httptest.Server
	key      atomic.Pointer[jose.JSONWebKey]
	requests atomic.Int32
}

func newKey(t *testing.T) *jose.JSONWebKey {
	t.Helper()
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}
	return &jose.JSONWebKey{Key: key, KeyID: rand.Text(), Algorithm: "RS256"}
}

func newProvider(t *testing.T) (*provider, *access.Guard) {
	t.Helper()
	p := &provider{}
	p.key.Store(newKey(t))
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		p.requests.Add(1)
		_ = json.NewEncoder(w).Encode(claims{ // one answer serves as both documents
			"issuer": p.URL, "jwks_uri": p.URL + "/keys", "id_token_signing_alg_values_supported": []string{"RS256", "HS256", "none"},
			"keys": []jose.JSONWebKey{p.key.Load().Public()},
		})
	}))
	t.Cleanup(p.Close)
	return p, newGuard(t, access.Config{Issuer: p.URL, Audience: "hirka"})
}

func (p *provider) sign(t *testing.T, key *jose.JSONWebKey, changes claims) string {
	t.Helper()
	all := claims{"iss": p.URL, "aud": "hirka", "sub": "tms", "exp": time.Now().Add(time.Hour).Unix(), "scope": "hirka:models"}
	maps.Copy(all, changes)
	payload, _ := json.Marshal(all)
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.SignatureAlgorithm(key.Algorithm), Key: key}, nil)
	if err != nil {
		t.Fatal(err)
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		t.Fatal(err)
	}
	token, _ := signed.CompactSerialize()
	return token
}

func expectCode(t *testing.T, guard *access.Guard, what, token string, want codes.Code) {
	t.Helper()
	if _, err := guard.Admit(t.Context(), access.Credentials{Token: token}, access.Models); status.Code(err) != want {
		t.Errorf("%s: %v, want %v", what, err, want)
	}
}

func TestAnIssuersTokenGrantsOnlyWhatIsMarkedAsHirkas(t *testing.T) {
	p, guard := newProvider(t)
	caller, err := guard.Identify(t.Context(), access.Credentials{Token: p.sign(t, p.key.Load(), claims{
		"scope": "openid admin hirka:read hirka:peer hirka:yard:north yard:west hirka:yard:a.>",
		"scp":   []string{"hirka:events"}, "roles": []string{"hirka:yard:south"},
	})})
	if err != nil || caller.Name != "oidc:tms" || !slices.Equal(caller.Scopes, []access.Scope{access.Read, access.Events}) ||
		!slices.Equal(caller.Yards, []string{"north", "south"}) {
		t.Errorf("caller %+v, %v", caller, err)
	}
}

func TestRolesAreReadInEveryUsualForm(t *testing.T) {
	p, guard := newProvider(t)
	granted := []string{"offline_access", "hirka:read"}
	for what, c := range map[string]struct {
		claims claims
		grants bool
	}{
		"the realm's":      {claims{"realm_access": claims{"roles": granted}}, true},
		"the audience's":   {claims{"resource_access": claims{"hirka": claims{"roles": granted}}}, true},
		"another client's": {claims{"resource_access": claims{"payroll": claims{"roles": granted}}}, false},
		"objects":          {claims{"roles": []claims{{"id": 7}, {"value": "hirka:read", "primary": true}}}, true},
		"an unknown form":  {claims{"roles": claims{"hirka:read": false}, "scp": 7}, false},
	} {
		caller, err := guard.Identify(t.Context(), access.Credentials{Token: p.sign(t, p.key.Load(), c.claims)})
		if err != nil || slices.Contains(caller.Scopes, access.Read) != c.grants {
			t.Errorf("%s: caller %+v, %v", what, caller, err)
		}
	}
}

func TestTokensThatAreNotTheIssuersOrNotForHirkaAreRefused(t *testing.T) {
	p, guard := newProvider(t)
	key, stranger := p.key.Load(), newKey(t)
	stranger.KeyID = key.KeyID
	good := p.sign(t, key, nil)
	expectCode(t, guard, "a good token", good, codes.OK)
	for what, token := range map[string]string{
		"expired":          p.sign(t, key, claims{"exp": time.Now().Add(-time.Minute).Unix()}),
		"never expiring":   p.sign(t, key, claims{"exp": nil}),
		"not yet valid":    p.sign(t, key, claims{"nbf": time.Now().Add(30 * time.Minute).Unix()}),
		"another audience": p.sign(t, key, claims{"aud": "payroll"}),
		"another issuer":   p.sign(t, key, claims{"iss": p.URL + "/other"}),
		"another key":      p.sign(t, stranger, nil),
		"a shared secret":  p.sign(t, &jose.JSONWebKey{Key: make([]byte, 32), Algorithm: "HS256"}, nil),
		"unsigned":         base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + strings.Split(good, ".")[1] + ".",
		"malformed":        "a.b.c",
	} {
		expectCode(t, guard, what, token, codes.Unauthenticated)
	}
}

func TestANewKeyIsFetchedButUnknownKeysCannotFloodTheIssuer(t *testing.T) {
	p, guard := newProvider(t)
	old := p.sign(t, p.key.Load(), nil)
	expectCode(t, guard, "before the change", old, codes.OK)
	p.key.Store(newKey(t))
	renewed := p.sign(t, p.key.Load(), nil)
	for try := 0; ; try++ { // the library finishes its first fetch in the background
		if _, err := guard.Identify(t.Context(), access.Credentials{Token: renewed}); err == nil {
			break
		} else if try == 10_000 {
			t.Fatalf("the new key: %v", err)
		}
	}
	forged := p.sign(t, newKey(t), nil)
	for range 300 {
		expectCode(t, guard, "an unknown key", forged, codes.Unauthenticated)
	}
	if asked := p.requests.Load(); asked > 100 {
		t.Errorf("the issuer was asked %d times", asked)
	}
}

func TestAnIssuerThatIsDownStopsOnlyWhatNeedsIt(t *testing.T) {
	p, warm := newProvider(t)
	token := p.sign(t, p.key.Load(), nil)
	expectCode(t, warm, "while it is up", token, codes.OK)
	p.Close()
	expectCode(t, warm, "with its keys in hand", token, codes.OK)

	path, tokens := accesstest.Callers(t, accesstest.Caller("spare", "north", access.Models))
	cold := newGuard(t, access.Config{Issuer: p.URL, Audience: "hirka", CallersFile: path})
	expectCode(t, cold, "with no keys", token, codes.Unavailable)
	expectCode(t, cold, "a listed token", tokens["spare"], codes.OK)
}

func TestHalfASetUpIsRefused(t *testing.T) {
	for want, c := range map[string]access.Config{
		"--oidc-audience": {Issuer: "https://127.0.0.1"},
		"https":           {Issuer: "ftp://127.0.0.1", Audience: "hirka"},
		"--tls-key":       {ClientCAFile: accesstest.NewAuthority(t).File},
	} {
		if _, err := access.NewGuard(c, quiet); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
