package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
	"github.com/deps-lsp/deps-lsp/version"
)

// literalField returns a field whose value can be judged as it stands, or nil.
func literalField(p *Pass, name string) *control.Field {
	if f := p.Field(name); f != nil && isLiteral(p, f) {
		return f
	}
	return nil
}

// isLiteral leaves out what is filled in later, and what a rule on structure reports.
func isLiteral(p *Pass, f *control.Field) bool {
	if f.Value == "" || f.Broken || !belongs(f, p.Role) || placeholder.In(f.Value) || repeatsName(f) {
		return false
	}
	_, runsOn := runOnLine(f)
	return !runsOn && !mayHoldToken(p, f)
}

// mayHoldToken allows for the many ways in which templates mark their tokens, down to a bare VERSION.
func mayHoldToken(p *Pass, f *control.Field) bool {
	if p.Kind != control.TemplateFile {
		return false
	}
	if strings.ContainsAny(f.Value, tokenMarks) || hasCapitals(f.Value, 2) {
		return true
	}
	// The "@" of an address marks no token, but an address has one.
	isContact := f.Is("Maintainer") || f.Is("Uploaders")
	return strings.Contains(f.Value, "@") != isContact || !isContact && strings.Contains(f.Value, "<")
}

func currentValues(values []control.Value) []string {
	var names []string
	for _, value := range values {
		if value.Obsolete == "" {
			names = append(names, value.Name)
		}
	}
	return names
}

// otherValueNames are words that mean a known value without looking like it.
var otherValueNames = map[string]string{
	"true": "yes", "false": "no", "none": "no", "normal": "optional", "low": "optional", "medium": "optional",
	"utilities": "utils", "utility": "utils", "tools": "utils", "library": "libs", "libraries": "libs", "development": "devel", "dev": "devel",
	"network": "net", "networking": "net", "documentation": "doc", "audio": "sound", "go": "golang", "python3": "python",
	"meta": "metapackages", "system": "admin",
}

func nearestValue(word string, known []string) string {
	if name := otherValueNames[strings.ToLower(word)]; slices.Contains(known, name) {
		return name
	}
	return spelling.Nearest(word, known)
}

func offerValue(finding *Finding, span Span, value string) *Finding {
	return finding.ReviewFix("Change to "+value, Edit{Span: span, Text: value})
}

func checkChoiceOf(name string) func(*Pass) {
	return func(p *Pass) { checkChoice(p, name) }
}

// checkChoice checks a field that takes one of the values in the table.
func checkChoice(p *Pass, name string) {
	f := p.Field(name)
	if f == nil || f.Spec.Value(f.Value) != nil || !isLiteral(p, f) {
		return
	}
	known := currentValues(f.Spec.Values)
	finding := p.Report(f.ValueSpan(), "`%s` is not a value of `%s`, which takes %s", f.Value, name, "`"+strings.Join(known, "`, `")+"`")
	if nearest := nearestValue(f.Value, known); nearest != "" {
		offerValue(finding, f.ValueSpan(), nearest)
		if strings.EqualFold(nearest, f.Value) {
			finding.As(Warning)
		}
	}
}

func checkObsoletePriority(p *Pass) {
	if f := literalField(p, "Priority"); f != nil {
		if value := f.Spec.Value(f.Value); value != nil && value.Obsolete != "" {
			offerValue(p.Report(f.ValueSpan(), "the priority `%s` is obsolete: %s", f.Value, value.Obsolete).Strike(), f.ValueSpan(), value.ReplacedBy)
		}
	}
}

func checkOtherValues(p *Pass) {
	for _, name := range [...]string{"Package-Type", "Protected", "Build-Essential", "XS-Autobuild", "X-DH-Build-For-Type", "X-Style"} {
		checkChoice(p, name)
	}
	for _, name := range [...]string{"Installed-Size", "Installer-Menu-Item"} {
		if f := literalField(p, name); f != nil && !isWholeNumber(f.Value) {
			p.Report(f.ValueSpan(), "`%s` takes a whole number and nothing else", name)
		}
	}
	// Anyone may write a build driver, so only a near miss is suspect.
	if f := literalField(p, "Build-Driver"); f != nil && f.Spec.Value(f.Value) == nil {
		if nearest := nearestValue(f.Value, currentValues(f.Spec.Values)); nearest != "" {
			reportNearest(p, f.ValueSpan(), nearest, "`%s` is not a known build driver", f.Value)
		}
	}
	for _, name := range [...]string{"X-Doc-Main-Package", "Doc-Main-Package"} {
		if f := literalField(p, name); f != nil && p.Kind == control.SourceFile && !p.Outline().Broken() && p.Outline().Binary(f.Value) == nil {
			p.Report(f.ValueSpan(), "`%s` is not a package of this source, so dh_installdocs stops", f.Value)
		}
	}
}

func isWholeNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func checkVersionField(p *Pass) {
	f := literalField(p, "Version")
	if f == nil {
		return
	}
	if _, err := version.Parse(f.Value); err != nil {
		finding := p.Report(f.ValueSpan(), "`%s` is not a valid version: %s", f.Value, err)
		if mended, err := version.Parse(strings.ReplaceAll(strings.TrimLeft(f.Value, "vV"), "_", ".")); err == nil {
			offerValue(finding, f.ValueSpan(), string(mended))
		}
	}
}
