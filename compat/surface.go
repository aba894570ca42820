package main

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// surface lists, a line each, what programs can rely on and the protos do not say. source is the
// root of the code from which the binary was built.
//
// The server starts on an empty data folder, since a stream that exists keeps the subjects that it was
// made with. The script then gives the pages and the streams something to show.
func (b binary) surface(ctx context.Context, source, script, data string) ([]string, error) {
	s, err := startSession(ctx, b, data, filepath.Join(source, "examples"))
	if err != nil {
		return nil, err
	}
	defer s.stop() //nolint:errcheck // the folder is thrown away
	if err := s.follow(ctx, script); err != nil {
		return nil, err
	}
	var lines []string
	for _, list := range []func(context.Context) ([]string, error){
		func(ctx context.Context) ([]string, error) { return b.commands(ctx, nil) },
		func(ctx context.Context) ([]string, error) { return exportedGo(ctx, source) },
		b.limits, s.server.routes, s.server.pages, s.server.streams,
	} {
		found, err := list(ctx)
		if err != nil {
			return nil, err
		}
		lines = append(lines, found...)
	}
	slices.Sort(lines)
	return slices.Compact(lines), nil
}

var (
	commandList = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S)?`)
)

// commands lists a command, its flags and the commands under it, as its help gives them.
func (b binary) commands(ctx context.Context, path []string) ([]string, error) {
	help, err := b.run(ctx, "", append(path, "--help")...)
	if err != nil {
		return nil, err
	}
	name := strings.Join(append([]string{"hirka"}, path...), " ")
	lines := []string{"command " + name}
	_, flags, _ := strings.Cut(string(help), "\nFlags:\n")
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		short, long, value := match[1], match[2], ""
		if match[3] != "" {
			value = " VALUE"
		}
		lines = append(lines, "flag "+name+" "+long+value)
		if short != "" {
			lines = append(lines, "flag "+name+" "+short+value)
		}
	}
	list := commandList.FindSubmatch(help)
	if list == nil {
		return lines, nil
	}
	for line := range strings.Lines(string(list[1])) {
		below, err := b.commands(ctx, append(slices.Clip(path), strings.Fields(line)[0]))
		if err != nil {
			return nil, err
		}
		lines = append(lines, below...)
	}
	return lines, nil
}

// limits lists the names that --limit takes, which the refusal of an unknown one gives.
func (b binary) limits(ctx context.Context) ([]string, error) {
	_, refusal := b.run(ctx, "", "version", "--limit", "?=1")
	list := regexp.MustCompile(`use one of ([\w, ]+)\n`).FindStringSubmatch(fmt.Sprint(refusal))
	if list == nil {
		return nil, fmt.Errorf("the refusal of an unknown limit does not list all the known ones: %w", refusal)
	}
	var lines []string
	for name := range strings.SplitSeq(list[1], ", ") {
		lines = append(lines, "limit "+name)
	}
	return lines, nil
}

// routes lists the operations of the OpenAPI document, with their parameters.
func (s *server) routes(ctx context.Context) ([]string, error) {
	text, err := s.get(ctx, "/openapi.json")
	if err != nil {
		return nil, err
	}
	type operation struct {
		Parameters []struct{ Name, In string }
	}
	var api struct {
		Paths map[string]map[string]operation
	}
	if err := json.Unmarshal(text, &api); err != nil {
		return nil, err
	}
	var lines []string
	for path, operations := range api.Paths {
		for method, op := range operations {
			route := "route " + strings.ToUpper(method) + " " + path
			lines = append(lines, route)
			for _, parameter := range op.Parameters {
				if parameter.In == "query" {
					lines = append(lines, route+" ?"+parameter.Name)
				}
			}
		}
	}
	return lines, nil
}

var link = regexp.MustCompile(`<a [^>]*href="(/[^"#?]*)`)

// pages lists the probes, and every page that links lead to from the first.
func (s *server) pages(ctx context.Context) ([]string, error) {
	paths := []string{"/", "/healthz", "/readyz", "/metrics", "/openapi.json"}
	var lines []string
	for i := 0; i < len(paths); i++ {
		page, err := s.get(ctx, paths[i])
		if err != nil {
			return nil, err
		}
		lines = append(lines, "page "+paths[i])
		for _, match := range link.FindAllStringSubmatch(string(page), -1) {
			if !slices.Contains(paths, match[1]) {
				paths = append(paths, match[1])
			}
		}
	}
	return lines, nil
}

// streams lists each stream's subjects, announcements and consumers, and the headers of its last message.
func (s *server) streams(ctx context.Context) ([]string, error) {
	var lines []string
	err := s.eachStream(ctx, func(_ jetstream.JetStream, stream jetstream.Stream) error {
		info := stream.CachedInfo()
		add := func(what, value string) { lines = append(lines, "stream "+info.Config.Name+" "+what+" "+value) }
		for _, subject := range info.Config.Subjects {
			add("stores", subject)
		}
		if republish := info.Config.RePublish; republish != nil {
			add("announces", republish.Destination)
		}
		consumers := stream.ConsumerNames(ctx)
		for name := range consumers.Name() {
			add("consumer", name)
		}
		// Only Hirka's own messages have headers to rely on.
		if info.Config.RePublish == nil {
			return consumers.Err()
		}
		last, err := stream.GetMsg(ctx, info.State.LastSeq)
		if err != nil {
			return fmt.Errorf("%s: %w", info.Config.Name, err)
		}
		for name := range last.Header {
			if !strings.HasPrefix(name, "Nats-") {
				add("header", name)
			}
		}
		add("type", last.Header.Get("ce-type")+" "+last.Header.Get("ce-datacontenttype"))
		return consumers.Err()
	})
	return lines, err
}

func (s *server) eachStream(ctx context.Context, visit func(jetstream.JetStream, jetstream.Stream) error) error {
	conn, err := nats.Connect(s.NATS)
	if err != nil {
		return err
	}
	defer conn.Close()
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	names := js.StreamNames(ctx)
	for name := range names.Name() {
		stream, err := js.Stream(ctx, name)
		if err != nil {
			return err
		}
		if err := visit(js, stream); err != nil {
			return err
		}
	}
	return names.Err()
}
