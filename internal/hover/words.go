package hover

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/version"
)

// hasUnknownRestriction reports whether a placeholder has a say in where r applies.
func hasUnknownRestriction(r deps.Relation) bool {
	return slices.ContainsFunc(r.Arches, placeholder.In) || slices.ContainsFunc(slices.Concat(r.Profiles...), placeholder.In)
}

func versionWords(op version.Op, bound version.Version) markup.Text {
	v := markup.Plain(bound)
	if placeholder.In(string(bound)) {
		v = markup.Code(bound)
	}
	switch op {
	case version.GreaterEqual:
		return v + " or later"
	case version.Greater:
		return "later than " + v
	case version.Equal:
		return "exactly " + v
	case version.LessEqual:
		return v + " or earlier"
	case version.Less:
		return "earlier than " + v
	default:
		return "any version"
	}
}

var systemNames = map[string]markup.Text{"linux-any": "Linux", "hurd-any": "the Hurd", "kfreebsd-any": "kFreeBSD"}

// maxNamed bounds the names in one phrase.
const maxNamed = 10

// archWords returns a phrase such as "on Linux" or "everywhere but on i386".
func archWords(terms []string) markup.Text {
	names := phrase.AtMost(maxNamed, slicesx.Map(terms, func(term string) markup.Text {
		if name, ok := systemNames[control.WithoutNegation(term)]; ok {
			return name
		}
		return markup.Plain(control.WithoutNegation(term))
	}))
	switch {
	case len(terms) == 0 || len(terms) == 1 && terms[0] == "any":
		return "on every architecture"
	case !slices.ContainsFunc(terms, control.IsNegated):
		return "on " + phrase.List(names, "and")
	case !slices.ContainsFunc(terms, func(term string) bool { return !control.IsNegated(term) }):
		return "everywhere but on " + phrase.List(names, "and")
	}
	return "where dpkg takes " + markup.Code("["+strings.Join(terms, " ")+"]") + " to hold"
}

// profileWords returns a phrase such as ", unless `nocheck` is set", or "" for no formula.
func profileWords(formula deps.Formula, droppedVerb markup.Text) markup.Text {
	terms := slices.Concat(formula...)
	negated, plain := splitTerms(terms)
	eachAlone := len(terms) == len(formula)
	switch {
	case len(terms) == 0:
		return ""
	case len(terms) > 2*maxNamed:
		return ", when its profile formula holds"
	case len(formula) == 1 && plain == nil:
		return ", unless " + phrase.List(negated, "or") + " is set"
	case eachAlone && plain == nil:
		return ", unless " + phrase.List(negated, "and") + " are set together: it is " + droppedVerb + " only when " + bothOrAll(len(terms)) + " are set"
	case eachAlone && negated == nil:
		return ", only when " + phrase.List(plain, "or") + " is set"
	}
	return ", only when " + markup.Join(slicesx.Map(formula, groupWords), ", or when ")
}

func bothOrAll(count int) markup.Text {
	if count == 2 {
		return "both"
	}
	return "all"
}

func splitTerms(terms []string) (negated, plain []markup.Text) {
	for _, term := range terms {
		if control.IsNegated(term) {
			negated = append(negated, markup.Code(control.WithoutNegation(term)))
		} else {
			plain = append(plain, markup.Code(term))
		}
	}
	return negated, plain
}

func groupWords(group []string) markup.Text {
	are := func(names []markup.Text) markup.Text {
		if len(names) == 1 {
			return names[0] + " is"
		}
		return phrase.List(names, "and") + " are"
	}
	switch negated, plain := splitTerms(group); {
	case negated == nil:
		return are(plain) + " set"
	case plain == nil:
		return are(negated) + " not set"
	default:
		return are(plain) + " set and " + are(negated) + " not"
	}
}

// whyNot returns a few words on why restrictions fail in a world, or "" if they may hold.
func whyNot(r deps.Relation, w deps.World) string {
	switch {
	case r.AppliesIn(w):
		return ""
	case !(deps.Relation{Arches: r.Arches}).AppliesIn(w):
		return "not on " + w.Arch
	}
	// Each group fails. If set profiles fail them all, those are the reason; else some are lacking.
	var culprits, lacking []string
	for _, group := range r.Profiles {
		if i := slices.IndexFunc(group, func(term string) bool { return control.IsNegated(term) && slices.Contains(w.Profiles, term[1:]) }); i >= 0 {
			culprits = append(culprits, group[i][1:])
		} else {
			unset := slices.DeleteFunc(slices.Clone(group), func(term string) bool { return control.IsNegated(term) || slices.Contains(w.Profiles, term) })
			lacking = append(lacking, strings.Join(phrase.AtMost(3, unset), " + "))
		}
	}
	if lacking != nil {
		return "needs " + phrase.List(phrase.AtMost(3, slicesx.Unique(lacking)), "or")
	}
	return "not with " + strings.Join(phrase.AtMost(3, slicesx.Unique(culprits)), " + ")
}
