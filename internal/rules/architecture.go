package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// architectureList returns the Architecture field, unless it is one plain word.
func architectureList(p *Pass) *control.Field {
	if f := p.Field("Architecture"); f != nil && strings.ContainsAny(f.Value, " \t\n,![]") && isLiteral(p, f) {
		return f
	}
	return nil
}

var BadArchitectureList = &Rule{
	Code:     "bad-architecture-list",
	Severity: Error,
	Summary:  "A comma, bracket or `!` in a package's `Architecture`",
	Explanation: "The field lists, between spaces, where the package is built. It cannot say where it is not: " +
		"name the other architectures, or build-depend on `unsupported-architecture [ARCH]`.",
	Example: "Package: demo\nArchitecture: amd64, arm64\n",
	Roles:   control.Binary,
	Stanza:  checkArchitectureSyntax,
}

func checkArchitectureSyntax(p *Pass) {
	f := architectureList(p)
	switch {
	case f == nil:
	case strings.Contains(f.Value, "!"):
		p.Report(f.ValueSpan(), "`Architecture` cannot leave architectures out with `!`: list those where the package is built")
	case strings.ContainsAny(f.Value, ",[]"):
		var edits []Edit
		for i := range len(f.Value) {
			if strings.IndexByte(",[]", f.Value[i]) < 0 {
				continue
			}
			edit := Edit{Span: TextSpan{Start: i, End: i + 1}.Within(f.ValueSpan())}
			if f.Value[i] == ',' && i+1 < len(f.Value) && f.Value[i+1] > ' ' {
				edit.Text = " "
			}
			edits = append(edits, edit)
		}
		p.Report(f.ValueSpan(), "architectures are separated by spaces alone, without commas or brackets").ReviewFix("Leave only spaces", edits...)
	}
}

var MagicArchInArchList = &Rule{
	Code:        "magic-arch-in-arch-list",
	Severity:    Error,
	Summary:     "`any` or `all` together with other architectures",
	Explanation: "In `debian/control` each of them must be the whole value, or dpkg-source stops.",
	Example:     "Package: demo\nArchitecture: any all\n",
	Roles:       control.Binary,
	Stanza:      checkMagicArchitectures,
}

func checkMagicArchitectures(p *Pass) {
	f := architectureList(p)
	if f == nil {
		return
	}
	words := slices.Collect(f.Words())
	i := slices.IndexFunc(words, func(word control.Item) bool { return word.Text == "any" || word.Text == "all" })
	if i >= 0 && len(words) > 1 {
		finding := p.Report(words[i].Span, "`%s` must be the whole value of `Architecture`", words[i].Text)
		// A package that names architectures has compiled code, so it must not become "all".
		if words[i].Text == "all" {
			finding.ReviewFix("Remove all", p.RemoveItems(f, words, i)...)
		}
		finding.ReviewFix("Keep only "+words[i].Text, p.SetValue(f, words[i].Text)...)
	}
}

var TooManyArchitectures = &Rule{
	Code:        "too-many-architectures",
	Severity:    Error,
	Summary:     "A built package with several architectures",
	Explanation: "A `.deb` is for one architecture, or for `all`. Build one for each.",
	Example:     "Package: demo\nArchitecture: amd64 arm64\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | control.PackageEntry,
	Stanza:      checkOneArchitecture,
}

func checkOneArchitecture(p *Pass) {
	if f := architectureList(p); f != nil && strings.ContainsAny(f.Value, " \t\n,") {
		p.Report(f.ValueSpan(), "a built package has one architecture, or `all`")
	}
}

var ArchWildcardInBinaryPackage = &Rule{
	Code:        "arch-wildcard-in-binary-package",
	Severity:    Error,
	Summary:     "A built package with a wildcard for its architecture",
	Explanation: "dpkg will not install it. Write the architecture that its programs were compiled for, or `all` if it has none.",
	Example:     "Package: demo\nArchitecture: any\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | control.PackageEntry,
	Stanza:      checkBuiltWildcard,
}

func checkBuiltWildcard(p *Pass) {
	if f := p.Field("Architecture"); f != nil && arch.IsWildcard(f.Value) && isLiteral(p, f) && architectureList(p) == nil {
		p.Report(f.ValueSpan(), "`%s` is for `debian/control`: a built package names its one architecture, or `all`", f.Value)
	}
}

var IllegalMultiArchValue = &Rule{
	Code:     "illegal-multi-arch-value",
	Severity: Error,
	Summary:  "`Multi-Arch: same` with `Architecture: all`",
	Explanation: "`same` lets the builds for several architectures be installed together, and such a package has only one build. " +
		"dpkg refuses it. `foreign` is usually what was meant.",
	Example: "Package: demo\nArchitecture: all\nMulti-Arch: same\n",
	Roles:   control.AnyRole,
	Stanza:  checkSameWithAll,
}

func checkSameWithAll(p *Pass) {
	if !strings.EqualFold(p.Value("Multi-Arch"), "same") || p.Value("Architecture") != "all" {
		return
	}
	if f := literalField(p, "Multi-Arch"); f != nil {
		finding := p.Report(f.ValueSpan(), "an `Architecture: all` package cannot be `Multi-Arch: same`").
			Relate(p.Field("Architecture").ValueSpan(), "the package's architecture")
		offerRemoval(p, offerValue(finding, f.ValueSpan(), "foreign"), f)
	}
}

var UnknownMultiArchValue = &Rule{
	Code:        "unknown-multi-arch-value",
	Severity:    Error,
	Summary:     "A `Multi-Arch` other than `same`, `foreign`, `allowed` or `no`",
	Explanation: "dpkg refuses the package. It does accept a known value in the wrong case, which is a warning.",
	Example:     "Package: demo\nMulti-Arch: yes\n",
	Roles:       control.AnyRole,
	Stanza:      checkMultiArch,
}

func checkMultiArch(p *Pass) { checkChoice(p, "Multi-Arch") }
