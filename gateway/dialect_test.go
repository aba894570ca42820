package gateway

import (
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/hirka-rail/hirka/internal/rpc/api"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// convention is one of those in docs/api.md.
type convention struct {
	says    string
	applies func(api.Method) bool
	holds   func(api.Method) bool
	// exceptions were released before the convention, and cannot be changed.
	exceptions []string
}

var conventions = []convention{
	{
		says:    "a model is POST /v1/NOUN:verb, with the request as its body",
		applies: api.Method.IsModel,
		holds:   hasRoute(http.MethodPost, `^/v1/[a-z]\w*:[a-z]\w*$`, "*"),
	},
	{
		says:    "a Get or a List is a GET of a path of nouns",
		applies: named("Get", "List"),
		holds:   hasRoute(http.MethodGet, nouns+`$`, ""),
	},
	{
		says:    "a Delete is a DELETE of the resource's path",
		applies: named("Delete"),
		holds:   hasRoute(http.MethodDelete, nouns+`$`, ""),
	},
	{
		says:    "a Create is a POST and an Update a PATCH, with the resource as its body",
		applies: named("Create", "Update"),
		holds: func(m api.Method) bool {
			return slices.ContainsFunc(m.Bindings(), func(b api.Binding) bool {
				return (b.Verb == http.MethodPatch) == named("Update")(m) && b.Field(b.Body) != nil
			})
		},
	},
	{
		says:    "any other call adds to a collection by POST, or has its verb after a colon",
		applies: func(m api.Method) bool { return !m.IsModel() && !named("Get", "List", "Create", "Update", "Delete")(m) },
		holds: func(m api.Method) bool {
			return slices.ContainsFunc(m.Bindings(), func(b api.Binding) bool {
				adds := b.Verb == http.MethodPost && strings.HasSuffix(b.Template, "s")
				return adds || regexp.MustCompile(nouns+`:[a-z]\w*$`).MatchString(b.Template)
			})
		},
	},
	{
		says:    "a List takes page_size and page_token, and gives next_page_token",
		applies: func(m api.Method) bool { return named("List")(m) && m.Name() != "ListReports" }, // a train's are bounded
		holds: func(m api.Method) bool {
			return m.Field("page_size") != nil && m.Field("page_token") != nil && m.Output().Fields().ByName("next_page_token") != nil
		},
	},
	{
		says:       "a long call streams",
		applies:    func(m api.Method) bool { return m.Effort() == typev1.Effort_EFFORT_HEAVY },
		holds:      api.Method.IsStreamingServer,
		exceptions: []string{"AssignTrips", "CheckHump", "ComparePolicies", "FitArrivals", "GenerateTrainSet"},
	},
	{
		says:    "a stream is a Watch by GET, or has progress and then one result",
		applies: api.Method.IsStreamingServer,
		holds: func(m api.Method) bool {
			if m.Effort() == typev1.Effort_EFFORT_WATCH {
				return named("Watch")(m) && m.Bindings()[0].Verb == http.MethodGet
			}
			return m.Result() != nil && hasField(m.Output(), "progress", "hirka.type.v1.Progress") && m.Field(api.StreamParameter) == nil
		},
	},
	{
		says:    "a model's result has warnings",
		applies: api.Method.IsModel,
		holds:   func(m api.Method) bool { return hasField(resultOf(m), "warnings", "hirka.type.v1.Warning") },
	},
	{
		says:    "a model's result has its request as resolved, or as resolved_request beside a ResolvedYard",
		applies: api.Method.IsModel,
		holds: func(m api.Method) bool {
			name := protoreflect.Name("resolved")
			if hasField(resultOf(m), name, "hirka.yardqueue.v1.ResolvedYard") {
				name = "resolved_request"
			}
			return hasField(resultOf(m), name, m.Input().FullName())
		},
		// These only read or fit their data, and give their few settings back as fields.
		exceptions: []string{"FitArrivals", "FitChain", "ReadConsist"},
	},
	{
		says: "outside the models, the field yard is a yard's id, and comes from the path",
		applies: func(m api.Method) bool {
			return m.Field("yard") != nil && (!m.IsModel() || m.Field("yard").Kind() == protoreflect.StringKind)
		},
		holds: func(m api.Method) bool {
			elsewhere := func(b api.Binding) bool { return !strings.HasPrefix(b.Template, "/v1/yards/{yard}") }
			return m.Field("yard").Kind() == protoreflect.StringKind && !slices.ContainsFunc(m.Bindings(), elsewhere)
		},
	},
}

// nouns matches the start of a path of collections and ids.
const nouns = `^/v1(/([a-z]\w*|\{\w+\}))+`

func named(verbs ...string) func(api.Method) bool {
	return func(m api.Method) bool {
		return slices.ContainsFunc(verbs, func(verb string) bool { return strings.HasPrefix(string(m.Name()), verb) })
	}
}

func hasRoute(verb, pattern, body string) func(api.Method) bool {
	path := regexp.MustCompile(pattern)
	return func(m api.Method) bool {
		return slices.ContainsFunc(m.Bindings(), func(b api.Binding) bool {
			return b.Verb == verb && b.Body == body && path.MatchString(b.Template)
		})
	}
}

func hasField(m protoreflect.MessageDescriptor, name protoreflect.Name, ofType protoreflect.FullName) bool {
	field := m.Fields().ByName(name)
	return field != nil && field.Message() != nil && field.Message().FullName() == ofType
}

func resultOf(m api.Method) protoreflect.MessageDescriptor {
	if m.Result() != nil {
		return m.Result().Message()
	}
	return m.Output()
}

func TestEveryRPCKeepsTheConventions(t *testing.T) {
	for _, c := range conventions {
		checked := 0
		for _, m := range api.Methods() {
			if !c.applies(m) || slices.Contains(c.exceptions, string(m.Name())) {
				continue
			}
			checked++
			if !c.holds(m) {
				t.Errorf("%s breaks a convention: %s", m.Name(), c.says)
			}
		}
		if checked == 0 {
			t.Errorf("no RPC was checked for this: %s", c.says)
		}
	}
}

func TestOnlyAReleasedRPCIsAnException(t *testing.T) {
	image := &descriptorpb.FileDescriptorSet{}
	if err := proto.Unmarshal(must(os.ReadFile("../proto/released.binpb")), image); err != nil {
		t.Fatal(err)
	}
	released := map[string]bool{}
	for _, file := range image.GetFile() {
		for _, service := range file.GetService() {
			for _, m := range service.GetMethod() {
				released[m.GetName()] = true
			}
		}
	}
	for _, c := range conventions {
		for _, name := range c.exceptions {
			if !released[name] {
				t.Errorf("%s is not released, so it can still be made to keep this: %s", name, c.says)
			}
		}
	}
}
