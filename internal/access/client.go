package access

import (
	"context"
	"crypto/tls"
	"errors"
	"io/fs"
	"log/slog"
	"regexp"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Client says how a command, or a service that calls its peers, proves who it is.
type Client struct {
	// TokenFile holds the token, and is read again when it changes. Token is used if there is no file.
	TokenFile, Token string
	// TLS checks the server against the system's authorities, and CAFile against those in a file.
	TLS    bool
	CAFile string
	// CertificateFile and KeyFile are for mutual TLS.
	CertificateFile, KeyFile string
}

// DialOptions returns what a gRPC connection needs to use c.
func (c Client) DialOptions(log *slog.Logger) ([]grpc.DialOption, error) {
	var options []grpc.DialOption
	token, err := c.bearer(log)
	if err != nil {
		return nil, err
	}
	if token != nil {
		options = append(options, grpc.WithPerRPCCredentials(token))
	}
	if !c.TLS && c.CAFile+c.CertificateFile+c.KeyFile == "" {
		return options, nil
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CAFile != "" {
		if config.RootCAs, err = readAuthorities(c.CAFile); err != nil {
			return nil, err
		}
	}
	if c.CertificateFile+c.KeyFile != "" {
		certificate, err := watchCertificate(c.CertificateFile, c.KeyFile, log)
		if err != nil {
			return nil, err
		}
		config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return certificate.get(), nil }
	}
	return append(options, grpc.WithTransportCredentials(credentials.NewTLS(config))), nil
}

func (c Client) bearer(log *slog.Logger) (bearer, error) {
	if c.TokenFile != "" {
		file, err := watch(log, func(files [][]byte) (string, error) { return parseToken(string(files[0])) }, c.TokenFile)
		if unread, ok := errors.AsType[*fs.PathError](err); ok { // the path may be a token, given by mistake
			return nil, fault.Invalid("", "the token's file cannot be read: %v", unread.Err)
		} else if err != nil {
			return nil, fault.Invalid("", "%v", err)
		}
		return file.get, nil
	}
	if c.Token == "" {
		return nil, nil
	}
	token, err := parseToken(c.Token)
	if err != nil {
		return nil, fault.Invalid("", "the token in the environment: %v", err)
	}
	return func() string { return token }, nil
}

var tokenForm = regexp.MustCompile(`^[!-~]+$`)

func parseToken(text string) (string, error) {
	token := strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	if !tokenForm.MatchString(token) {
		return "", errors.New("a token is one word of printable ASCII")
	}
	return token, nil
}

// bearer sends a token with every call.
type bearer func() string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + b()}, nil
}

// RequireTransportSecurity is false, since loopback or a service mesh may be what protects the token.
func (bearer) RequireTransportSecurity() bool { return false }
