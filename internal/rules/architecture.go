package rules

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
	Summary:  "An `Architecture` that is not a list of names",
	Explanation: "The field lists, between spaces, where the package is built. It cannot say where it is not: " +
		"name the other architectures, or build-depend on `unsupported-architecture [ARCH]`. " +
		"A test may negate all of its names or none, and cannot name `all`; autopkgtest skips it otherwise, which is a warning.",
	Example: "Package: demo\nArchitecture: amd64, arm64\n",
	Roles:   packageRoles | control.Test,
	Stanza:  checkArchitectureSyntax,
}

func checkArchitectureSyntax(p *Pass) {
	f := literalField(p, "Architecture")
	switch {
	case f == nil:
	case p.Role == control.Test:
		checkTestArchitectures(p, f)
	case p.Role == control.Built && strings.ContainsAny(f.Value, " \t\n,"): // See TooManyArchitectures.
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
	default:
		for word := range f.Words() {
			if !isArchitectureName(word.Text) {
				reportGuess(p, word.Span, control.NearestArch(word.Text), "dpkg refuses `%s`: an architecture has only letters, digits and `-`", word.Text)
			}
		}
	}
}

// isArchitectureName reports whether dpkg can take a word for an architecture, known or not.
func isArchitectureName(word string) bool {
	isForeign := func(r rune) bool {
		return r != '-' && (r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r))
	}
	return word != "" && word[0] != '-' && !strings.ContainsFunc(word, isForeign)
}

func checkTestArchitectures(p *Pass, f *control.Field) {
	var terms []string
	for word := range f.Words() {
		if word.Text == "all" {
			p.Report(word.Span, "autopkgtest skips a test with `Architecture: all`; leave the field out to run it everywhere").As(Warning)
			return
		}
		terms = append(terms, word.Text)
	}
	if mixesNegation(terms) {
		p.Report(f.ValueSpan(), "autopkgtest skips a test that has architectures both with and without `!`").As(Warning)
	}
}

var MagicArchInArchList = &Rule{
	Code:        "magic-arch-in-arch-list",
	Severity:    Error,
	Summary:     "`any` or `all` together with other architectures",
	Explanation: "In `debian/control` each of them must be the whole value, or dpkg-source stops.",
	Example:     "Package: demo\nArchitecture: any all\n",
	Roles:       control.Binary | control.Equivs,
	Stanza:      checkMagicArchitectures,
}

func checkMagicArchitectures(p *Pass) {
	f := architectureList(p)
	// In "any !arm64" the mistake is the negation, and no word can be dropped.
	if f == nil || strings.Contains(f.Value, "!") {
		return
	}
	words := slices.Collect(f.Words())
	i := slices.IndexFunc(words, func(word control.Item) bool { return word.Text == "any" || word.Text == "all" })
	if i >= 0 && len(words) > 1 {
		// If the first line is right as it stands, the mistake is on the next.
		marked := words[i].Span
		if i == 0 && strings.Contains(p.Text[marked.End:words[1].Span.Start], "\n") {
			marked = words[1].Span
		}
		finding := p.Report(marked, "`%s` must be the whole value of `Architecture`", words[i].Text)
		// A package that names architectures has compiled code, so it must not become "all".
		if words[i].Text == "all" {
			finding.ReviewFix("Remove all", p.RemoveItems(f, words, i)...)
		}
		finding.ReviewFix("Keep only "+words[i].Text, p.SetValue(f, words[i].Text)...)
		// "any" covers every other name, but with "all" the two repairs build different packages.
		keepForEditorIf(slices.ContainsFunc(words, func(word control.Item) bool { return word.Text == "all" }), finding)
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

var ObsoleteArmArchitecture = &Rule{
	Code:        "obsolete-arm-architecture",
	Severity:    Warning,
	Summary:     "A built package for `arm`",
	Explanation: "To dpkg, `arm` is the old-ABI port that ended with Debian 5, so no current system installs the package. The ARM ports are `arm64`, `armhf` and `armel`.",
	Example:     "Package: demo\nArchitecture: arm\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built,
	Stanza:      checkArm,
}

func checkArm(p *Pass) {
	if f := literalField(p, "Architecture"); f != nil && f.Value == "arm" {
		p.Report(f.ValueSpan(), "`arm` is a port that ended with Debian 5; today's are `arm64`, `armhf` and `armel`")
	}
}

var IllegalMultiArchValue = &Rule{
	Code:     "illegal-multi-arch-value",
	Severity: Error,
	Summary:  "`Multi-Arch: same` with `Architecture: all`",
	Explanation: "`same` lets the builds for several architectures be installed together, and such a package has only one build. " +
		"dpkg refuses it. `foreign` is usually what was meant, but it may be the architecture that is wrong, so only the editor offers the fixes.",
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
		keepForEditor(finding)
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

func checkMultiArch(p *Pass) { checkChoice(p, "Multi-Arch", Error) }
