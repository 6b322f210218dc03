package rules

import (
	"iter"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// substvarsIn yields the place and the name of each substvar in a field.
func substvarsIn(f *control.Field) iter.Seq2[Span, string] {
	return func(yield func(Span, string) bool) {
		text := f.Value
		for pos := 0; ; {
			skipped := strings.IndexByte(text[pos:], '$')
			if skipped < 0 {
				return
			}
			pos += skipped
			n := placeholder.Len(text[pos:])
			if n > 0 && !yield(TextSpan{Start: pos, End: pos + n}.Within(f.ValueSpan()), text[pos+2:pos+n-1]) {
				return
			}
			pos += max(n, 1)
		}
	}
}

// maySetInRules reports whether debian/rules sets a substvar, or at least names it.
func maySetInRules(p *Pass, name string) bool {
	rules := &p.Folder().Rules
	return rules.Substvar(name) != nil || rules.Mentions(name)
}

var SubstvarSourceVersionIsDeprecated = &Rule{
	Code:     "substvar-source-version-is-deprecated",
	Severity: Error,
	Summary:  "`${Source-Version}`, which dpkg has removed",
	Explanation: "Despite its name it stood for the version of the binary package, so the fix writes `${binary:Version}`. " +
		"For an `Architecture: all` package of the same source, use `${source:Version}`.",
	Example: "Package: libdemo-dev\nDepends: libdemo1 (= ${Source-Version})\n",
	Roles:   control.Source | control.Binary | control.Equivs,
	Stanza:  checkObsoleteSubstvars,
}

func checkObsoleteSubstvars(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		for span, name := range substvarsIn(f) {
			known := control.LookupSubstvar(name)
			if known == nil || known.Obsolete == "" {
				continue
			}
			finding := p.Report(span, "${%s} is obsolete: %s", name, known.Obsolete).Strike()
			if known.ReplacedBy != "" {
				offerSubstvar(finding, known.ReplacedBy)
			}
		}
	}
}

func offerSubstvar(finding *Finding, name string) {
	offerValue(finding, finding.Span, "${"+name+"}")
}

var MisspeltSubstvar = &Rule{
	Code:     "misspelt-substvar",
	Severity: Warning,
	Summary:  "A substvar that looks like a typo for a well-known one",
	Explanation: "Names are case-sensitive, and dpkg-gencontrol replaces an unknown one with nothing, so dependencies go missing. " +
		"A package may define any name, so only near misses are reported.",
	Example: "Package: demo\nDepends: ${shlib:Depends}\n",
	Roles:   control.Source | control.Binary | control.Equivs,
	Stanza:  checkMisspeltSubstvars,
}

func checkMisspeltSubstvars(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		for span, name := range substvarsIn(f) {
			if intended := intendedSubstvar(name); intended != "" && (isSubstvarName(name) || !f.IsRelation() || p.Kind.IsTemplate()) && !maySetInRules(p, name) {
				offerSubstvar(p.Report(span, "${%s} is empty unless the package sets it; did you mean ${%s}?", name, intended), intended)
			}
		}
	}
}

// foldSubstvar appends the letters and digits of a name, in lower case.
func foldSubstvar(folded []byte, name string) []byte {
	for i := range len(name) {
		if c := name[i] | 0x20; 'a' <= c && c <= 'z' || '0' <= name[i] && name[i] <= '9' {
			folded = append(folded, c)
		}
	}
	return folded
}

// A substvarIndex finds the well-known variables of the form tool:Name.
type substvarIndex struct {
	byFolded    map[string]string
	namesOfTool map[string][]string
}

var toolSubstvars = sync.OnceValue(func() substvarIndex {
	index := substvarIndex{map[string]string{}, map[string][]string{}}
	for _, known := range control.Substvars {
		if tool, name, found := strings.Cut(known.Name, ":"); found {
			index.byFolded[string(foldSubstvar(nil, known.Name))] = known.Name
			index.namesOfTool[tool] = append(index.namesOfTool[tool], name)
		}
	}
	return index
})

// intendedSubstvar returns the well-known variable that a name is a typo for, or "".
// Packages define many of their own, such as ${python:Depends} and ${gcc:Depends}, so
// the part before the colon is corrected only for the commonest.
func intendedSubstvar(written string) string {
	if control.LookupSubstvar(written) != nil || strings.Contains(written, "$") {
		return ""
	}

	index := toolSubstvars()
	if known := index.byFolded[string(foldSubstvar(make([]byte, 0, 64), written))]; known != "" {
		return known
	}

	tool, name, _ := strings.Cut(written, ":")
	if names := index.namesOfTool[tool]; names != nil {
		if nearest := spelling.Nearest(name, names); nearest != "" && !hasExtra(name, nearest) {
			return tool + ":" + nearest
		}
		return ""
	}

	for _, common := range [...]string{"misc", "shlibs", "binary", "source"} {
		isNear := tool != "" && tool[0]|0x20 == common[0] && spelling.Distance(strings.ToLower(tool), common) == 1
		if isNear && !hasExtra(tool, common) && control.LookupSubstvar(common+":"+name) != nil {
			return common + ":" + name
		}
	}
	return ""
}

// hasExtra reports whether a word is a known one with a number added, as in ${shlibs2:Depends}.
func hasExtra(word, known string) bool { return strings.TrimRight(word, "0123456789-") == known }

// holdsClauses reports whether a name is a substvar like ${tool:Depends}, which stands for whole clauses.
func holdsClauses(name string) bool {
	colon := strings.LastIndexByte(name, ':')
	if !placeholder.Is(name) || name[0] != '$' || colon < 0 {
		return false
	}
	spec := control.Lookup(name[colon+1:len(name)-1], control.Binary)
	return spec != nil && spec.Relation != nil
}

// lacksComma reports whether two neighbours are both whole, so that neither can be the other's version.
func lacksComma(left, right *deps.Relation, gap string) bool {
	isWhole := func(r *deps.Relation) bool { return holdsClauses(r.Name) || !placeholder.In(r.Name) }
	return (holdsClauses(left.Name) || holdsClauses(right.Name)) && isWhole(left) && isWhole(right) && !hasBar(gap)
}

func hasBar(gap string) bool {
	for line := range strings.Lines(gap) {
		if line[0] != '#' && strings.Contains(line, "|") {
			return true
		}
	}
	return false
}

var MissingSeparatorBetweenItems = &Rule{
	Code:     "missing-separator-between-items",
	Severity: Warning,
	Summary:  "No comma next to a substvar that holds relations",
	Explanation: "The field parses for as long as the substvar is empty, and the build fails on the day it is not. " +
		"Only substvars named after a field, such as `${misc:Depends}`, are reported, since another may hold a version.",
	Example: "Package: demo\nDepends: ${shlibs:Depends} ${misc:Depends}\n",
	Roles:   control.Binary | control.Equivs,
	Stanza:  checkMissingSeparators,
}

func checkMissingSeparators(p *Pass) {
	for c := range parsedClauses(p.Stanza) {
		for i := 1; c.Verbatim != "" && i < len(c.Alternatives); i++ {
			left, right := c.alternative(i-1), c.alternative(i)
			if lacksComma(left.Relation, right.Relation, p.Text[left.span().End:right.span().Start]) {
				p.Report(right.span(), "a comma is missing after %s; this parses only while a substvar is empty", left.String()).
					ReviewFix("Add a comma", deb822.Insert(left.span().End, ","))
			}
		}
	}
}
