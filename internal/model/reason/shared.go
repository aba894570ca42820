package reason

// The warnings and refusals that any call can give.
var (
	ContextFile = part("context.file", "%s: %s", "file", "cause")
	NoNATS      = refusal("NO_NATS",
		"this server keeps no live yards: start it with --data DIR, or with --nats URL")
)
