package cli

import (
	"os"

	"github.com/spf13/pflag"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
)

// No flag takes a secret, since other users of a machine can read a process's arguments.

func addNATSFlags(flags *pflag.FlagSet, c *bus.Config, usage string) {
	flags.StringVar(&c.URL, "nats", "", usage)
	flags.StringVar(&c.Credentials, "nats-creds", "", "with --nats, the user's credentials `FILE`")
	flags.StringVar(&c.SecretFile, "nats-secret-file", "", "with --nats, the `FILE` of a token, or of USER:PASSWORD")
	flags.StringVar(&c.CA, "nats-ca", "", "with --nats, the `FILE` of the authority that signed the server's certificate")
	flags.StringVar(&c.Certificate, "nats-cert", "", "with --nats, the `FILE` of a client certificate")
	flags.StringVar(&c.Key, "nats-key", "", "with --nats, the `FILE` of that certificate's key")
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
