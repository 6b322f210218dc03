// Package hover explains the text at a cursor, and writes inlay hints.
package hover

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A hover writes the page for one place.
type hover struct {
	markup.Page
	*view.Place
	shown string
}

// Options are those of analysis.HoverOptions.
type Options struct {
	Markdown bool
	Shown    string
}

// At explains the text at a place. The text is empty if there is nothing to say.
func At(place *view.Place, options Options) (deb822.Span, string) {
	h := &hover{markup.Page{Markdown: options.Markdown}, place, options.Shown}
	var span control.Span
	switch {
	case h.Field == nil:
	case h.Field.NameSpan().Touches(h.Offset):
		span = h.Field.NameSpan()
		h.fieldName()
	case h.Clause != nil:
		span = h.inClause()
	case h.Field.ValueSpan().Touches(h.Offset):
		span = h.inValue()
	}
	return h.InFile(span), h.String()
}

func (h *hover) yourTarget() markup.Text {
	return "For your target (" + markup.Plain(phrase.World(h.File.World)) + ")"
}

// maxListed bounds the clauses that a hover lists.
const maxListed = 150

func (h *hover) fieldName() {
	spec := h.Field.Spec
	if spec == nil {
		h.userField()
		return
	}
	h.Say("%s", markup.Bold(spec.Name))
	h.SayBelow("%s", markup.Prose(spec.Doc))
	if spec.Obsolete != "" {
		h.Say("Obsolete: %s.", markup.Prose(strings.TrimSuffix(spec.Obsolete, ".")))
	}
	if spec.Inherited && h.Role.Is(control.Source|control.Binary) {
		h.Say("A binary package without this field takes the source stanza's.")
	}
	if spec.Default != "" {
		h.Say("The default is %s.", markup.Code(spec.Default))
	}
	switch reduced := h.Field.Relations.Reduce(h.File.World); {
	case !h.Field.IsRelation():
	case !h.ExistsIn(h.File.World):
		h.Say("%s: %s.", h.yourTarget(), h.absence())
	case len(reduced) == 0:
		h.Say("%s it is empty.", h.yourTarget())
	default:
		h.Say("%s:", h.yourTarget())
		h.CodeBlock(phrase.AtMost(maxListed, slicesx.Map(reduced, func(c deps.Clause) string { return c.String() + "," })))
	}
	h.Link(spec.Link)
}

// userField explains a name such as XBS-Comment.
func (h *hover) userField() {
	prefix, name, found := strings.Cut(h.Field.Name, "-")
	letters, isUser := strings.CutPrefix(strings.ToUpper(prefix), "X")
	if !found || !isUser || strings.Trim(letters, "SBC") != "" || !h.Role.Is(control.Source|control.Binary) {
		return
	}
	var copies []string
	for i, destination := range []string{"the .dsc", "the binary package", "the .changes file"} {
		if strings.Contains(letters, "SBC"[i:i+1]) {
			copies = append(copies, destination)
		}
	}
	h.Say("%s", markup.Bold(h.Field.Name))
	if copies == nil {
		h.SayBelow("A field of the package's own, which dpkg copies nowhere.")
	} else {
		h.SayBelow("A field of the package's own. dpkg copies it, as %s, to %s.", markup.Code(name), phrase.List(copies, "and"))
	}
}

// absence words why the stanza is not part of the target.
func (h *hover) absence() markup.Text {
	scope, field := h.Scope(), markup.Text("Build-Profiles")
	if !(deps.Relation{Arches: scope.Arches}).AppliesIn(h.File.World) {
		field = "Architecture"
	}
	if h.Role == control.Test {
		return "this test is " + markup.Bold("skipped") + ", by its " + field
	}
	return "this package is " + markup.Bold("not built") + ", by its " + field
}

func (h *hover) inValue() control.Span {
	if span, found := h.placeholder(); found {
		return span
	}
	f := h.Field
	switch {
	case f.Spec == nil || f.Broken:
	case f.Is("Build-Profiles"):
		return h.buildProfiles()
	case f.Is("Architecture"):
		return h.architecture()
	case f.Is("Package") || f.Is("Source"):
		if h.Role.Is(control.Binary|control.Built|control.Equivs) && f.Is("Package") {
			h.Say("%s", markup.Bold(f.Value))
			h.SayBelow("%s", h.builtWhere())
			h.inherited()
			if !h.sinceSuite() {
				h.archive(deps.Relation{Name: f.Value})
			}
		}
	default:
		if word, found := h.itemAt(f.Words()); found {
			h.value(word.Text)
			return word.Span
		}
	}
	return f.ValueSpan()
}

// inherited lists the fields that a binary package takes from the source stanza.
func (h *hover) inherited() {
	var lines []string
	for _, s := range h.File.All() {
		if s.Role != control.Source {
			continue
		}
		for _, f := range s.Fields {
			if f.Spec != nil && f.Spec.Inherited && f.Value != "" && h.Stanza.Field(f.Name) == nil {
				lines = append(lines, f.Spec.Name+": "+f.Value)
			}
		}
		break
	}

	if lines != nil && h.Role == control.Binary {
		h.Say("It inherits from the source stanza:")
		h.CodeBlock(lines)
	}
}

func (h *hover) itemAt(items iter.Seq[control.Item]) (control.Item, bool) {
	for item := range items {
		if item.Span.Touches(h.Offset) {
			return item, true
		}
	}
	return control.Item{}, false
}

func (h *hover) value(word string) {
	if area, section, found := strings.Cut(word, "/"); found && h.Field.Is("Section") {
		h.knownValue((&control.Spec{Values: control.Areas}).Value(area))
		word = section
	}
	h.knownValue(h.Field.Spec.Value(word))
	if h.Field.Is("Standards-Version") && h.IsEmpty() {
		h.Say("The current version of Policy is %s.", control.StandardsVersion)
	}
}

func (h *hover) knownValue(value *control.Value) {
	if value == nil {
		return
	}
	h.Say("%s", markup.Bold(value.Name))
	if value.Doc != "" {
		h.SayBelow("%s", markup.Prose(value.Doc))
	}
	h.obsolete(value.Obsolete, value.ReplacedBy)
}

func (h *hover) obsolete(why, replacedBy string) {
	if why != "" {
		h.Say("Obsolete: %s.", markup.Prose(strings.TrimSuffix(why, ".")))
	}
	if replacedBy != "" {
		h.SayBelow("Use %s.", markup.Code(replacedBy))
	}
}

// placeholder explains the substitution variable or template token at the cursor.
func (h *hover) placeholder() (control.Span, bool) {
	for start, end := range placeholder.All(h.Field.Value) {
		span := control.TextSpan{Start: start, End: end}.Within(h.Field.ValueSpan())
		text := h.Field.Value[start:end]
		if !span.Touches(h.Offset) || text[0] == '@' && !h.Field.IsRelation() && h.Kind != control.TemplateFile {
			continue
		}
		h.Say("%s", markup.Bold(text))
		name := strings.Trim(text, "${}")
		switch known := control.LookupSubstvar(name); {
		case h.Role == control.Test && control.TestTokens.Value(text) != nil:
			h.testToken(control.TestTokens.Value(text))
		case text[0] == '@':
			h.SayBelow("A template token, which is replaced before dpkg reads the file.")
		case known == nil:
			if !h.substvarValue(name) {
				h.SayBelow("A substitution variable. The build sets it, in a substvars file or with `-V`; if not, it is empty.")
			}
		default:
			h.SayBelow("%s", markup.Prose(known.Doc))
			if known.ReplacedBy != "" {
				h.obsolete(known.Obsolete, "${"+known.ReplacedBy+"}")
			} else {
				h.obsolete(known.Obsolete, "")
			}
			h.substvarValue(name)
			h.Link(known.Link)
		}
		return span, true
	}
	return control.Span{}, false
}

func (h *hover) architecture() control.Span {
	word, found := h.itemAt(h.Field.Words())
	if found && h.Field.Spec.Value(word.Text) != nil {
		h.value(word.Text)
	} else if found {
		h.archTerm(word.Text)
	} else {
		word.Span = h.Field.ValueSpan()
	}
	if h.Role.Is(control.Binary | control.Test) {
		h.Say("%s", h.builtWhere())
	}
	return word.Span
}

func (h *hover) buildProfiles() control.Span {
	term, found := h.itemAt(slices.Values(h.Field.ProfileTerms()))
	if found {
		h.profileTerm(term.Text)
	} else {
		term.Span = h.Field.ValueSpan()
	}
	if formula := h.Scope().Profiles; formula != nil {
		h.Say("%s", h.builtWhere())
		if rows := tableOf([]deps.Relation{{Profiles: formula}}, logic.Scope{Arches: h.Scope().Arches}); rows != nil {
			h.Table(rows, withFewerExamples)
		}
	}
	return term.Span
}

// builtWhere returns sentences on the worlds of the stanza.
func (h *hover) builtWhere() markup.Text {
	scope := h.Scope()
	if scope.Approximate || !h.Role.Is(control.Binary|control.Test) {
		return ""
	}
	verb, outcome := markup.Text("Built"), "built"
	if h.Role == control.Test {
		verb, outcome = "Run", "run"
	}
	where := archWords(scope.Arches)
	if h.Value("Architecture") == "all" {
		where = "once for all architectures"
	}
	sentence := verb + " " + where + profileWords(scope.Profiles, "left out") + "."

	if !h.ExistsIn(h.File.World) {
		outcome = "not " + outcome
	} else if len(scope.Profiles) == 0 && arch.List(scope.Arches).IsAll() {
		return sentence
	}
	return sentence + " " + h.yourTarget() + ": " + markup.Bold(outcome) + "."
}

func (h *hover) archTerm(term string) {
	name := control.WithoutNegation(term)
	verdict := "It does not match"
	if arch.Match(name).Contains(h.File.World.Arch) {
		verdict = "It matches"
	}
	h.Say("%s: %s. %s your %s.", markup.Bold(name), h.File.DescribeArch(name), verdict, h.File.World.Arch)
}

func (h *hover) profileTerm(term string) {
	name := control.WithoutNegation(term)
	state := "not set"
	if slices.Contains(h.File.World.Profiles, name) {
		state = "set"
	}
	h.Say("%s %s It is %s for your target.", markup.Bold(name), markup.Prose(h.File.DescribeProfile(name)), state)
}
