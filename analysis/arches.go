package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// maxObscure bounds the names in a phrase that few readers would know.
const maxObscure = 3

// describeArches names a set by its best known members and by those among the terms that a file wrote.
func describeArches(set arch.Set, terms []string) string {
	if set.IsAll() {
		return "every architecture"
	}
	members := set.Names()
	shown := bestSupported(members)
	for _, name := range members {
		if slices.Contains(terms, name) && !slices.Contains(shown, name) {
			shown = append(shown, name)
		}
	}
	// No file names this one, so a set that has it holds every port that dpkg does not know.
	open := set.Contains("no-such-port")
	whole := len(shown) == len(members) && !open
	names := strings.Join(atMost(2*maxNamed, shown), " ")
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
			phrases, hidden = append(phrases, onlyIf(!matched.SubsetOf(set), "other ")+term), hidden.Minus(matched)
		}
	}
	return phrase.List(atMost(maxNamed, phrases), "and")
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

	for words := strings.Fields(examples); widthOf(phrase) > width && len(words) > 2; {
		words = words[:len(words)-1]
		phrase = strings.Join(words, " ") + ending
	}
	return phrase
}

// bestSupported returns those of some names that Debian supports best, which come first.
func bestSupported(names []string) []string {
	statusOf := func(name string) arch.Status {
		if a, known := arch.Lookup(name); known {
			return a.Status
		}
		return arch.Retired + 1
	}
	n := 0
	for n < len(names) && statusOf(names[n]) == statusOf(names[0]) && (statusOf(names[0]) <= arch.Port || n < maxObscure) {
		n++
	}
	return slices.Clone(names[:n])
}

var (
	statusWords = [...]string{
		arch.Release: "a release architecture", arch.Port: "built by Debian Ports",
		arch.Defined: "defined by dpkg, but not built by Debian", arch.Retired: "retired from dpkg",
	}
	systemWords = map[string]string{"linux": "Linux", "hurd": "the Hurd", "kfreebsd": "kFreeBSD"}
)

// describeArch returns a phrase on an architecture or a wildcard, in plain text.
func describeArch(term string) string {
	a, known := arch.Lookup(term)
	switch {
	case term == "any":
		return "every architecture"
	case arch.IsWildcard(term) && arch.IsKnown(term):
		members := arch.Match(term).Names()
		shown := bestSupported(members)
		if len(shown) < maxObscure {
			shown = members[:min(len(members), maxObscure)]
		}
		if rest := len(members) - len(shown); rest > 0 {
			shown = append(shown, fmt.Sprintf("%d more that dpkg knows", rest))
		}
		return "a wildcard for " + phrase.List(shown, "and")
	case arch.IsWildcard(term):
		return "a wildcard that matches no known architecture"
	case !known:
		return "not known to dpkg, so it matches only a port of this very name"
	}
	system, order := a.OS, "little"
	if name, ok := systemWords[a.OS]; ok {
		system = name
	}
	if a.BigEndian {
		order = "big"
	}
	return fmt.Sprintf("%s on %s processors, %d-bit %s-endian; %s", system, a.CPU, a.Bits, order, statusWords[a.Status])
}
