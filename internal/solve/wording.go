package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/version"
)

// Lines words the explanation: a line for each chain of dependencies, and then one for each conflict.
//
//	the build needs libaa-dev, which depends on libssl-dev
//	the build needs libbb-dev, which depends on libssl1.0-dev
//	libssl1.0-dev 1.0.2 conflicts with libssl-dev
func (e *Explanation) Lines(suite string) []string {
	w := writer{Explanation: e, suite: suite, needs: map[id][]fact{}}
	for _, f := range e.facts {
		if f.isNeed() {
			w.needs[f.owner] = append(w.needs[f.owner], f)
		}
	}
	for _, needs := range w.needs {
		slices.SortFunc(needs, func(a, b fact) int { return int(a.need.clause - b.need.clause) })
	}

	w.writeNeedsOf(e.subject.ID)
	w.writeNeedsOf(systemID)
	for _, f := range e.facts {
		if !f.isNeed() {
			w.add(w.conflict(f))
		}
	}
	return slicesx.Unique(w.lines)
}

// Cause words the point at which the explanation fails, without the chains that lead there: a conflict
// if it has one, and else a dependency that nothing meets. It leaves out the version of the package at
// fault, so that it is the same wherever the cause is.
//
//	libssl1.0-dev conflicts with libssl-dev
//	libaa1 depends on libbb2 (>= 3), but sid has only libbb2 2.1
func (e *Explanation) Cause(suite string) string {
	w := writer{Explanation: e, suite: suite, omitsVersions: true}
	for _, f := range e.facts {
		if !f.isNeed() {
			return w.conflict(f)
		}
	}
	for _, f := range e.facts {
		if len(*f.need.candidates) == 0 {
			return w.opening(f) + w.ending(f)
		}
	}
	return e.Text(suite)
}

// Text returns the Lines as one sentence.
func (e *Explanation) Text(suite string) string { return strings.Join(e.Lines(suite), "; ") }

type writer struct {
	*Explanation
	suite string
	// needs holds those that are still to be written, by their owner.
	needs map[id][]fact
	lines []string
	// omitsVersions leaves out the versions of packages, where the sentence is clear without.
	omitsVersions bool
}

func (w *writer) add(line string) { w.lines = append(w.lines, line) }

func (w *writer) take(owner id) []fact {
	needs := w.needs[owner]
	delete(w.needs, owner)
	return needs
}

func (w *writer) writeNeedsOf(owner id) {
	for _, f := range w.take(owner) {
		// The chain goes on for as long as each link is plainly one package.
		links := []string{w.opening(f)}
		for w.isPlain(f) && len(w.needs[f.need.first]) == 1 {
			f = w.take(f.need.first)[0]
			links = append(links, w.dependency(f))
		}
		w.add(strings.Join(links, ", which ") + w.ending(f))
		for _, candidate := range *f.need.candidates {
			w.writeNeedsOf(candidate)
		}
	}
}

// isPlain reports whether a need has one candidate, which it names.
func (w *writer) isPlain(f fact) bool {
	alternatives := w.clauseOf(f).Alternatives
	return len(*f.need.candidates) == 1 && len(alternatives) == 1 && w.packageOf(f.need.first).Name == alternatives[0].Name
}

func (w *writer) opening(f fact) string {
	switch f.owner {
	case requestID:
		return "the build needs " + w.clauseText(f)
	case systemID:
		name := w.clauseOf(f).Alternatives[0].Name
		if i := slices.Index(w.graph.buildEssentials(), name); i >= 0 {
			return [...]string{"every build needs ", "a cross build needs "}[i] + name
		}
		return "every system has the essential package " + name
	}
	return w.ownerLabel(w.packageOf(f.owner)) + " " + w.dependency(f)
}

func (w *writer) dependency(f fact) string {
	if int(f.need.clause) < w.packageOf(f.owner).Start(archive.Depends) {
		return "pre-depends on " + w.clauseText(f)
	}
	return "depends on " + w.clauseText(f)
}

// clauseText adds the architecture to a relation that only a foreign package meets, as apt does.
func (w *writer) clauseText(f fact) string {
	c := w.clauseOf(f)
	if f.isNeed() && w.isPlain(f) && c.Alternatives[0].Qualifier == "" {
		if arch := w.graph.archOf(w.packageOf(f.need.first)); arch != w.graph.native {
			c.Alternatives[0].Qualifier = arch
		}
	}
	return c.String()
}

// ending says what meets the last need of a chain, and why its other alternatives are no help.
func (w *writer) ending(f fact) string {
	if w.isPlain(f) {
		return ""
	}
	c, from := w.clauseOf(f), w.graph.archOf(w.packageOf(f.owner))
	var absent []string
	for _, r := range c.Alternatives {
		if len(*w.graph.resolve([]deps.Relation{r}, from)) == 0 {
			absent = append(absent, w.absence(r, from))
		}
	}
	if len(*f.need.candidates) == 0 {
		return ", but " + strings.Join(slices.Compact(absent), ", and ")
	}

	var labels []string
	for _, candidate := range *f.need.candidates {
		labels = append(labels, w.label(w.packageOf(candidate)))
	}
	ending := ", met only by " + list(labels, "or")
	if len(absent) > 0 {
		ending += " (" + strings.Join(slices.Compact(absent), ", and ") + ")"
	}
	return ending
}

// absence says why nothing meets a relation of a package of some architecture.
func (w *writer) absence(r deps.Relation, from string) string {
	g := w.graph
	for _, offer := range g.archive.Offers(r.Name) {
		if g.has(offer.Package) && offer.Meets(&r) {
			return w.wrongArch(r, from, offer.Package)
		}
	}

	if source := g.archive.removedSource; source != "" {
		if i := slices.IndexFunc(g.archive.below.Offers(r.Name), func(o archive.Offer) bool { return g.has(o.Package) && o.Meets(&r) }); i >= 0 {
			own := g.archive.below.Offers(r.Name)[i].Package
			return own.Name + phrase.If(own.Arch == "all", " (Architecture: all)") + " is built from " + source + " itself"
		}
	}

	var others []string
	for _, p := range g.archive.Packages(r.Name) {
		if g.has(p) {
			others = append(others, r.Name+" "+string(p.Version))
		}
	}
	for _, p := range g.archive.Providers(r.Name) {
		switch {
		case !g.has(p.Package):
		case p.Version == "":
			others = append(others, fmt.Sprintf("%s without a version (from %s)", r.Name, p.Package.Name))
		default:
			others = append(others, fmt.Sprintf("%s %s (from %s)", r.Name, p.Version, p.Package.Name))
		}
	}
	switch offers := g.archive.Offers(r.Name); {
	case len(others) == 1 && len(offers) == 1 && !offers[0].Package.IsListed():
		return "the new upload has only " + others[0]
	case len(others) > 0:
		return w.suite + " has only " + list(others, "and")
	case len(g.archive.Offers(r.Name)) > 0:
		return fmt.Sprintf("%s has no %s for %s", w.suite, r.Name, from)
	}
	return w.suite + " has no " + r.Name
}

// wrongArch says why p does not meet a relation, though it has the name and the version.
func (w *writer) wrongArch(r deps.Relation, from string, p *archive.Package) string {
	name := p.Name
	if name != r.Name {
		name = "its provider " + name
	}
	switch r.Qualifier {
	case "any":
		return name + " is not Multi-Arch: allowed"
	case "native":
		from = w.graph.native
	case "":
		if p.Arch == "all" {
			return fmt.Sprintf("%s is Architecture: all and not Multi-Arch: foreign, so it does not count for %s", name, from)
		}
	default:
		return fmt.Sprintf("%s has no %s", w.suite, r)
	}
	return fmt.Sprintf("%s has no %s for %s", w.suite, r, from)
}

func (w *writer) conflict(f fact) string {
	owner, other := w.packageOf(f.owner), w.packageOf(f.conflict.other)
	if f.conflict.clause == sameName {
		return w.sameName(owner, other)
	}

	line := w.ownerLabel(owner) + " conflicts with "
	switch {
	case f.owner == requestID:
		line = "the build conflicts with "
	case int(f.conflict.clause) >= owner.Start(archive.Breaks):
		line = w.ownerLabel(owner) + " breaks "
	}
	line += w.clauseText(f)

	switch r := w.clauseOf(f).Alternatives[0]; {
	case r.Name != other.Name:
		line += ", which " + w.ownerLabel(other) + " provides"
	case r.Op != version.Any:
		line += ", which covers " + w.label(other)
	}
	return line
}

func (w *writer) sameName(a, b *archive.Package) string {
	if a.ID > b.ID {
		a, b = b, a
	}
	archA, archB := w.graph.archOf(a), w.graph.archOf(b)
	switch {
	case archA == archB:
		return fmt.Sprintf("only one of %s and %s can be installed", w.label(a), w.label(b))
	case a.MultiArch == archive.Same && b.MultiArch == archive.Same:
		return fmt.Sprintf("%s must have one version on both architectures, but has %s on %s and %s on %s", a.Name, a.Version, archA, b.Version, archB)
	}
	return fmt.Sprintf("%s is not Multi-Arch: same, so it cannot be installed for both %s and %s", a.Name, archA, archB)
}

func (w *writer) qualifiedName(p *archive.Package) string {
	if w.graph.archOf(p) != w.graph.native {
		return p.Name + ":" + p.Arch
	}
	return p.Name
}

func (w *writer) label(p *archive.Package) string {
	return strings.TrimSpace(w.qualifiedName(p) + " " + string(p.Version))
}

func (w *writer) ownerLabel(p *archive.Package) string {
	if w.omitsVersions {
		return w.qualifiedName(p)
	}
	return w.label(p)
}

// list joins the first few distinct items, as in "a, b or c".
func list(items []string, conjunction string) string {
	const maxItems = 5
	distinct := slicesx.Unique(items)
	if len(distinct) > maxItems {
		distinct = append(distinct[:maxItems-1], fmt.Sprintf("%d others", len(distinct)-maxItems+1))
	}
	return phrase.List(distinct, conjunction)
}
