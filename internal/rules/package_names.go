package rules

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

var BadPackageName = &Rule{
	Code:     "bad-package-name",
	Severity: Error,
	Summary:  "A source or binary package name that Policy forbids",
	Explanation: "A name has two or more of `a-z`, `0-9`, `+`, `-` and `.`, and starts with a letter or digit. The fix writes it in lower case, with `-` for `_` and spaces. " +
		"In `debian/control` only the editor offers that, since other files go by the name.",
	Example: "Package: My_Demo\n",
	Roles:   control.AnyRole,
	Stanza:  checkPackageNames,
}

func checkPackageNames(p *Pass) {
	for _, field := range [...]string{"Source", "Package"} {
		f := literalField(p, field)
		if f == nil {
			continue
		}
		name := f.Value
		if field == "Source" && !p.Role.Is(control.Source|control.SourceEntry) && strings.HasSuffix(name, ")") {
			name, _, _ = strings.Cut(name, "(")
			name = strings.TrimRight(name, " \t")
		}
		problem := packageNameProblem(name)
		if problem == "" {
			continue
		}
		span := Span{Start: f.ValueStart, End: f.ValueStart + len(name)}
		finding := p.Report(span, "`%s` is not a valid package name: %s", name, problem)
		if fixed := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(name)); packageNameProblem(fixed) == "" {
			offerValue(finding, span, fixed)
			// debhelper's files and the changelog go by the name, and would be left behind.
			keepForEditorIf(p.Role.Is(sourceTreeRoles) && (field != "Source" || fixed != p.Folder().Changelog.Source), finding)
		}
	}
}

func packageNameProblem(name string) string {
	for i, r := range name {
		switch {
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9':
		case 'A' <= r && r <= 'Z':
			return "it must be in lower case"
		case r != '+' && r != '-' && r != '.':
			return fmt.Sprintf("it may not hold %q", r)
		case i == 0:
			return "it must start with a letter or digit"
		}
	}
	if len(name) < 2 {
		return "it needs at least two characters"
	}
	return ""
}

var DuplicatePackage = &Rule{
	Code:        "duplicate-package",
	Severity:    Error,
	Summary:     "Two stanzas for one binary package",
	Explanation: "debhelper refuses the file, and dpkg reads only one of the two. Templates are not checked, since they may keep one stanza of several.",
	Example:     "Source: demo\n\nPackage: demo\n\nPackage: demo\n",
	Roles:       control.Binary,
	File:        checkDuplicatePackages,
}

func checkDuplicatePackages(p *FilePass) {
	if !p.Outline.HasDuplicates {
		return
	}
	first := map[string]int{}
	for i, s := range p.Stanzas() {
		name := s.Value("Package")
		if s.Kind != control.SourceFile || name == "" {
			continue
		}
		if j, seen := first[name]; seen {
			earlier := p.Rebase(p.Stanza(j).Field("Package").ValueSpan(), j, i)
			p.Report(i, s.Field("Package").ValueSpan(), "the package `%s` already has a stanza, on line %d", name, check.LineOf(earlier)).
				Relate(earlier, "the first stanza")
		} else {
			first[name] = i
		}
	}
}
