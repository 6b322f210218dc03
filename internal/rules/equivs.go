package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// equivsFields yields each field of an equivs file with the index of its stanza.
// equivs-build skips blank lines, so to it they are all one stanza.
func equivsFields(p *FilePass) iter.Seq2[int, *control.Field] {
	return func(yield func(int, *control.Field) bool) {
		if p.Kind != control.EquivsFile {
			return
		}
		for i, s := range p.Stanzas() {
			for j := range s.Fields {
				if !yield(i, &s.Fields[j]) {
					return
				}
			}
		}
	}
}

var OverwrittenEquivsField = &Rule{
	Code:        "overwritten-equivs-field",
	Severity:    Warning,
	Summary:     "A field that comes again further down an equivs file",
	Explanation: "equivs-build reads the whole file as one stanza, whatever its blank lines, and keeps only the last value of each field.",
	Example:     "Depends: aa\n\nPackage: demo\nDepends: bb\n",
	ExamplePath: "demo.ctl",
	Roles:       control.Equivs,
	File:        checkOverwrittenFields,
}

func checkOverwrittenFields(p *FilePass) {
	type place struct {
		stanza int
		field  *control.Field
	}
	latest := map[*control.Spec]place{}
	for i, f := range equivsFields(p) {
		// A repeat within a stanza is a duplicate-field.
		if earlier, seen := latest[f.Spec]; seen && earlier.stanza != i && earlier.field.Value != f.Value {
			lost := p.Rebase(earlier.field.NameSpan(), earlier.stanza, i)
			p.Report(i, f.NameSpan(), "equivs keeps only the last `%s`, so the one on line %d is lost", f.Spec.Name, check.LineOf(lost)).
				Relate(lost, "the value that is lost")
		}
		if belongs(f, control.Equivs) && !f.Is("File") {
			latest[f.Spec] = place{i, f}
		}
	}
}

var EquivsBuildFails = &Rule{
	Code:     "equivs-build-fails",
	Severity: Error,
	Summary:  "An equivs file that its own parser or defaults make fail",
	Explanation: "Without `Architecture` the package is `all`, which rules out architecture lists and `Multi-Arch: same`. " +
		"An empty `Package` or `Architecture` replaces the default with nothing. Each line of `Files` and `Links` has two paths.",
	Example:     "Package: demo\nMulti-Arch: same\n",
	ExamplePath: "demo.ctl",
	Roles:       control.Equivs,
	Stanza:      checkEquivsValues,
	File:        checkEquivsArchitecture,
}

func checkEquivsValues(p *Pass) {
	for i := range p.Fields {
		switch f := &p.Fields[i]; {
		case f.Broken:
		case f.Value == "" && (f.Is("Package") || f.Is("Architecture")):
			offerRemoval(p, p.Report(f.NameSpan(), "`%s` needs a value; leave the field out to get equivs's default", f.Spec.Name), f)
		case f.Is("Files") || f.Is("Links"):
			for line := range f.Lines() {
				if len(strings.Fields(line.Text)) != 2 && !placeholder.HasToken(line.Text) {
					p.Report(line.Span, "each line of `%s` has two paths, without spaces in them", f.Spec.Name)
				}
			}
		}
	}
}

// checkEquivsArchitecture finds what cannot be in a package that is "all" by default, or by
// a field in another stanza. The rules for any binary package cover the rest.
func checkEquivsArchitecture(p *FilePass) {
	declaredIn := -1
	for i, f := range equivsFields(p) {
		if f.Is("Architecture") {
			declaredIn = i
		}
	}
	reason := "equivs builds `Architecture: all` unless told otherwise"
	if declaredIn >= 0 {
		reason = "the package is `Architecture: all`"
	}
	if p.Outline.Broken || declaredIn >= 0 && p.Stanza(declaredIn).Value("Architecture") != "all" {
		return
	}

	for i, f := range equivsFields(p) {
		if f.Is("Multi-Arch") && strings.EqualFold(f.Value, "same") && i != declaredIn {
			keepForEditor(offerValue(p.Report(i, f.ValueSpan(), "%s, so it cannot be `Multi-Arch: same`", reason), f.ValueSpan(), "foreign"))
		}
	}
	for i, s := range p.Stanzas() {
		for c := range parsedClauses(s) {
			for j := range c.Alternatives {
				if r := c.alternative(j); len(r.Arches) > 0 && belongs(c.field, control.Equivs) && !isBuildNeed(c.field) {
					p.Report(i, r.parts(deps.ArchListPart)[0], "%s, so its relations cannot differ by architecture", reason)
				}
			}
		}
	}
}
