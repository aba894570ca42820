package app

import (
	"io/fs"
	"log/slog"
	"regexp"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"buf.build/gen/go/bufbuild/protovalidate/protocolbuffers/go/buf/validate"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	hirkaproto "github.com/hirka-rail/hirka/proto"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func TestEveryServiceOfTheProtosIsServed(t *testing.T) {
	paths, _ := fs.Glob(hirkaproto.Sources, "hirka/*/*/*.proto")
	for _, path := range paths {
		source, _ := hirkaproto.Sources.ReadFile(path)
		linked := slices.ContainsFunc(api.Services(), func(s protoreflect.ServiceDescriptor) bool { return s.ParentFile().Path() == path })
		if regexp.MustCompile(`(?m)^service `).Match(source) != linked {
			t.Errorf("%s has a service that services.go does not list", path)
		}
	}
	s, err := Start(Config{Limits: limits.Default(), Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Stop(t.Context())
	for _, m := range api.Methods() {
		if m.IsStreamingServer() && m.Effort() == typev1.Effort_EFFORT_UNSPECIFIED {
			t.Errorf("%s streams, so it must declare its effort", m.Path)
		}
		err := rpc.Call(t.Context(), s.Conn, m, m.NewRequest(), func(proto.Message) error { return nil })
		if code := status.Code(err); code == codes.Unimplemented || code == codes.Unavailable || code == codes.Internal {
			t.Errorf("%s, with an empty request: %v", m.Path, err)
		}
	}
}

// A client built on a later release may send a value that this one lacks, which must be refused and not misread.
func TestEveryEnumInARequestRefusesUnknownValues(t *testing.T) {
	// These hold what a server wrote. AdoptPolicy takes results back, and reads none of their enums.
	seen := map[protoreflect.FullName]bool{"hirka.optimizer.v1.StudyResult": true, "hirka.optimizer.v1.OptimizePolicyResult": true}
	enums := 0
	var walk func(protoreflect.MessageDescriptor)
	walk = func(m protoreflect.MessageDescriptor) {
		if seen[m.FullName()] {
			return
		}
		seen[m.FullName()] = true
		for i := range m.Fields().Len() {
			field := m.Fields().Get(i)
			if field.Message() != nil {
				walk(field.Message())
			}
			if field.Enum() == nil {
				continue
			}
			enums++
			rules := proto.GetExtension(field.Options(), validate.E_Field).(*validate.FieldRules)
			if field.IsList() {
				rules = rules.GetRepeated().GetItems()
			}
			if !rules.GetEnum().GetDefinedOnly() && len(rules.GetEnum().GetIn()) == 0 {
				t.Errorf("%s needs the rule enum.defined_only", field.FullName())
			}
		}
	}
	for _, m := range api.Methods() {
		walk(m.Input())
	}
	if enums < 10 {
		t.Errorf("found only %d enum fields", enums)
	}
}
