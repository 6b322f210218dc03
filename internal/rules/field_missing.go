package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var requiredSpecs = slices.DeleteFunc(control.Specs(), func(spec *control.Spec) bool { return spec.Required == 0 })

const lacksPackage = "this stanza has no `Package` field; if it belongs to the one above, remove the blank line"

var RequiredField = &Rule{
	Code:     "required-field",
	Severity: Error,
	Summary:  "A mandatory field that is absent or empty",
	Explanation: "Policy 5.2 to 5.4 list them. dpkg builds without `Standards-Version`, so that is a warning, and a source " +
		"with only udebs needs none. Nothing is reported in a template, or while the file has a line that is not understood.",
	Example: "Source: demo\n\nPackage: demo\n",
	Roles:   control.AnyRole,
	Stanza:  checkRequiredFields,
	File:    checkRequiredAcrossStanzas,
}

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
	return hasByMistake(p.Stanza, name) || isGivenWithPrefix(p, name) || p.Outline().Broken()
}

// isGivenWithPrefix allows XB-Description and the like. dpkg reads the other required fields before it drops prefixes.
func isGivenWithPrefix(p *Pass, name string) bool {
	return p.Role != control.Built && (name == "Description" || name == "Maintainer") && hasInSomeForm(p.Stanza, name)
}

func reportMissingField(p *Pass, name string) {
	if i := slices.IndexFunc(p.Fields, func(f control.Field) bool { return meansField(&f, name) }); i >= 0 {
		f := &p.Fields[i]
		offerRename(p, p.Report(f.NameSpan(), "this stanza needs `%s` itself, without a prefix", name), f, name)
		return
	}
	if name == "Package" && !p.First {
		p.Report(headOf(p.Stanza), lacksPackage)
		return
	}
	finding := p.Report(headOf(p.Stanza), "this stanza has no `%s` field", name)
	if name == "Architecture" {
		for _, value := range control.Lookup(name, p.Role).Values {
			finding.EditorFix("Add Architecture: "+value.Name, p.AddField(p.Field("Package"), name, value.Name))
		}
	}
}

func checkRequiredAcrossStanzas(p *FilePass) {
	reportNamelessStanzas(p, control.Binary, "`Package`", lacksPackage)
	checkStandardsVersionIsThere(p)
}

// checkStandardsVersionIsThere is a file rule because a source of udebs alone needs none.
func checkStandardsVersionIsThere(p *FilePass) {
	const name = "Standards-Version"
	i := sourceStanzaOf(p)
	if i < 0 || p.Stanza(i).Value(name) != "" {
		return
	}
	source := p.Stanza(i)
	if p.Find(func(s *control.Stanza) bool { return s.Role == control.Binary && !s.IsUdeb(p.Outline.Source.Section) }) < 0 {
		return
	}
	if f := source.Field(name); f != nil {
		p.Report(i, f.NameSpan(), "`%s` needs a value", name).As(Warning).
			EditorFix("Set to "+control.StandardsVersion, source.SetValue(f, control.StandardsVersion)...)
	} else if !hasInSomeForm(source, name) && p.Find(func(s *control.Stanza) bool { return s.Field(name) != nil }) < 0 {
		p.Report(i, headOf(source), "this stanza has no `%s` field", name).As(Warning).
			EditorFix("Add "+name+": "+control.StandardsVersion, source.AddField(&source.Fields[len(source.Fields)-1], name, control.StandardsVersion))
	}
}

var RecommendedField = &Rule{
	Code:        "recommended-field",
	Severity:    Hint,
	Summary:     "A package without a `Section`",
	Explanation: "Without one the package is filed under `unknown`. A `Section` in the source stanza serves every binary package that has none.",
	Example:     "Source: demo\n\nPackage: demo\n",
	File:        checkSectionIsThere,
}

func checkSectionIsThere(p *FilePass) {
	i := sourceStanzaOf(p)
	if i < 0 || p.Outline.Source.Section != "" || hasInSomeForm(p.Stanza(i), "Section") {
		return
	}
	for _, s := range p.Stanzas() {
		if name := s.Value("Package"); s.Role == control.Binary && name != "" && s.Field("Section") == nil {
			p.Report(i, headOf(p.Stanza(i)), "neither this stanza nor that of `%s` has a `Section`", name)
			return
		}
	}
}
