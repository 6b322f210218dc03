package main

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A projectShape is a costly kind of project file.
type projectShape struct{ name, text string }

var projectShapes = []projectShape{
	{"project-braces", `exclude = ["` + strings.Repeat("{,}", 40) + `X"]`},
	{"project-nesting", `exclude = ["` + strings.Repeat("{", 30_000) + strings.Repeat("}", 30_000) + `"]`},
	{"project-patterns", "exclude = [" + numbered(`"*x%",`, 7000) + "]"},
	{"project-keys", numbered("k%=1\n", 8000)},
	{"project-names", "target.profiles = [" + numbered(`"`+long[:24]+`%",`, 1000) + "]\nvendor.profiles = [" + numbered(`"%`+long[:24]+`",`, 1000) + "]"},
	{"project-long-names", `target.arch = "` + strings.Repeat("a", 32_000) + `"` + "\n" + `vendor.architectures = ["` + strings.Repeat("b", 32_000) + `"]`},
}

var projectRuns = []run{{"check", "check", ""}}

// numbered repeats a unit, in which "%" stands for the number of the repeat.
func numbered(unit string, repeats int) string {
	var text strings.Builder
	for i := range repeats {
		text.WriteString(strings.ReplaceAll(unit, "%", strconv.Itoa(i)))
	}
	return text.String()
}

func (s projectShape) writeInputs(folder string) error {
	return errors.Join(
		os.MkdirAll(filepath.Join(folder, "debian"), 0o700),
		os.WriteFile(filepath.Join(folder, "debian", "control"), []byte(binary), 0o600),
		os.WriteFile(filepath.Join(folder, "deps-lsp.toml"), []byte(s.text), 0o600),
	)
}
