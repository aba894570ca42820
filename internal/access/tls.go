package access

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/hirka-rail/hirka/internal/fault"
)

func serverTLS(c Config, log *slog.Logger) (*tls.Config, error) {
	if c.CertificateFile == "" && c.KeyFile == "" && c.ClientCAFile == "" {
		return nil, nil
	}
	certificate, err := watchCertificate(c.CertificateFile, c.KeyFile, log)
	if err != nil {
		return nil, err
	}
	config := &tls.Config{
		MinVersion:     tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return certificate.get(), nil },
	}
	if c.ClientCAFile != "" {
		// The guard refuses a call that has no certificate. The handshake does not, for the sake of probes.
		config.ClientAuth = tls.VerifyClientCertIfGiven
		if config.ClientCAs, err = readAuthorities(c.ClientCAFile); err != nil {
			return nil, err
		}
	}
	return config, nil
}

func watchCertificate(certificateFile, keyFile string, log *slog.Logger) (*watched[*tls.Certificate], error) {
	if certificateFile == "" || keyFile == "" {
		return nil, fault.Invalid("", "TLS needs both --tls-cert and --tls-key")
	}
	certificate, err := watch(log, func(files [][]byte) (*tls.Certificate, error) {
		pair, err := tls.X509KeyPair(files[0], files[1])
		return &pair, err
	}, certificateFile, keyFile)
	if err != nil {
		return nil, fault.Invalid("", "%v", err)
	}
	return certificate, nil
}

func readAuthorities(path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	pool := x509.NewCertPool()
	if err == nil && !pool.AppendCertsFromPEM(data) {
		err = fmt.Errorf("%s: %w", path, errNoCertificate)
	}
	if err != nil {
		return nil, fault.Invalid("", "%v", err)
	}
	return pool, nil
}

var errNoCertificate = errors.New("the file holds no certificate in PEM form")
