package access

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
)

// grantPrefix sets Hirka's scopes apart from the others in a token.
const grantPrefix = "hirka:"

// claims are the places where providers put what a token grants.
type claims struct {
	Scope    words  `json:"scope"`
	Scp      words  `json:"scp"`
	Roles    words  `json:"roles"`
	ClientID string `json:"client_id"`
	// Keycloak has the realm's roles, and those of each client by the client's id.
	Realm   roles            `json:"realm_access"`
	Clients map[string]roles `json:"resource_access"`
}

type roles struct {
	Roles words `json:"roles"`
}

// caller reads grants such as hirka:read and hirka:yard:north. The scope peer is not an issuer's to give.
// Of the clients' roles only the audience's count: whoever runs another client can name its roles at will.
func (c claims) caller(subject, audience string) Caller {
	caller := Caller{Name: "oidc:" + cmp.Or(subject, c.ClientID)}
	for _, word := range slices.Concat(c.Scope, c.Scp, c.Roles, c.Realm.Roles, c.Clients[audience].Roles) {
		grant, ours := strings.CutPrefix(word, grantPrefix)
		if yard, ok := strings.CutPrefix(grant, "yard:"); ours && ok && isYard(yard) {
			caller.Yards = append(caller.Yards, yard)
		} else if ours && Scope(grant) != Peer && slices.Contains(grantable, grant) {
			caller.Scopes = append(caller.Scopes, Scope(grant))
		}
	}
	return caller
}

// words is a claim that is a string of words, an object with a "value" (RFC 9068, section 2.2.3.1), or a list of
// either. A claim of another form may be meant for another application, so it grants nothing and spoils nothing.
type words []string

func (w *words) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*w = strings.Fields(text)
		return nil
	}
	var items []json.RawMessage
	if json.Unmarshal(data, &items) != nil {
		items = []json.RawMessage{data}
	}
	for _, item := range items {
		var role struct{ Value string }
		if json.Unmarshal(item, &role.Value) == nil || json.Unmarshal(item, &role) == nil {
			*w = append(*w, role.Value)
		}
	}
	return nil
}
