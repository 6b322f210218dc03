package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// filesListFields have a column of their own in debian/files.
var filesListFields = [...]string{"Section", "Priority"}

const emptyFieldStops = "an empty `%s` stops the build; give it a value or leave it out"

var NotOneWord = &Rule{
	Code:     "not-one-word",
	Severity: Error,
	Summary:  "A `Section`, `Priority` or `Package-Type` that is not one word",
	Explanation: "dpkg-gencontrol writes these into `debian/files`, between spaces, and the build stops when that is read back. " +
		"To get the default, leave the field out: an empty `Section` or `Priority` stops it too.",
	Example: "Package: demo\nSection: sound video\n",
	Roles:   expandedRoles,
	Stanza:  checkOneWordFields,
	File:    checkInheritedEmptyFields,
}

func checkOneWordFields(p *Pass) {
	if p.Kind.IsTemplate() {
		return
	}
	for i := range p.Fields {
		if f := &p.Fields[i]; hasSeveralWords(p, f) && !f.Broken && !repeatsName(f) && !mayHoldToken(p, f) {
			p.Report(f.ValueSpan(), "`%s` takes one word, or the build stops", usualName(f))
		}
	}
	for _, name := range filesListFields {
		if f := p.Field(name); f != nil && f.Value == "" && !f.Broken && p.Role == control.Binary {
			offerRemoval(p, p.Report(f.NameSpan(), emptyFieldStops, name), f)
		}
	}
}

// checkInheritedEmptyFields is a file rule because the source's value counts only if a package inherits it.
func checkInheritedEmptyFields(p *FilePass) {
	i := sourceStanzaOf(p)
	if i < 0 {
		return
	}
	source := p.Stanza(i)
	for _, name := range filesListFields {
		inherits := func(s *control.Stanza) bool { return s.Role == control.Binary && s.Field(name) == nil }
		if f := source.Field(name); f != nil && f.Value == "" && p.Find(inherits) >= 0 {
			p.Report(i, f.NameSpan(), emptyFieldStops, name).ReviewFix("Remove "+name, source.RemoveField(f)...)
		}
	}
}

// hasSeveralWords reports whether f goes into debian/files and has a space in its one line.
func hasSeveralWords(p *Pass, f *control.Field) bool {
	isListed := p.Role.Is(expandedRoles) && (f.Is("Section") || f.Is("Priority")) || p.Role == control.Binary && meansField(f, "Package-Type")
	return isListed && strings.ContainsAny(f.Value, " \t") && !strings.Contains(f.Value, "\n")
}
