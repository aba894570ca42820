package main

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

const scripts = "compat/scripts"

// recording is the work of adding one release.
type recording struct {
	hirka binary
	// source holds the release's code, and folder what is recorded of it. Both are inside scratch.
	scratch, source, folder string
}

// record adds a commit to the releases. It changes the repository only once all of it is recorded.
func record(ctx context.Context, revision string) error {
	hash, err := output(exec.CommandContext(ctx, "git", "rev-parse", "--verify", "--short=7", revision+"^{commit}"))
	if err != nil {
		return err
	}
	commit := strings.TrimSpace(string(hash))
	target := filepath.Join("compat", "testdata", commit)
	if _, err := os.Stat(target); !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s exists, and a release's record never changes", target)
	}
	scratch, err := os.MkdirTemp("", "hirka-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	r := &recording{scratch: scratch, source: filepath.Join(scratch, "source"), folder: filepath.Join(scratch, "record")}
	if err := r.build(ctx, commit); err != nil {
		return err
	}
	for _, step := range []func(context.Context) error{r.examples, r.surface, r.writeData, r.readData} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return os.CopyFS(target, os.DirFS(r.folder))
}

func (r *recording) build(ctx context.Context, commit string) error {
	root, err := output(exec.CommandContext(ctx, "git", "rev-parse", "--show-toplevel")) // a test runs in this folder
	if err != nil {
		return err
	}
	archive, err := output(exec.CommandContext(ctx, "git", "-C", strings.TrimSpace(string(root)), "archive", "--format=zip", commit))
	if err != nil {
		return err
	}
	if err := unzip(archive, r.source); err != nil {
		return err
	}
	program := filepath.Join(r.scratch, "hirka")
	if _, err := output(exec.CommandContext(ctx, "go", "build", "-C", r.source, "-o", program, "./cmd/hirka")); err != nil {
		return err
	}
	r.hirka = func(ctx context.Context, args ...string) *exec.Cmd { return exec.CommandContext(ctx, program, args...) }
	return nil
}

func (r *recording) write(name string, content []byte) error {
	return os.WriteFile(filepath.Join(r.folder, name), content, 0o600)
}

// examples keeps the examples, and the fields of their answers.
func (r *recording) examples(ctx context.Context) error {
	examples := filepath.Join(r.folder, "examples")
	if err := os.CopyFS(examples, os.DirFS(filepath.Join(r.source, "examples"))); err != nil {
		return err
	}
	if err := os.Remove(filepath.Join(examples, "examples.go")); err != nil {
		return err
	}
	commands, err := readLines(filepath.Join(scripts, "examples.txt"))
	if err != nil {
		return err
	}
	var text bytes.Buffer
	for _, command := range commands {
		fields, err := r.hirka.fields(ctx, examples, command)
		if err != nil {
			return err
		}
		fmt.Fprintf(&text, "%s\n%s\n\n", command, strings.Join(fields, "\n"))
	}
	return r.write("fields.txt", text.Bytes())
}

// fields runs a command among the examples, and returns the fields of its answer.
func (b binary) fields(ctx context.Context, examples, command string) ([]string, error) {
	answer, err := b.run(ctx, examples, append(strings.Fields(command), "--json")...)
	if err != nil {
		return nil, err
	}
	return fieldsOf(answer)
}

func (r *recording) surface(ctx context.Context) error {
	lines, err := r.hirka.surface(ctx, r.source, filepath.Join(scripts, "surface.yaml"), filepath.Join(r.scratch, "empty"))
	if err != nil {
		return err
	}
	return r.write("surface.txt", []byte(strings.Join(lines, "\n")+"\n"))
}

// writeData has the release write a data folder, and keeps it.
func (r *recording) writeData(ctx context.Context) error {
	data := filepath.Join(r.scratch, "data")
	s, err := startSession(ctx, r.hirka, data, filepath.Join(r.source, "examples"))
	if err != nil {
		return err
	}
	defer s.stop() //nolint:errcheck // after an earlier error
	if err := s.server.keepForEver(ctx); err != nil {
		return err
	}
	if err := s.follow(ctx, filepath.Join(scripts, "write.yaml")); err != nil {
		return err
	}
	if err := s.stop(); err != nil {
		return err
	}
	var archive bytes.Buffer
	zipped := zip.NewWriter(&archive)
	if err := errors.Join(zipped.AddFS(os.DirFS(data)), zipped.Close()); err != nil {
		return err
	}
	return r.write("data.zip", archive.Bytes())
}

// keepForEver lifts the streams' bounds on age, as an operator may. The record would otherwise empty within a month.
func (s *server) keepForEver(ctx context.Context) error {
	return s.eachStream(ctx, func(js jetstream.JetStream, stream jetstream.Stream) error {
		config := stream.CachedInfo().Config
		config.MaxAge = 0
		_, err := js.UpdateStream(ctx, config)
		return err
	})
}

// readData has the release open its own folder. It keeps the answers, and the script that carries on.
func (r *recording) readData(ctx context.Context) error {
	s, err := openRelease(ctx, r.hirka, r.folder, filepath.Join(r.scratch, "copy"))
	if err != nil {
		return err
	}
	defer s.stop() //nolint:errcheck // the copy is thrown away
	paths, err := readLines(filepath.Join(scripts, "reads.txt"))
	if err != nil {
		return err
	}
	answers := map[string]json.RawMessage{}
	for _, path := range paths {
		if answers[path], err = s.server.get(ctx, path); err != nil {
			return err
		}
	}
	answersText, err := json.MarshalIndent(answers, "", " ")
	if err != nil {
		return err
	}
	carryOn := filepath.Join(scripts, "carry-on.yaml")
	if err := s.follow(ctx, carryOn); err != nil {
		return err
	}
	script, err := os.ReadFile(carryOn)
	if err != nil {
		return err
	}
	return errors.Join(r.write("answers.json", append(answersText, '\n')), r.write("carry-on.yaml", script))
}

// openRelease starts a server on a copy, in data, of a recorded release's data folder.
func openRelease(ctx context.Context, hirka binary, release, data string) (*session, error) {
	archive, err := os.ReadFile(filepath.Join(release, "data.zip"))
	if err != nil {
		return nil, err
	}
	if err := unzip(archive, data); err != nil {
		return nil, err
	}
	return startSession(ctx, hirka, data, filepath.Join(release, "examples"))
}

func unzip(archive []byte, dir string) error {
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	return os.CopyFS(dir, files)
}

// readLines returns a file's lines, less the blank ones and the comments.
func readLines(path string) ([]string, error) {
	text, err := os.ReadFile(path)
	var lines []string
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			lines = append(lines, line)
		}
	}
	return lines, err
}
