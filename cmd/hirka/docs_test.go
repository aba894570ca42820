package main

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

const root = "../.."

// pages returns the text of each page of the manual, by its path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	top, _ := filepath.Glob(root + "/*.md") // the patterns are well-formed
	manual, _ := filepath.Glob(root + "/docs/*.md")
	texts := map[string]string{}
	for _, path := range append(top, manual...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

// commands returns the arguments of each hirka command in the manual's blocks of one kind, in their order.
// Those in sh blocks need nothing else; those in console blocks need a server, or the reader's own files.
func commands(t *testing.T, kind string) (all [][]string) {
	t.Helper()
	block := regexp.MustCompile("(?s)```" + kind + "\n(.*?)```")
	command := regexp.MustCompile(`(?m)^(?:\$ )?(?:hirka|go run \./cmd/hirka) ([^#|>&\n]+)`)
	texts := pages(t)
	for _, path := range slices.Sorted(maps.Keys(texts)) { // the README comes before docs/, which may use what it writes
		for _, b := range block.FindAllStringSubmatch(strings.ReplaceAll(texts[path], "\\\n", ""), -1) {
			for _, c := range command.FindAllStringSubmatch(b[1], -1) {
				all = append(all, strings.Fields(c[1]))
			}
		}
	}
	if len(all) < 10 {
		t.Fatalf("found only %d commands in %s blocks", len(all), kind)
	}
	return all
}

func TestManualsServerCommandsAndFlagsExist(t *testing.T) {
	for _, args := range commands(t, "console") {
		if help := clitest.Succeed(t, "", append(args, "--help")...); strings.Contains(help, "Available Commands") {
			t.Errorf("hirka %s is not a command", strings.Join(args, " "))
		}
	}
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	link, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`[^\pL\pN _-]`)
	for path, text := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			}
			page, _ := os.ReadFile(target) // a folder has no headings
			isHeading := func(line string) bool {
				return strings.HasPrefix(line, "#") && strings.ReplaceAll(strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), "")), " ", "-") == m[2]
			}
			if m[2] != "" && !slices.ContainsFunc(strings.Split(string(page), "\n"), isHeading) {
				t.Errorf("%s: %s has no heading %q", path, target, m[2])
			}
		}
	}
}
