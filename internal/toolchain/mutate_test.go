package toolchain

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// A mutant is a valid file with one mistake, which may happen to be harmless.
type mutant struct{ path, text, change string }

const unsetSubstvar = "${my:Var}"

var (
	strayCharacters = strings.Split(" \t,:;|()[]<>=!@#${}\"'._-+~/*Aa1é\u00a0", "")
	strayWords      = []string{
		"any", "all", "yes", "true", "no", "same", "0", "5", "16", "x86_64", "!i386", "Foo", "a", "(> 1)", "(>= 1)", "[amd64]", "[!i386]",
		"<!nocheck>", ":native", ":any", "| zz", "# note", unsetSubstvar, "${my_var}", "${}", "@TOKEN@", "{{token}}", "@", `"J"`, "a/b",
		"test-name=x", "dh-sequence-dwz", "debhelper-compat (= 12)",
	}
	strayFields = []string{
		"Status: install ok installed", "Conffiles: /etc/demo", "Config-Version: 1", "Triggers-Awaited: aa", "Filename: demo.deb", "Size: 1",
		"Revision: 1", "Recommended: aa", "Optional: aa", "Class: optional", "X: y", "X-Note: y", "XB-Status: y", "XC-Package-Type: udeb",
		"X-DH-Compat: 13", "X-DH-Build-For-Type: build", "Version: 2", "Source: other", "Package: other", "Enhances: zz", "Depends: zz",
		"Build-Depends-Arch: dh-sequence-dwz", "Multi-Arch: same", "Architecture: all", "Tests: other", "Test-Command: true",
		"Features: test-name=x", "Files: one", "Essential: yes", "Installed-Size: big",
	}
	wordPattern = regexp.MustCompile(`[^\s,]+`)
)

func pick[T any](r *rand.Rand, items []T) T { return items[r.IntN(len(items))] }

// mutate changes one line of a file.
func mutate(r *rand.Rand, path, text string) mutant {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for {
		i := r.IntN(len(lines))
		if changed := mutateLine(r, lines[i]); changed != lines[i]+"\n" {
			before, after := strings.Join(append(slices.Clone(lines[:i]), ""), "\n"), strings.Join(append(slices.Clone(lines[i+1:]), ""), "\n")
			return mutant{path, before + changed + after, changed}
		}
	}
}

// mutateLine returns the lines that take the place of one, each with its line break.
func mutateLine(r *rand.Rand, line string) string {
	if line == "" {
		return pick(r, []string{"", " \n", "# note\n", "\n\n", " .\n"})
	}
	line += "\n"
	name, value, isField := strings.Cut(line, ": ")
	at := r.IntN(len(line) - 1)
	word := pick(r, wordPattern.FindAllStringIndex(line, -1))

	switch kind := r.IntN(16); {
	case kind < 2:
		return line[:at] + line[at+1:]
	case kind < 5:
		return line[:at] + pick(r, strayCharacters) + line[at:]
	case kind < 6:
		return line[:at] + pick(r, strayCharacters) + line[at+1:]
	case kind < 8:
		return line[:word[0]] + pick(r, strayWords) + line[word[1]:]
	case kind < 10:
		return line[:word[1]] + pick(r, []string{"", " ", ", "}) + pick(r, strayWords) + line[word[1]:]
	case kind < 11:
		return line[:word[0]] + pick(r, []string{"", "\n ", strings.ToUpper(line[word[0]:word[1]])}) + line[word[1]:]
	case kind < 12:
		return line + pick(r, strayFields) + "\n"
	case kind < 14 || !isField:
		return pick(r, []string{"", line + line, " " + line, "#" + line, "\n" + line, line + " # note\n", line + " .\n", strings.TrimLeft(line, " ")})
	}
	return pick(r, []string{
		name + ":\n " + value, name + " : " + value, name + ":" + value, name + ":\n", "XB-" + line, "XS-" + line, "X-" + line,
		line + "XB-" + line, name + ": " + strings.Replace(value, " ", "\n ", 1), name + ": , " + value,
	})
}
