package api

import (
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// IsModel reports whether the method's answer follows from its request alone. That is so of the methods with the
// scope models, apart from the ones that keep jobs.
func (m Method) IsModel() bool {
	scope, _ := proto.GetExtension(m.Options(), typev1.E_Scope).(typev1.Scope)
	return scope == typev1.Scope_SCOPE_MODELS && !strings.HasSuffix(string(m.Parent().Name()), "JobService")
}

// Model returns the method that takes a request, if it is a model's.
func Model(request protoreflect.FullName) (Method, bool) {
	for _, m := range Methods() {
		if m.Input().FullName() == request {
			return m, m.IsModel()
		}
	}
	return Method{}, false
}
