package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var requiredSpecs = slices.DeleteFunc(control.Specs(), func(spec *control.Spec) bool { return spec.Required == 0 })

func checkRequiredFields(p *Pass) {
	// A stanza that should not be there at all is reported as that.
	isSurplus := !p.First && (p.Role.Is(control.Source|control.Built) || p.Kind == control.DscFile)
	if p.Kind == control.TemplateFile || p.Broken() || isSurplus {
		return
	}
	for _, spec := range requiredSpecs {
		if !p.Role.Is(spec.Required) || spec.Name == "Standards-Version" {
			continue
		}
		switch f := p.Field(spec.Name); {
		case f == nil && !mayLack(p, spec.Name):
			reportMissingField(p, spec.Name)
			if spec.Name == "Package" {
				return
			}
		case f != nil && f.Value == "" && spec.Name != "Description":
			p.Report(f.NameSpan(), "`%s` needs a value", spec.Name)
		}
	}
}

func mayLack(p *Pass, name string) bool {
	if p.Role.Is(control.Generated) {
		// dpkg's database lists packages that were never installed.
		return p.Field("Status") != nil
	}
	return hasStandIn(p.Stanza, name) || p.Outline().Broken()
}

// hasStandIn reports whether a field is there in some form: with a prefix, misspelt, or
// indented by mistake. The latter two have findings of their own.
func hasStandIn(s *control.Stanza, name string) bool {
	for i := range s.Fields[:min(len(s.Fields), mostGuesses)] {
		f := &s.Fields[i]
		if meansField(f, name) || f.Spec == nil && meantField(f, s.Role) == name {
			return true
		}
		if line, runsOn := runOnLine(f); runsOn && startsAsField(line.Text, name) {
			return true
		}
	}
	return false
}

func reportMissingField(p *Pass, name string) {
	if name == "Package" && !p.First {
		p.Report(headOf(p.Stanza), "this stanza has no `Package` field; if it belongs to the one above, remove the blank line")
		return
	}
	finding := p.Report(headOf(p.Stanza), "this stanza has no `%s` field", name)
	if name == "Architecture" {
		for _, value := range control.Lookup(name, p.Role).Values {
			finding.ReviewFix("Add Architecture: "+value.Name, p.AddField(p.Field("Package"), name, value.Name))
		}
	}
}

// checkStandardsVersionIsThere is a file rule because a source of udebs alone needs none.
func checkStandardsVersionIsThere(p *FilePass) {
	const name = "Standards-Version"
	i := sourceStanzaOf(p)
	if i < 0 || p.Stanza(i).Value(name) != "" {
		return
	}
	source := p.Stanza(i)
	if p.Find(func(s *control.Stanza) bool { return s.Role == control.Binary && !mayBeUdeb(s, p.Outline.Source) }) < 0 {
		return
	}
	if f := source.Field(name); f != nil {
		p.Report(i, f.NameSpan(), "`%s` needs a value", name).As(Warning).
			ReviewFix("Set to "+control.StandardsVersion, source.SetValue(f, control.StandardsVersion)...)
	} else if !hasStandIn(source, name) && p.Find(func(s *control.Stanza) bool { return s.Field(name) != nil }) < 0 {
		p.Report(i, headOf(source), "this stanza has no `%s` field", name).As(Warning).
			ReviewFix("Add "+name+": "+control.StandardsVersion, source.AddField(&source.Fields[len(source.Fields)-1], name, control.StandardsVersion))
	}
}

func checkSectionIsThere(p *FilePass) {
	i := sourceStanzaOf(p)
	if i < 0 || p.Outline.Source.Section != "" || hasStandIn(p.Stanza(i), "Section") {
		return
	}
	for _, s := range p.Stanzas() {
		if name := s.Value("Package"); s.Role == control.Binary && name != "" && s.Field("Section") == nil {
			p.Report(i, headOf(p.Stanza(i)), "neither this stanza nor that of `%s` has a `Section`", name)
			return
		}
	}
}

// startsAsField reports whether a text, after any indent, starts with a name and a colon.
func startsAsField(text, name string) bool {
	text = strings.TrimLeft(text, " \t")
	return len(text) > len(name) && text[len(name)] == ':' && strings.EqualFold(text[:len(name)], name)
}
