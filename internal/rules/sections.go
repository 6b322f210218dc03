package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// knownAreas are Debian's, and Ubuntu's components.
var knownAreas = append(currentValues(control.Areas), "restricted", "universe", "multiverse", "partner")

// cutArea splits a section after its last slash.
func cutArea(section string) (prefix, name string) {
	n := strings.LastIndexByte(section, '/') + 1
	return section[:n], section[n:]
}

var UnknownSection = &Rule{
	Code:     "unknown-section",
	Severity: Warning,
	Summary:  "A section that Debian's archive does not have",
	Explanation: "Outside main the area comes first, as in `contrib/games`; Ubuntu's components are known too. The fix writes the nearest known name. " +
		"A section that is like none of Debian's gets only a hint, since other archives have their own.",
	Example: "Source: demo\nSection: utlis\n",
	Roles:   control.Authored,
	Stanza:  checkSection,
}

func checkSection(p *Pass) {
	f := literalField(p, "Section")
	if f == nil {
		return
	}

	prefix, name := cutArea(f.Value)
	area, span := strings.TrimSuffix(prefix, "/"), f.ValueSpan()
	nameSpan := Span{Start: span.Start + len(prefix), End: span.End}
	switch value := f.Spec.Value(name); {
	case name == "" || prefix == "/":
		p.Report(span, "a section is written `name` or `area/name`")
	case area == "main":
		p.Report(span, "a section in main is written without its area").As(Hint).ReviewFix("Remove main/", Edit{Span: Span{Start: span.Start, End: nameSpan.Start}})
	case prefix != "" && !slices.Contains(knownAreas, area):
		reportStrangeSection(p, Span{Start: span.Start, End: nameSpan.Start - 1}, knownAreas, "`%s` is not an area of Debian's archive")
	case value != nil && value.Obsolete != "":
		p.Report(nameSpan, "the section `%s` is obsolete: %s", name, value.Obsolete).As(Hint).Strike()
	case value != nil:
	case name == "unknown":
		p.Report(nameSpan, "`unknown` stands in for a section that is yet to be chosen")
	case name == "main" || slices.Contains(knownAreas, name):
		p.Report(nameSpan, "`%s` is an area of the archive, not a section such as `utils` or `contrib/utils`", name)
	default:
		reportStrangeSection(p, nameSpan, currentValues(f.Spec.Values), "`%s` is not a section of Debian's archive")
	}
}

func reportStrangeSection(p *Pass, span Span, known []string, format string) {
	name := span.Of(p.Text)
	nearest := nearestValue(name, known)
	// Among names of three letters, one that differs is no sign of a typo: tde is not kde.
	if nearest == "" || len(name) <= 3 && len(nearest) <= 3 && !strings.EqualFold(name, nearest) {
		p.Report(span, format, name).As(Hint)
		return
	}
	reportNearest(p, span, nearest, format, name)
}

// expectSection reports a binary stanza whose section, its own or the source's, is not the one wanted.
// It returns nil if there is nothing to report.
func expectSection(p *Pass, wanted, format string) *Finding {
	f, pkg := p.Field("Section"), p.Field("Package")
	if pkg == nil || p.Broken() || p.Kind.IsTemplate() || f != nil && !isLiteral(p, f) {
		return nil
	}
	section := p.Value("Section")
	if f == nil {
		section = p.Outline().Source().Section
	}
	prefix, name := cutArea(section)
	if name == wanted || name == "" || name == "oldlibs" || placeholder.In(section) || strings.ContainsAny(section, " \n") {
		return nil
	}
	title := "Set Section: " + prefix + wanted
	if f != nil {
		return p.Report(f.ValueSpan(), format, wanted, name).ReviewFix(title, p.SetValue(f, prefix+wanted)...)
	}
	return p.Report(pkg.ValueSpan(), format, wanted, name).ReviewFix(title, p.AddField(cmp.Or(p.Field("Architecture"), pkg), "Section", prefix+wanted))
}

// sectionsByName holds only the patterns that leave little doubt. The first that fits counts.
var sectionsByName = []struct{ prefix, suffix, section string }{
	{"", "-doc", "doc"}, {"", "-dbg", "debug"}, {"", "-l10n", "localization"},
	{"libnginx-mod-", "", "httpd"}, {"libapache2-mod-", "", "httpd"},
	{"fonts-", "", "fonts"}, {"gir1.2-", "-dev", "libdevel"}, {"gir1.2-", "", "introspection"},
	{"lib", "-perl", "perl"}, {"lib", "-java", "java"}, {"python3-", "", "python"}, {"r-cran-", "", "gnu-r"},
	{"libghc", "", "haskell"}, {"librust-", "", "rust"}, {"golang-", "-dev", "golang"},
	{"lib", "-ocaml-dev", "ocaml"}, {"lib", "-cil-dev", "cli-mono"}, {"lib", "-dev", "libdevel"},
}

var WrongSectionAccordingToPackageName = &Rule{
	Code:     "wrong-section-according-to-package-name",
	Severity: Hint,
	Summary:  "A package that inherits a section which its name speaks against",
	Explanation: "Names such as `foo-doc`, `libfoo-perl` and `fonts-foo` each have a usual section. " +
		"A stanza with a `Section` of its own is taken to have chosen it." + onlyForDebianNote,
	Example: "Source: demo\nSection: utils\n\nPackage: demo-doc\n",
	Roles:   control.Binary,
	Stanza:  checkSectionByName,
}

func checkSectionByName(p *Pass) {
	if p.Field("Section") != nil || describesUdeb(p) || isTransitional(p) {
		return
	}
	const format = "a package with such a name is usually in the section `%s`, but this one inherits `%s`"
	if usual := usualSection(p.Value("Package"), p.Value("Architecture")); usual != "" {
		if finding := expectSection(p, usual, format); finding != nil {
			onlyForDebian(p, finding)
		}
	}
}

// usualSection returns the section that the name of a package speaks for, or "".
func usualSection(name, architecture string) string {
	for _, usual := range sectionsByName {
		if strings.HasPrefix(name, usual.prefix) && strings.HasSuffix(name, usual.suffix) {
			return usual.section
		}
	}
	if isRuntimeLibrary(name) && architecture != "all" {
		return "libs"
	}
	return ""
}
