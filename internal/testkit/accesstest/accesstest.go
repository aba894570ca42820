// Package accesstest makes callers and certificates for tests.
package accesstest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/access"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// File writes a file that lasts until the test ends, and returns its path.
func File(tb testing.TB, content []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "file")
	check(tb, os.WriteFile(path, content, 0o600))
	return path
}

// Callers writes a callers file, and returns its path and each caller's token by name.
func Callers(tb testing.TB, entries ...access.Entry) (path string, tokens map[string]string) {
	tb.Helper()
	var file []byte
	tokens = map[string]string{}
	for _, e := range entries {
		var err error
		tokens[e.Name], file, err = access.Issue(file, e)
		check(tb, err)
	}
	return File(tb, file), tokens
}

// Caller returns the entry of a caller who is limited to one yard, which may be [access.EveryYard].
func Caller(name, yard string, scopes ...access.Scope) access.Entry {
	return access.Entry{Name: name, Scopes: scopes, Yards: []string{yard}}
}

// Authority is a certificate authority.
type Authority struct {
	// File holds its certificate, and so does Pool.
	File string
	Pool *x509.CertPool

	certificate *x509.Certificate
	key         *ecdsa.PrivateKey
}

// NewAuthority returns an authority that nothing yet trusts.
func NewAuthority(tb testing.TB) *Authority {
	tb.Helper()
	a := &Authority{Pool: x509.NewCertPool()}
	a.certificate, a.key = a.sign(tb, &x509.Certificate{
		Subject: pkix.Name{CommonName: rand.Text()}, IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	})
	a.Pool.AddCert(a.certificate)
	a.File = pemFile(tb, "CERTIFICATE", a.certificate.Raw)
	return a
}

// Issue returns the files of a certificate for a name and for 127.0.0.1, good for a server and a client.
func (a *Authority) Issue(tb testing.TB, name string) (certificateFile, keyFile string) {
	tb.Helper()
	certificate, key := a.sign(tb, &x509.Certificate{
		DNSNames: []string{name}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	})
	der, err := x509.MarshalPKCS8PrivateKey(key)
	check(tb, err)
	return pemFile(tb, "CERTIFICATE", certificate.Raw), pemFile(tb, "PRIVATE KEY", der)
}

func (a *Authority) sign(tb testing.TB, template *x509.Certificate) (*x509.Certificate, *ecdsa.PrivateKey) {
	tb.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(tb, err)
	template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	parent, signer := a.certificate, a.key
	if parent == nil {
		parent, signer = template, key
	}
	der, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), signer)
	check(tb, err)
	certificate, err := x509.ParseCertificate(der)
	check(tb, err)
	return certificate, key
}

func pemFile(tb testing.TB, kind string, der []byte) string {
	tb.Helper()
	return File(tb, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}
