package hover

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

func (h *hover) inClause() control.Span {
	if expr := h.Field.Foreign(h.ClauseIndex); expr != nil {
		h.foreign(expr)
		return h.Field.At(h.Clause.Span)
	}
	span, isPlaceholder := h.placeholder()
	if h.Clause.Broken || len(h.Clause.Alternatives) == 0 || isPlaceholder && (h.Relation == nil || placeholder.Is(h.Relation.String())) {
		return span
	}
	r := cmp.Or(h.Relation, &h.Clause.Alternatives[0])
	if !isPlaceholder {
		span = h.Field.At(h.Clause.Span)
		if h.Relation != nil {
			span = h.Field.At(r.Span)
		}
		if part, text, found := h.Part(); found && h.explainPart(part.Kind, text) {
			span = h.Field.At(part.Span)
		}
	}
	if r.String() == "@" {
		return span
	}
	h.Rule()
	synopsis, effect := h.synopsis(r), h.effect(r)
	if r.Op == version.Any && (synopsis != "" || effect != "") {
		h.Say("%s", markup.Bold(r.FullName()))
	} else {
		h.Say("%s%s %s", markup.Bold(r.FullName()), phrase.If(!h.Markdown, ":"), versionWords(r.Op, r.Version))
	}
	h.SayBelow("%s", synopsis)
	h.Say("%s", effect)

	if r.IsRestricted() {
		h.Say("%s", h.appliesWhere(*r))
		h.SayBelow("%s", h.verdict(*r))
	} else if !h.ExistsIn(h.File.World) {
		h.Say("%s", h.verdict(*r))
	}
	if slices.ContainsFunc(h.Clause.Alternatives, deps.Relation.IsRestricted) {
		h.worlds()
	}
	h.together(r)

	isSibling := h.sibling(r.Name)
	isNeighbour := !isSibling && h.neighbour(r.Name)
	if h.usesSeveralTargets() {
		h.onEachTarget(r, isSibling)
	} else if h.usesSuite() {
		if !isSibling {
			h.inSuite(r)
		}
		h.outcome()
	} else if _, isKnown := h.File.Packages.Lookup(r.Name); !isSibling && (isKnown || !isNeighbour) {
		h.archive(*r)
	}
	return span
}

func (h *hover) explainPart(kind deps.PartKind, text string) bool {
	switch {
	case kind == deps.ArchPart:
		h.archTerm(text)
	case kind == deps.ProfilePart:
		h.profileTerm(text)
	case kind == deps.QualifierPart && text == "any":
		h.Say("%s accepts the package from any architecture, provided that it is `Multi-Arch: allowed`. It suits an interpreter that only runs scripts.", markup.Bold(":any"))
	case kind == deps.QualifierPart && text == "native":
		h.Say("%s asks for the package of the machine that does the build, rather than of your %s. They differ only in a cross build.", markup.Bold(":native"), h.File.World.Arch)
	case kind == deps.QualifierPart:
		h.Say("%s asks for the package of that one architecture, whatever is built: %s.", markup.Bold(":"+text), h.File.DescribeArch(text))
	case kind == deps.NamePart && text == "@":
		h.Say("%s", markup.Bold(text))
		h.testToken(control.TestTokens.Value(text))
	default:
		return false
	}
	return true
}

func (h *hover) appliesWhere(r deps.Relation) markup.Text {
	verb := markup.Text("Applies")
	switch relation := h.Field.Spec.Relation; {
	case len(h.Clause.Alternatives) > 1:
		verb = "An alternative"
	case relation.Hard:
		verb = "Needed"
	case h.Field.Is("Recommends"):
		verb = "Recommended"
	case h.Field.Is("Suggests"):
		verb = "Suggested"
	}
	where := archWords(r.Arches)
	if len(r.Arches) == 0 && len(h.Scope().Arches) > 0 {
		where = "on each architecture of this stanza"
	}
	if hasUnknownRestriction(r) {
		return "A placeholder decides where this applies."
	}
	return verb + " " + where + profileWords(r.Profiles, "dropped") + "."
}

func (h *hover) verdict(r deps.Relation) markup.Text {
	switch {
	case !h.ExistsIn(h.File.World):
		return h.yourTarget() + ": " + h.absence() + "."
	case !r.AppliesIn(h.File.World):
		return h.yourTarget() + ": " + markup.Bold("does not apply") + "."
	case hasUnknownRestriction(r):
		return ""
	}
	return h.yourTarget() + ": " + markup.Bold("applies") + "."
}

func (h *hover) worlds() {
	if rows := tableOf(h.Clause.Alternatives, h.Scope()); rows != nil {
		h.Table(rows, withFewerExamples)
	} else if !slices.ContainsFunc(h.Clause.Alternatives, hasUnknownRestriction) {
		h.Say("The cases are too many for a table.")
	}
}

// maxCombined bounds the work of combining the bounds on one name.
const maxCombined = 200

// together says what the clauses on one name come to for the target.
func (h *hover) together(r *deps.Relation) {
	counts := func(c *deps.Clause) bool {
		if len(c.Alternatives) != 1 || c.Alternatives[0].Name != r.Name || c.IsOpaque() {
			return false
		}
		other := c.Alternatives[0]
		return other.Qualifier == r.Qualifier && other.AppliesIn(h.File.World) && !hasUnknownRestriction(other) && !placeholder.In(string(other.Version))
	}
	reading := h.Field.Spec.Relation.Reading
	if !counts(h.Clause) || reading == logic.Exact || !h.ExistsIn(h.File.World) {
		return
	}
	combine := version.Set.Intersect
	if reading == logic.Union {
		combine = version.Set.Union
	}
	versions, restricted := version.Matching(r.Op, r.Version), false
	var lines []int
	for i := range h.Fields {
		f := &h.Fields[i]
		for j := range f.Relations {
			if c := &f.Relations[j]; c != h.Clause && counts(c) && control.StandingOf(f, h.Field) == logic.Fully {
				other := c.Alternatives[0]
				versions, restricted = combine(versions, version.Matching(other.Op, other.Version)), restricted || other.IsRestricted()
				if lines = append(lines, h.File.LineNumber(h.InFile(f.At(c.Span)).Start)); len(lines) > maxCombined {
					return
				}
			}
		}
	}
	if lines != nil {
		h.Say("Together with %s%s: %s.", linesWords(slices.Compact(lines)), phrase.If(restricted, ", for your target"), markup.Code(versions))
	}
}

func linesWords(lines []int) string {
	return "line" + phrase.If(len(lines) > 1, "s") + " " + phrase.List(phrase.AtMost(4, slicesx.Map(lines, strconv.Itoa)), "and")
}

// siblingNamed finds a package that this source builds. A build dependency is met from the archive instead.
func (h *hover) siblingNamed(name string) (start int, sibling *control.Stanza) {
	source := h.File.Source
	if h.Role.Is(control.Binary|control.Test) && source.Outline.Binary(name) != nil {
		for start, s := range source.All() {
			if s.Role == control.Binary && s.Value("Package") == name {
				return start, s
			}
		}
	}
	return 0, nil
}

// sibling says where this source builds a package, and reports whether it does.
func (h *hover) sibling(name string) bool {
	start, s := h.siblingNamed(name)
	if source := h.File.Source; s != nil {
		h.Say("Built by this source, on line %s%s.", source.LineNumber(start+s.Field("Package").Start), phrase.If(source != h.File, " of debian/control"))
	}
	return s != nil
}

// synopsis says what the package of a relation is, in plain text. It returns "" if that is unknown.
func (h *hover) synopsis(r *deps.Relation) string {
	if _, s := h.siblingNamed(r.Name); s != nil {
		return view.Synopsis(s)
	}
	if packages := h.neighboursOffering(r.Name); len(packages) > 0 && packages[0].Name == r.Name {
		return packages[0].Synopsis
	}
	if h.usesSuite() {
		switch offers := h.offersIn(h.File.Suite(), r); {
		case len(offers) == 0:
			return ""
		case offers[0].Provided:
			return view.VirtualPackage
		default:
			return offers[0].Package.Synopsis
		}
	}
	if view.NamesSources(h.Field) {
		return ""
	}
	known, _ := h.File.Packages.Lookup(r.Name)
	return view.SummaryOf(known)
}

// effect says what the field does to the package of a relation, unless it simply asks for it.
func (h *hover) effect(r *deps.Relation) markup.Text {
	name := markup.Plain(r.Name)
	other := markup.If(r.Op != version.Any, "such a version of ") + name
	switch field := h.Field.Spec.Name; {
	case field == "Breaks":
		return "This package breaks " + other + ", which must be " + markup.If(r.Op == version.Less || r.Op == version.LessEqual, "upgraded or ") + "removed when this one is installed."
	case field == "Conflicts":
		return "This package conflicts with " + other + ": the two cannot even be unpacked together."
	case field == "Replaces" && h.alsoConflictsWith(r.Name):
		return "This package takes the place of " + other + ": as it also conflicts with it, that is the one to be removed."
	case field == "Replaces":
		return "This package may overwrite the files of " + other + ", and then owns them."
	case field == "Provides" && r.Op == version.Any:
		return "This package provides " + name + ": it meets the dependencies on that name that have no version."
	case field == "Provides":
		return "This package provides " + name + ": it meets dependencies on that name as this version would."
	case field == "Enhances":
		return "This package makes " + other + " more useful, but does not install it."
	case strings.HasPrefix(field, "Build-Conflicts"):
		return "The build refuses to start while " + other + " is installed."
	case view.NamesSources(h.Field):
		return "Parts of the source package " + name + " are built into this package."
	}
	return ""
}

func (h *hover) alsoConflictsWith(name string) bool {
	f := h.Stanza.Field("Conflicts")
	return f != nil && slices.ContainsFunc(f.Relations, func(c deps.Clause) bool { return len(c.Alternatives) == 1 && c.Alternatives[0].Name == name })
}

func (h *hover) foreign(expr *rich.Expr) {
	h.Say("This is %s, which dpkg does not read.", phrase.Dialect(expr.Dialect()))
	h.SayBelow("It means: %s.", expr.Describe())
	lowering, err := h.Translate(h.Field, h.ClauseIndex, expr)
	if err != nil {
		h.Say("Debian has no equivalent: %s.", markup.Prose(err.Error()))
		return
	}
	var fields []string
	if len(lowering.Relations) > 0 {
		fields = append(fields, h.Field.Spec.Name+": "+lowering.Relations.String())
	}
	if len(lowering.Conflicts) > 0 {
		fields = append(fields, h.Field.Spec.Relation.Conflicts+": "+lowering.Conflicts.String())
	}
	if fields == nil {
		h.Say("It adds nothing to the rest of the stanza.")
		return
	}
	h.Say("In Debian's syntax:")
	h.CodeBlock(fields)
	h.Say("%s", markup.Prose(strings.Join(lowering.Notes, " ")))
}
