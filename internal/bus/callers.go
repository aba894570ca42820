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

// authenticator admits the embedded server's clients by the same tokens and certificates as the API.
//
// Each caller gets a NATS account of its own, which imports only its yards' subjects. Permissions
// alone would not do: they do not cover the reply subject of a request, and JetStream would send its
// acknowledgement into any yard's records that a caller named there.
type authenticator struct {
	guard  *access.Guard
	topics []Topic
	log    *slog.Logger

	mu       sync.Mutex
	server   *server.Server // nil until it has started
	bus      *Bus
	accounts map[string]*server.Account
}

// open lets callers in from now on.
func (a *authenticator) open(s *server.Server, b *Bus) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.server = s
	a.bus = b
	a.accounts = map[string]*server.Account{}
	err := openRelays(s.GlobalAccount())
	for _, t := range a.topics {
		if t.CallersPublish {
			err = errors.Join(err, s.GlobalAccount().AddServiceExport(t.Subject("*"), nil))
		}
		for _, prefix := range t.heard() {
			err = errors.Join(err, s.GlobalAccount().AddStreamExport(prefix+"*", nil))
		}
	}
	return err
}

// Check implements [server.Authentication]. The token may come as a token or as a password.
func (a *authenticator) Check(client server.ClientAuthentication) bool {
	remote := client.RemoteAddress()
	if remote == nil || client.Kind() != server.CLIENT {
		return false
	}
	if remote.Network() == "pipe" { // this process
		return true
	}
	caller, err := a.guard.Identify(context.Background(), access.Credentials{
		Token: cmp.Or(client.GetOpts().Token, client.GetOpts().Password), TLS: client.GetTLSConnectionState(), Address: remote.String(),
	})
	var user *server.User
	if err == nil {
		user, err = a.userOf(caller)
	}
	if err != nil {
		a.log.Info("a NATS client was refused", "address", remote.String(), "error", err)
		return false
	}
	client.RegisterUser(user)
	a.recheck(client.GetID(), caller)
	return true
}

func grantsOf(c access.Caller) string {
	return Token(fmt.Sprintf("%q %q %q", c.Name, c.Scopes, c.Yards))
}

func (a *authenticator) userOf(caller access.Caller) (*server.User, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.server == nil {
		return nil, errors.New("the server is starting")
	}
	if caller.IsPeer() {
		return &server.User{Username: caller.Name}, nil
	}
	open := a.subjectsOf(caller)
	if len(open.publish)+len(open.listen) == 0 {
		return nil, fmt.Errorf("the caller %q has neither the scope events nor read in any yard", caller.Name)
	}
	account, err := a.account(caller, open)
	// The account would drop the rest in silence. These tell the client.
	permissions := &server.Permissions{
		Publish:   &server.SubjectPermission{Allow: slices.Concat(open.publish, open.relayed)},
		Subscribe: &server.SubjectPermission{Allow: append(open.listen, "_INBOX.>")},
	}
	if len(permissions.Publish.Allow) == 0 {
		permissions.Publish.Deny = []string{">"}
	}
	return &server.User{Username: caller.Name, Account: account, Permissions: permissions}, err
}

// subjects are those that are open to a caller. What it sends to the relayed ones goes through its [relay].
type subjects struct{ publish, listen, relayed []string }

func (a *authenticator) subjectsOf(caller access.Caller) subjects {
	yards := slices.Compact(slices.Sorted(slices.Values(caller.Yards)))
	if caller.HasEveryYard() {
		yards = []string{"*"}
	}
	var open subjects
	for _, t := range a.topics {
		if t.CallersPublish && caller.Permit(access.Events) == nil {
			open.publish = append(open.publish, inYards(t.Prefix, yards)...)
		}
		if caller.Permit(access.Read) != nil {
			continue
		}
		for _, prefix := range t.heard() {
			open.listen = append(open.listen, inYards(prefix, yards)...)
		}
		if t.CallersConsume {
			open.relayed = append(open.relayed, consumerSubjects(t.Stream)...)
		}
	}
	return open
}

func inYards(prefix string, yards []string) []string {
	subjects := make([]string, len(yards))
	for i, yard := range yards {
		subjects[i] = prefix + yard
	}
	return subjects
}

func (a *authenticator) account(caller access.Caller, open subjects) (*server.Account, error) {
	name := grantsOf(caller)
	if account := a.accounts[name]; account != nil {
		return account, nil
	}
	account, err := a.server.RegisterAccount(name)
	if err != nil {
		return nil, err
	}
	hirka := a.server.GlobalAccount()
	for _, subject := range open.publish {
		err = errors.Join(err, account.AddServiceImport(hirka, subject, subject))
	}
	for _, subject := range open.listen {
		err = errors.Join(err, account.AddStreamImport(hirka, subject, ""))
	}
	if len(open.relayed) > 0 {
		err = errors.Join(err,
			account.AddServiceImport(hirka, jetStreamPrefix+">", relayPrefix+name+".>"),
			relay{bus: a.bus, caller: caller}.listen(name))
	}
	if err == nil {
		a.accounts[name] = account
	}
	return account, err
}

// recheck disconnects a client once its token has expired, been withdrawn or been given other rights.
func (a *authenticator) recheck(id uint64, caller access.Caller) {
	time.AfterFunc(recheckEvery, func() {
		if !a.server.Running() || a.server.GetClient(id) == nil {
			return
		}
		if now, err := caller.Current(); err == nil && grantsOf(now) == grantsOf(caller) {
			a.recheck(id, caller)
			return
		}
		_ = a.server.DisconnectClientByID(id) // it may just have left
	})
}
