package bus

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Dial connects to the outside server of c. No error repeats the URL, which may hold a password.
func Dial(c Config, options ...nats.Option) (*nats.Conn, error) {
	if c.Credentials != "" {
		options = append(options, nats.UserCredentials(c.Credentials))
	}
	if c.SecretFile != "" {
		secret, err := os.ReadFile(c.SecretFile)
		if err != nil {
			return nil, fault.Invalid("", "--nats-secret-file: %v", errors.Unwrap(err))
		}
		if user, password, ok := strings.Cut(strings.TrimSpace(string(secret)), ":"); ok {
			options = append(options, nats.UserInfo(user, password))
		} else {
			options = append(options, nats.Token(user))
		}
	}
	if c.CA != "" {
		options = append(options, nats.RootCAs(c.CA))
	}
	if c.Certificate != "" || c.Key != "" {
		options = append(options, nats.ClientCert(c.Certificate, c.Key))
	}
	conn, err := nats.Connect(c.URL, options...)
	if _, malformed := errors.AsType[*url.Error](err); malformed {
		return nil, fault.Invalid("", "--nats: write nats://HOST:PORT, or several of those joined by commas")
	}
	if err != nil {
		return nil, fmt.Errorf("--nats: %w", err)
	}
	return conn, nil
}
