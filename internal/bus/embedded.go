package bus

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"

	"github.com/hirka-rail/hirka/internal/fault"
)

// embedded is a NATS server in this process.
type embedded struct {
	server    *server.Server
	url       string
	callers   *authenticator // nil if anyone may connect
	lock      *flock.Flock
	temporary string // the folder to remove at the end, if any
}

func embed(c Config, log *slog.Logger) (*embedded, error) {
	options := &server.Options{
		ServerName: "hirka", JetStream: true, NoSigs: true, DontListen: c.Listen == "",
		// By default JetStream syncs every two minutes, and a power cut loses what it has acknowledged.
		SyncAlways: c.Dir != "",
		// The streams bound themselves. The server's own bound would refuse them on a small disk.
		JetStreamMaxStore: 1 << 50, JetStreamMaxMemory: 64 << 20,
		MaxPayload: 2 << 20,
		// A client sends its token in this line, and HTTP takes one of this size.
		MaxControlLine: 64 << 10,
	}
	if c.Listen != "" {
		var err error
		if options.Host, options.Port, err = splitAddress(c.Listen); err != nil {
			return nil, err
		}
	}
	e := &embedded{}
	if c.Listen != "" && c.Guard != nil {
		options.TLSConfig = c.Guard.TLS()
		if c.Guard.Authenticates() {
			e.callers = &authenticator{guard: c.Guard, topics: slices.Concat(c.Streams, c.Requests), log: log}
			options.CustomClientAuthentication = e.callers
		}
	}
	err := e.claim(c.Dir)
	if err == nil {
		options.StoreDir = cmp.Or(c.Dir, e.temporary)
		err = e.start(options, log)
	}
	if err != nil {
		e.close()
		return nil, err
	}
	return e, nil
}

// splitAddress reads an address. One with no host means loopback.
func splitAddress(address string) (host string, port int, err error) {
	host, portText, err := net.SplitHostPort(address)
	number, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return "", 0, fault.Invalid("", "--nats-listen %s: write HOST:PORT", address)
	}
	return cmp.Or(host, "127.0.0.1"), cmp.Or(int(number), server.RANDOM_PORT), nil
}

// claim makes dir this process's own. Two servers on the same files would ruin them.
func (e *embedded) claim(dir string) (err error) {
	if dir == "" {
		e.temporary, err = os.MkdirTemp("", "hirka-")
		return err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return fault.Invalid("", "--data %s: %v", dir, err)
	}
	e.lock = flock.New(filepath.Join(dir, "lock"))
	locked, err := e.lock.TryLock()
	if err != nil {
		return fault.Invalid("", "--data %s: %v", dir, err)
	}
	if !locked {
		return fmt.Errorf("--data %s: another hirka is using this folder", dir)
	}
	return nil
}

func (e *embedded) start(options *server.Options, log *slog.Logger) (err error) {
	if e.server, err = server.NewServer(options); err != nil {
		return err
	}
	logger := serverLog{log: log.With("part", "nats"), fatal: make(chan error, 1)}
	e.server.SetLogger(logger, false, false)
	e.server.Start() // returns once the streams are read back
	select {
	case err := <-logger.fatal:
		return fmt.Errorf("the embedded NATS server did not start: %w", err)
	default:
	}
	if !e.server.ReadyForConnections(time.Minute) {
		return errors.New("the embedded NATS server did not start")
	}
	if !options.DontListen {
		e.url = e.server.ClientURL()
	}
	return nil
}

func (e *embedded) close() {
	if e.server != nil {
		e.server.Shutdown()
		e.server.WaitForShutdown()
	}
	if e.lock != nil {
		e.lock.Close()
	}
	if e.temporary != "" {
		os.RemoveAll(e.temporary)
	}
}

// serverLog passes the server's log on, and keeps its first fatal error.
type serverLog struct {
	log   *slog.Logger
	fatal chan error
}

func (l serverLog) Tracef(string, ...any)           {}
func (l serverLog) Debugf(string, ...any)           {}
func (l serverLog) Noticef(format string, v ...any) { l.log.Debug(fmt.Sprintf(format, v...)) }
func (l serverLog) Warnf(format string, v ...any)   { l.log.Warn(fmt.Sprintf(format, v...)) }
func (l serverLog) Errorf(format string, v ...any)  { l.log.Error(fmt.Sprintf(format, v...)) }

func (l serverLog) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
