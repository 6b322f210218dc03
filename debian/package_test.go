// Package debian checks that the packaging agrees with the program that it packages.
package debian

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPackaging(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "deps-lsp")
	run(t, "go", "build", "-o", binary, "../cmd/deps-lsp")

	t.Run("versions", func(t *testing.T) {
		want := run(t, binary, "--version")
		for path, pattern := range map[string]string{
			"changelog":                           `^deps-lsp \((.*?)\)`,
			"../editors/vscode/package.json":      `"version": "(.*?)"`,
			"../editors/vscode/package-lock.json": `"version": "(.*?)"`,
		} {
			if have := captures(t, pattern, read(t, path))[0]; "deps-lsp "+have+"\n" != want {
				t.Errorf("%s has version %s, but --version prints %s", path, have, want)
			}
		}
	})

	t.Run("every linked module has its licence", func(t *testing.T) {
		info, err := buildinfo.ReadFile(binary)
		if err != nil {
			t.Fatal(err)
		}
		names := []string{"Go standard library " + info.GoVersion}
		for _, module := range info.Deps {
			names = append(names, module.Path+" "+module.Version)
		}

		licenses := run(t, "../scripts/third-party-licenses")
		for _, name := range names {
			if !strings.Contains(licenses, "== "+name+": ") {
				t.Errorf("no licence for %s", name)
			}
		}
	})

	t.Run("control is clean", func(t *testing.T) {
		if findings := run(t, binary, "check", "--format=json", "control"); strings.TrimSpace(findings) != "[]" {
			t.Error(findings)
		}
	})

	t.Run("man page has every option", func(t *testing.T) {
		page := strings.ReplaceAll(read(t, "../docs/deps-lsp.1"), `\-`, "-")
		_, commands, _ := strings.Cut(run(t, binary, "--help"), "Commands:")
		for _, command := range captures(t, `(?m)^  ([a-z]+)  `, commands) {
			_, section, found := strings.Cut(page, ".SS "+command+"\n")
			if !found {
				t.Errorf("no section for %s", command)
			}
			section, _, _ = strings.Cut(section, "\n.S")
			for _, option := range captures(t, `(?m)^ +(?:-\w, )?(--[a-z-]+)`, run(t, binary, command, "--help")) {
				if option != "--help" && option != "--version" && !strings.Contains(section, option) {
					t.Errorf("the section for %s lacks %s", command, option)
				}
			}
		}
	})
}

func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	output, err := exec.Command(program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, arguments, err, output)
	}
	return string(output)
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// captures returns the first group of each match, of which there must be one or more.
func captures(t *testing.T, pattern, text string) []string {
	t.Helper()
	var groups []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	if groups == nil {
		t.Fatalf("nothing matches %s in:\n%s", pattern, text)
	}
	return groups
}
