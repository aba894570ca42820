package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/hirka-rail/hirka/internal/access"
)

// recheckEvery is how long a connection outlives its token.
const recheckEvery = time.Second

// announced are the topics that a caller with the scope read may listen to.
var announced = []Topic{States, Advice, Rejected}

// doorman admits the embedded server's clients by the same tokens and certificates as the API.
//
// Each caller gets a NATS account of its own, which imports only its yards' subjects. Permissions
// alone would not do: they do not cover the reply subject of a request, and JetStream would send its
// acknowledgement into any yard's records that a caller named there.
type doorman struct {
	guard *access.Guard
	log   *slog.Logger

	mu       sync.Mutex
	server   *server.Server // nil until it has started
	accounts map[string]*server.Account
}

// open lets callers in from now on.
func (d *doorman) open(s *server.Server) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.server, d.accounts = s, map[string]*server.Account{}
	err := s.GlobalAccount().AddServiceExport(Events.Subject("*"), nil)
	for _, t := range announced {
		err = errors.Join(err, s.GlobalAccount().AddStreamExport(t.Announce+"*", nil))
	}
	return err
}

// Check implements [server.Authentication]. The token may come as a token or as a password.
func (d *doorman) Check(client server.ClientAuthentication) bool {
	remote := client.RemoteAddress()
	if remote == nil || client.Kind() != server.CLIENT {
		return false
	}
	if remote.Network() == "pipe" { // this process
		return true
	}
	caller, err := d.guard.Identify(context.Background(), access.Credentials{
		Token: cmp.Or(client.GetOpts().Token, client.GetOpts().Password), TLS: client.GetTLSConnectionState(), Address: remote.String(),
	})
	var user *server.User
	if err == nil {
		user, err = d.userOf(caller)
	}
	if err != nil {
		d.log.Info("a NATS client was refused", "address", remote.String(), "error", err)
		return false
	}
	client.RegisterUser(user)
	d.recheck(client.GetID(), caller)
	return true
}

func grantsOf(c access.Caller) string {
	return Token(fmt.Sprintf("%q %q %q", c.Name, c.Scopes, c.Yards))
}

func (d *doorman) userOf(caller access.Caller) (*server.User, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.server == nil {
		return nil, errors.New("the server is starting")
	}
	if caller.IsPeer() {
		return &server.User{Username: caller.Name}, nil
	}
	publish, listen := subjectsOf(caller)
	if len(publish)+len(listen) == 0 {
		return nil, fmt.Errorf("the caller %q has neither the scope events nor read in any yard", caller.Name)
	}
	account, err := d.account(grantsOf(caller), publish, listen)
	// The account would drop the rest in silence. These tell the client.
	permissions := &server.Permissions{
		Publish:   &server.SubjectPermission{Allow: publish},
		Subscribe: &server.SubjectPermission{Allow: append(listen, "_INBOX.>")},
	}
	if len(publish) == 0 {
		permissions.Publish.Deny = []string{">"}
	}
	return &server.User{Username: caller.Name, Account: account, Permissions: permissions}, err
}

func subjectsOf(caller access.Caller) (publish, listen []string) {
	yards := slices.Compact(slices.Sorted(slices.Values(caller.Yards)))
	if caller.HasEveryYard() {
		yards = []string{"*"}
	}
	for _, yard := range yards {
		if caller.Permit(access.Events) == nil {
			publish = append(publish, Events.Subject(yard))
		}
		for _, t := range announced {
			if caller.Permit(access.Read) == nil {
				listen = append(listen, t.Announce+yard)
			}
		}
	}
	return publish, listen
}

func (d *doorman) account(name string, publish, listen []string) (*server.Account, error) {
	if account := d.accounts[name]; account != nil {
		return account, nil
	}
	account, err := d.server.RegisterAccount(name)
	if err != nil {
		return nil, err
	}
	for _, subject := range publish {
		err = errors.Join(err, account.AddServiceImport(d.server.GlobalAccount(), subject, subject))
	}
	for _, subject := range listen {
		err = errors.Join(err, account.AddStreamImport(d.server.GlobalAccount(), subject, ""))
	}
	if err == nil {
		d.accounts[name] = account
	}
	return account, err
}

// recheck disconnects a client once its token has expired, been withdrawn or been given other rights.
func (d *doorman) recheck(id uint64, caller access.Caller) {
	time.AfterFunc(recheckEvery, func() {
		if !d.server.Running() || d.server.GetClient(id) == nil {
			return
		}
		if now, err := caller.Current(); err == nil && grantsOf(now) == grantsOf(caller) {
			d.recheck(id, caller)
			return
		}
		_ = d.server.DisconnectClientByID(id) // it may just have left
	})
}
