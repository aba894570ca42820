package access

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v4"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Entry is one caller in the callers file, which is a YAML list of them.
type Entry struct {
	Name string `yaml:"name"`
	// TokenSHA256 is the hash of its token in hex, or else Certificate is a name on its certificate.
	TokenSHA256 string   `yaml:"token_sha256,omitempty"`
	Certificate string   `yaml:"certificate,omitempty"`
	Scopes      []Scope  `yaml:"scopes,flow"`
	Yards       []string `yaml:"yards,flow,omitempty"`
	CallsPerS   float64  `yaml:"calls_per_s,omitempty"`
}

// credential is what a caller is looked up by. Since a token is hashed first, the time that a lookup takes
// tells nothing about it.
type credential struct {
	token       [sha256.Size]byte
	certificate string
}

func credentialOf(token string) credential { return credential{token: sha256.Sum256([]byte(token))} }

// directory is a callers file, read.
type directory map[credential]Caller

// Issue makes a token for e, and returns it with the content of a callers file that has e added.
func Issue(file []byte, e Entry) (token string, changed []byte, err error) {
	token = "hirka_" + rand.Text()
	hash := credentialOf(token).token
	e.TokenSHA256 = hex.EncodeToString(hash[:])
	if _, err := e.check(); err != nil {
		return "", nil, err
	}
	added, err := yaml.Marshal([]Entry{e})
	if err != nil {
		return "", nil, err
	}
	if len(file) > 0 && !bytes.HasSuffix(file, []byte("\n")) {
		added = append([]byte("\n"), added...)
	}
	changed = slices.Concat(file, added)
	callers, err := parseCallers(changed)
	if _, found := callers[credentialOf(token)]; err == nil && !found {
		err = errors.New("a caller can be added only to a list with each item at the start of a line")
	}
	return token, changed, err
}

// parseCallers reads a callers file. No error repeats a value that may be a token put in by mistake.
func parseCallers(data []byte) (directory, error) {
	var nodes []yaml.Node
	if err := yaml.NewDecoder(bytes.NewReader(data)).Decode(&nodes); err != nil && !errors.Is(err, io.EOF) {
		if syntax, ok := errors.AsType[*yaml.LoadError](err); ok && syntax.Mark.Line > 0 {
			return nil, fmt.Errorf("line %d: this is not a YAML list of callers", syntax.Mark.Line)
		}
		return nil, errors.New("this is not a YAML list of callers; 'hirka token' writes one")
	}
	callers := directory{}
	for _, node := range nodes {
		e, err := decodeEntry(&node)
		var p credential
		if err == nil {
			p, err = e.check()
		}
		if other, taken := callers[p]; err == nil && taken {
			err = fmt.Errorf("%q has the same token or certificate as %q", e.Name, other.Name)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", node.Line, err)
		}
		callers[p] = Caller{Name: e.Name, Scopes: e.Scopes, Yards: e.Yards, callsPerS: e.CallsPerS}
	}
	return callers, nil
}

func decodeEntry(node *yaml.Node) (e Entry, err error) {
	keys := []string{"name", "token_sha256", "certificate", "scopes", "yards", "calls_per_s"}
	for i := 0; node.Kind == yaml.MappingNode && i < len(node.Content); i += 2 {
		if key := node.Content[i].Value; !slices.Contains(keys, key) {
			return e, fmt.Errorf("unknown field %.12q; %s", key, fault.Suggest(key, keys))
		}
	}
	if node.Decode(&e) != nil {
		return e, errors.New("a caller has a name, a token_sha256 or a certificate, a list of scopes and a list of yards")
	}
	return e, nil
}

var (
	grantable = []string{string(Models), string(Events), string(Read), string(Admin), string(Metrics), string(Peer)}
	yardID    = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,62}$`)
)

// isYard admits no text that could widen a NATS subject.
func isYard(text string) bool { return text == EveryYard || yardID.MatchString(text) }

func (e Entry) check() (credential, error) {
	switch {
	case e.Name == "":
		return credential{}, errors.New("a caller needs a name")
	case (e.TokenSHA256 == "") == (e.Certificate == ""):
		return credential{}, fmt.Errorf("%q needs a token_sha256 or a certificate, and not both", e.Name)
	case e.CallsPerS < 0 || math.IsNaN(e.CallsPerS) || math.IsInf(e.CallsPerS, 0):
		return credential{}, fmt.Errorf("the calls_per_s of %q must be a number above 0", e.Name)
	}
	if err := e.checkGrants(); err != nil {
		return credential{}, err
	}
	if e.Certificate != "" {
		return credential{certificate: e.Certificate}, nil
	}
	hash, err := hex.DecodeString(e.TokenSHA256)
	if err != nil || len(hash) != sha256.Size {
		return credential{}, fmt.Errorf("the token_sha256 of %q must be 64 hex digits: the token's hash, not the token", e.Name)
	}
	return credential{token: [sha256.Size]byte(hash)}, nil
}

func (e Entry) checkGrants() error {
	if len(e.Scopes) == 0 {
		return fmt.Errorf("%q needs a scope; %s", e.Name, fault.Suggest("", grantable))
	}
	for _, yard := range e.Yards {
		if !isYard(yard) {
			return fmt.Errorf("%.70q is not a yard's id", yard)
		}
	}
	limited := len(e.Yards) > 0 && !slices.Contains(e.Yards, EveryYard)
	for _, scope := range e.Scopes {
		switch {
		case !slices.Contains(grantable, string(scope)):
			return fmt.Errorf("no scope is named %.12q; %s", scope, fault.Suggest(string(scope), grantable))
		case (scope == Events || scope == Read || scope == Admin) && len(e.Yards) == 0:
			return fmt.Errorf("%q has the scope %s, so it needs its yards, or %q for all", e.Name, scope, EveryYard)
		case (scope == Peer || scope == Metrics) && limited:
			return fmt.Errorf("the scope %s of %q covers every yard, so it cannot be limited to some", scope, e.Name)
		}
	}
	return nil
}
