package cli

import (
	"log/slog"
	"math"
	"net"
	"os"

	"github.com/spf13/pflag"
	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
)

// defaultCallsPerS is the rate limit of a server that takes tokens.
const defaultCallsPerS = 1000

// doors are the flags of `hirka serve` that say who may call it, and how it calls its peers.
// None takes a secret, since other users of a machine can read a process's arguments.
type doors struct {
	flags           *pflag.FlagSet
	config          access.Config
	peers           access.Client
	unauthenticated bool

	guard *access.Guard
	log   *slog.Logger
}

func (d *doors) addFlags(flags *pflag.FlagSet) {
	d.flags = flags
	flags.StringVar(&d.config.CallersFile, "callers", "", "admit the callers in `FILE`, which 'hirka token' writes")
	flags.StringVar(&d.config.Issuer, "oidc-issuer", "", "admit tokens signed by the OpenID Connect provider at `URL`")
	flags.StringVar(&d.config.Audience, "oidc-audience", "", "the `AUDIENCE` that those tokens must name")
	flags.StringVar(&d.config.CertificateFile, "tls-cert", "", "serve every port over TLS, with the certificate chain in `FILE`")
	flags.StringVar(&d.config.KeyFile, "tls-key", "", "the private key of --tls-cert, in `FILE`")
	flags.StringVar(&d.config.ClientCAFile, "tls-client-ca", "", "ask every caller for a certificate from an authority in `FILE`")
	flags.BoolVar(&d.unauthenticated, "allow-unauthenticated", false, "listen beyond loopback although anyone who reaches a port may do anything")
	flags.Float64Var(&d.config.CallsPerS, "rate-limit", 0, "allow each caller `N` calls a second in each scope; 0 for no limit (default 1000 with tokens, else 0)")
	flags.StringVar(&d.peers.TokenFile, "peer-token-file", "", "call peers with the token in `FILE` (default: $HIRKA_PEER_TOKEN)")
	flags.BoolVar(&d.peers.TLS, "peer-tls", false, "call peers over TLS, showing them --tls-cert")
	flags.StringVar(&d.peers.CAFile, "peer-ca", "", "like --peer-tls, trusting the authorities in `FILE` in place of the system's")
}

// prepare reads the files, and returns how to dial peers.
func (d *doors) prepare(log *slog.Logger) (dial []grpc.DialOption, err error) {
	d.log = log
	if perS := d.config.CallsPerS; perS < 0 || math.IsNaN(perS) || math.IsInf(perS, 0) {
		return nil, fault.Invalid("", "--rate-limit must be 0 or more")
	}
	if !d.flags.Changed("rate-limit") && d.config.CallersFile+d.config.Issuer != "" {
		d.config.CallsPerS = defaultCallsPerS
	}
	if d.guard, err = access.NewGuard(d.config, log); err != nil {
		return nil, err
	}
	d.peers.Token = os.Getenv("HIRKA_PEER_TOKEN")
	if d.peers.TLS || d.peers.CAFile != "" {
		d.peers.CertificateFile, d.peers.KeyFile = d.config.CertificateFile, d.config.KeyFile
	}
	return d.peers.DialOptions(log)
}

// check refuses an address that would open the server to a network by oversight.
func (d *doors) check(flag, address string) error {
	host, _, _ := net.SplitHostPort(address) // a malformed address has no host, and listening reports it
	if host == "" || access.IsLoopback(host) {
		return nil
	}
	switch {
	case !d.guard.Authenticates() && !d.unauthenticated:
		return fault.Invalid("", "--%s %s is beyond loopback, and this server asks no caller who it is: give --callers, --oidc-issuer or "+
			"--tls-client-ca, or else --allow-unauthenticated", flag, address)
	case !d.guard.Authenticates():
		d.log.Warn("anyone who reaches this port may do anything", "flag", flag, "address", address)
	case d.guard.TLS() == nil:
		d.log.Warn("tokens reach this port unencrypted; give --tls-cert, unless the network is protected otherwise", "flag", flag, "address", address)
	}
	return nil
}

// listen opens an address that has passed [doors.check].
func (d *doors) listen(flag, address string) (net.Listener, error) {
	if err := d.check(flag, address); err != nil {
		return nil, err
	}
	return listen(flag, address)
}

// addCredentialFlags adds the flags by which a command proves itself to --server.
func addCredentialFlags(flags *pflag.FlagSet, c *access.Client) {
	c.Token = os.Getenv("HIRKA_TOKEN")
	flags.StringVar(&c.TokenFile, "token-file", "", "call --server with the token in `FILE` (default: $HIRKA_TOKEN)")
	flags.BoolVar(&c.TLS, "tls", false, "call --server over TLS")
	flags.StringVar(&c.CAFile, "tls-ca", "", "like --tls, trusting the authorities in `FILE` in place of the system's")
	flags.StringVar(&c.CertificateFile, "tls-cert", "", "show --server the certificate in `FILE`")
	flags.StringVar(&c.KeyFile, "tls-key", "", "the private key of --tls-cert, in `FILE`")
}
