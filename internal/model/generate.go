package model

import (
	"strings"

	"pgregory.net/rapid"
)

// The vocabulary is small, so that relations often interact. Repeated entries are
// drawn more often.
var (
	someNames     = []string{"aa", "aa", "aa", "aa", "aa", "bb", "bb", "aa:any"}
	someOperators = []string{">=", "<<", ">=", "<=", ">>", "="}
	someVersions  = []string{"1", "2", "3", "1", "2", "0:2-0", "3", "${source:Version}"}
	someArches    = []string{"amd64", "i386", "linux-any", "any-i386", "hurd-any", "vendorport"}
	someProfiles  = []string{"!nocheck", "!nodoc", "nocheck", "nodoc"}
	someOpaque    = []string{"${misc:Depends}", "${shlibs:Depends}"}
)

// Field generates the text of a dependency field, on one line and free of syntax errors.
func Field() *rapid.Generator[string] { return field(Clause()) }

// UnionField is [Field] without alternatives, as for Conflicts.
func UnionField() *rapid.Generator[string] { return field(Relation()) }

func field(clause *rapid.Generator[string]) *rapid.Generator[string] {
	return joined(rapid.Custom(func(t *rapid.T) string {
		if rapid.IntRange(0, 15).Draw(t, "kind") == 9 {
			return rapid.SampledFrom(someOpaque).Draw(t, "substvar")
		}
		return clause.Draw(t, "clause")
	}), 1, 6, ", ")
}

// Clause generates a relation, or a choice between a few.
func Clause() *rapid.Generator[string] {
	return rapid.OneOf(Relation(), joined(Relation(), 1, 3, " | "))
}

// Relation generates one relation.
func Relation() *rapid.Generator[string] {
	arches, formula := Arches(), Formula()
	return rapid.Custom(func(t *rapid.T) string {
		text := rapid.SampledFrom(someNames).Draw(t, "name")
		if rapid.IntRange(0, 3).Draw(t, "versioned") > 0 {
			text += " (" + rapid.SampledFrom(someOperators).Draw(t, "op") + " " + rapid.SampledFrom(someVersions).Draw(t, "version") + ")"
		}
		if rapid.IntRange(0, 2).Draw(t, "has arches") == 2 {
			text += " [" + arches.Draw(t, "arches") + "]"
		}
		if rapid.IntRange(0, 3).Draw(t, "has profiles") == 3 {
			text += " " + formula.Draw(t, "profiles")
		}
		return text
	})
}

// Arches generates the inside of an architecture list: all plain, or all negated.
func Arches() *rapid.Generator[string] {
	plain := rapid.SampledFrom(someArches)
	return rapid.OneOf(joined(plain, 1, 2, " "), joined(wrapped("!", plain, ""), 1, 2, " "))
}

// Formula generates a build profile formula.
func Formula() *rapid.Generator[string] {
	return joined(wrapped("<", joined(rapid.SampledFrom(someProfiles), 1, 2, " "), ">"), 1, 2, " ")
}

func joined(item *rapid.Generator[string], minCount, maxCount int, separator string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(item, minCount, maxCount), func(items []string) string { return strings.Join(items, separator) })
}

func wrapped(before string, inside *rapid.Generator[string], after string) *rapid.Generator[string] {
	return rapid.Map(inside, func(text string) string { return before + text + after })
}
