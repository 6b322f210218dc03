package hover

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// describeArches names a set by its best known members and by those among the terms that a file wrote.
func describeArches(set arch.Set, terms []string) string {
	if set.IsAll() {
		return "every architecture"
	}
	members := set.Names()
	shown := phrase.BestSupported(members)
	for _, name := range members {
		if slices.Contains(terms, name) && !slices.Contains(shown, name) {
			shown = append(shown, name)
		}
	}
	// No file names this one, so a set that has it holds every port that dpkg does not know.
	open := set.Contains("no-such-port")
	whole := len(shown) == len(members) && !open
	names := strings.Join(phrase.AtMost(2*maxNamed, shown), " ")
	for _, term := range terms {
		if arch.IsWildcard(term) && arch.Match(term) == set {
			return term + ": " + names
		}
	}
	switch {
	case whole:
		return names
	case set == arch.Match("linux-any").Complement():
		return strings.Join(shown, ", ") + " and other non-Linux"
	case open && names == "":
		return "architectures that dpkg does not know"
	case open:
		return names + " and the rest"
	}
	// The members not shown came in through wildcards.
	hidden := set.Minus(arch.List(shown))
	phrases := []string{names}
	for _, term := range terms {
		if matched := arch.Match(term); term != "any" && !matched.Intersect(hidden).IsEmpty() {
			phrases, hidden = append(phrases, phrase.If(!matched.SubsetOf(set), "other ")+term), hidden.Minus(matched)
		}
	}
	return phrase.List(phrase.AtMost(maxNamed, phrases), "and")
}

// withFewerExamples shortens a phrase of [describeArches] towards a width, if its names are only examples.
func withFewerExamples(phrase string, width int) string {
	examples, isRest := strings.CutSuffix(phrase, " and the rest")
	ending := " and the rest"
	if !isRest {
		ending = " …"
	}
	if !isRest && !strings.Contains(phrase, ": ") {
		return phrase
	}

	for words := strings.Fields(examples); utf8.RuneCountInString(phrase) > width && len(words) > 2; {
		words = words[:len(words)-1]
		phrase = strings.Join(words, " ") + ending
	}
	return phrase
}
