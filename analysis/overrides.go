package analysis

import (
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/overrides"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// policyErrors are the rules whose errors stop no build, with the stanzas in which that holds.
// An override hides no other error.
var policyErrors = map[*check.Rule]control.Role{
	rules.MixedNegation:        control.AnyRole,
	rules.UninstallablePackage: control.Binary,
	// Build dependencies that cannot be met do stop the build.
	rules.UnsatisfiableRelations: control.Binary,
}

// overridden returns a function that reports whether a lintian override hides a finding.
func (d *Document) overridden() func(*check.Finding, *control.Stanza) bool {
	if d.overrides == nil {
		return func(*check.Finding, *control.Stanza) bool { return false }
	}

	var source, mainPackage string
	for _, s := range d.allStanzas() {
		if name := s.Value("Source"); s.Role == control.Source && !placeholder.In(name) {
			source = name
		}
		if mainPackage = s.Value("Package"); mainPackage != "" {
			break
		}
	}

	// hides asks about a finding in the stanza s, on behalf of the package of the stanza owner.
	hides := func(f *check.Finding, s, owner *control.Stanza) bool {
		binary := owner.Value("Package")
		if !d.overrides.MayHide(f.Rule.Code, binary) {
			return false
		}
		places := []overrides.Place{overridePlace(s, f.Span)}
		for _, related := range f.Related {
			if related.Path == "" {
				places = append(places, overridePlace(s, related.Span))
			}
		}
		return d.overrides.Hides(&overrides.Finding{
			Code: f.Rule.Code, Source: source, Binary: binary,
			IsMain: binary == mainPackage, IsUdeb: owner.IsUdeb(d.checked().Outline.Source.Section), InTest: s.Role == control.Test,
			Arches:  builtArches(owner, clauseAround(s.FieldAt(f.Span.Start), f.Span)),
			Message: f.Message(func(int) int { return 0 }), Places: places,
		})
	}

	return func(f *check.Finding, s *control.Stanza) bool {
		// The severity is the rule's own: a setting does not change what stops a build.
		if f.Severity == check.Error && !s.Role.Is(policyErrors[f.Rule]) {
			return false
		}
		heirs := d.heirs(f, s)
		isShownIn := func(heir *control.Stanza) bool { return !hides(f, s, heir) }
		return hides(f, s, s) || heirs != nil && !slices.ContainsFunc(heirs, isShownIn)
	}
}

// heirs returns the binary stanzas that inherit an unknown section or priority from the source.
// Lintian reports it in each of those packages, so that is where it is overridden.
func (d *Document) heirs(f *check.Finding, s *control.Stanza) (heirs []*control.Stanza) {
	if s.Role != control.Source || f.Rule != rules.UnknownSection && f.Rule != rules.UnknownPriority {
		return nil
	}
	field := s.FieldAt(f.Span.Start)
	for _, other := range d.allStanzas() {
		if field != nil && other.Role == control.Binary && other.Field(field.Name) == nil {
			heirs = append(heirs, other)
		}
	}
	return heirs
}

// overridePlace describes a span. It is empty for one that lies outside the fields of the stanza.
func overridePlace(s *control.Stanza, span control.Span) overrides.Place {
	field := s.FieldAt(span.Start)
	if field == nil || span.End > len(s.Text) {
		return overrides.Place{}
	}

	const separators = control.Blanks + ",[]<>"
	place := overrides.Place{Field: field.Name, Value: field.Value}
	if span.Start >= field.ValueStart {
		start := max(strings.LastIndexAny(s.Text[:span.Start], separators)+1, field.ValueStart)
		rest := strings.IndexAny(s.Text[span.End:], separators)
		if rest < 0 {
			rest = len(s.Text) - span.End
		}
		place.Marked = s.Text[start : span.End+rest]
	}
	if clause := clauseAround(field, span); clause != nil {
		place.Clause = clause.String()
	}
	return place
}

func clauseAround(field *control.Field, span control.Span) *deps.Clause {
	if field == nil {
		return nil
	}
	clauses := field.Relations
	i := sort.Search(len(clauses), func(i int) bool { return field.At(clauses[i].Span).End > span.Start })
	if i == len(clauses) || field.At(clauses[i].Span).Start > span.Start {
		return nil
	}
	return &clauses[i]
}

// builtArches returns the architectures on which a package is built with a clause, which may be nil.
func builtArches(s *control.Stanza, clause *deps.Clause) arch.Set {
	if s.Value("Architecture") == "all" {
		return arch.Match("all")
	}
	built := arch.List(s.Scope().Arches).Minus(arch.List([]string{"all", "source"}))
	if clause == nil {
		return built
	}

	var applies arch.Set
	for _, r := range clause.Alternatives {
		applies = applies.Union(arch.List(r.Arches))
	}
	return built.Intersect(applies)
}
