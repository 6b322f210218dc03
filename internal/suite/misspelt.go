package suite

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// Misspelt returns the name that was meant in a clause, if a slip of the fingers is the likely
// reason why the suite lacks another. Of several, a sibling wins, and then the one that most packages depend on.
func (c *Comparison) Misspelt(clause *Clause, typed string) (meant string) {
	if !clause.IsForBuild() {
		for _, b := range c.binaries {
			if name := b.Name(); b.Stanza != clause.Stanza && max(len(name)-len(typed), len(typed)-len(name)) <= 1 && isSlipFor(typed, name) {
				return name
			}
		}
	}

	t := clause.Target
	meant = t.guesses.get(guess{typed, misspelling, clause.IsForBuild()}, func() (best string) {
		isThere := func(name string) bool {
			return len(t.Suite.Archive.Offers(name)) > 0 && len(clause.OffersIn(t.Suite, name)) > 0
		}
		bestUse, isLarge := -1, t.Suite.Archive.IDs() >= minLargeSuite
		for _, s := range slips(typed, isThere) {
			use := t.Suite.Archive.Dependents(s.meant)
			if isLikely := use >= s.minUse || s.minUse == inUse && !isLarge; isLikely && cmp.Or(use-bestUse, strings.Compare(best, s.meant)) > 0 {
				best, bestUse = s.meant, use
			}
		}
		return best
	})
	if meant == clause.Stanza.Value("Package") && !clause.IsForBuild() {
		return ""
	}
	return meant
}

func isSlipFor(typed, meant string) bool {
	return spelling.Distance(typed, meant) == 1 && len(slips(typed, func(name string) bool { return name == meant })) > 0
}

// A slip is a name that is one keystroke away from what was typed.
type slip struct {
	meant string
	// minUse is how many packages must depend on it for the slip to be likely. In a large archive
	// nearly every short name is close to some other, so then only a well-known one will do.
	minUse int
}

// The values of minUse.
const (
	// inUse is asked for only in a large suite.
	inUse, minLargeSuite = 1, 5000
	wellKnown            = 20
	never                = math.MaxInt
)

// slips returns the names that exist and may have been meant. A digit is never taken for a slip, except
// in a swap with a letter: a name with another number is another version, or other software.
func slips(typed string, exists func(string) bool) (found []slip) {
	const minLength, maxLength = 4, 80
	if len(typed) < minLength || len(typed) > maxLength {
		return nil
	}
	if meant, isRPMStyle := strings.CutSuffix(typed, "-devel"); isRPMStyle && exists(meant+"-dev") {
		found = append(found, slip{meant + "-dev", 0})
	}

	for i := range len(typed) + 1 {
		before, after := typed[:i], typed[i:]
		isLetterNext := after != "" && !isDigit(after[0])
		for key := range strings.SplitSeq("abcdefghijklmnopqrstuvwxyz-", "") {
			if meant := before + key + after; exists(meant) {
				found = append(found, slip{meant, useForOmission(meant, i)})
			}
			if !isLetterNext || key == after[:1] {
				continue
			}
			if meant := before + key + after[1:]; exists(meant) {
				found = append(found, slip{meant, useForWrongKey(meant, i, after[0])})
			}
		}
		if isLetterNext && exists(before+after[1:]) {
			found = append(found, slip{before + after[1:], useForExtraKey(typed, i)})
		}
		if len(after) > 1 && after[0] != after[1] && (isLetterNext || !isDigit(after[1])) {
			if meant := before + after[1:2] + after[:1] + after[2:]; exists(meant) {
				found = append(found, slip{meant, min(inUse, useByPlace(meant, i))})
			}
		}
	}
	return slices.DeleteFunc(found, func(s slip) bool { return s.minUse == never })
}

func useForOmission(meant string, i int) int {
	switch {
	case meant[i] == '-':
		return 0
	case isDoubled(meant, i):
		return min(inUse, useByPlace(meant, i))
	}
	return useByPlace(meant, i)
}

func useForExtraKey(typed string, i int) int {
	meant := typed[:i] + typed[i+1:]
	switch {
	case typed[i] == '-' || i > 0 && isInCommonWord(meant, i-1) && !strings.HasSuffix(meant[:i], "lib"):
		return 0
	case isDoubled(typed, i):
		return min(inUse, useByPlace(typed, i))
	case i > 0 && areNeighbours(typed[i], typed[i-1]) || i < len(meant) && areNeighbours(typed[i], meant[i]):
		return max(inUse, useByPlace(typed, i))
	case useByPlace(typed, i) == 0:
		return inUse
	}
	return never
}

func useForWrongKey(meant string, i int, typed byte) int {
	switch {
	case meant[i] == '-' && typed == '.' || isInCommonWord(meant, i):
		return 0
	case !areNeighbours(meant[i], typed):
		return never
	}
	return useByPlace(meant, i)
}

// useByPlace weighs a slip at an index of a name. Unrelated names tend to differ in a short word, or
// at one end of a word, as libavformat and libvformat do.
func useByPlace(name string, i int) int {
	const mediumWord, longWord = 5, 8
	switch start, end := wordAt(name, i); {
	case isInCommonWord(name, i):
		return 0
	case i == start || i >= end-1 || end-start < mediumWord:
		return wellKnown
	case end-start < longWord:
		return inUse
	}
	return 0
}

// wordAt returns the bounds of the run of letters at an index, without a "lib" in front.
func wordAt(name string, i int) (start, end int) {
	isOther := func(r rune) bool { return r < 'a' || r > 'z' }
	start, end = strings.LastIndexFunc(name[:i], isOther)+1, i+strings.IndexFunc(name[i:]+"-", isOther)
	if strings.HasPrefix(name[start:], "lib") {
		if i < start+len("lib") {
			return start, start + len("lib")
		}
		start += len("lib")
	}
	return start, end
}

// commonWords are parts of so many names that a near miss is no name of its own.
var commonWords = []string{"lib", "dev", "python", "perl", "debhelper", "compat", "common", "utils", "tools", "golang", "sequence"}

func isInCommonWord(name string, i int) bool {
	start, end := wordAt(name, i)
	return i < end && slices.Contains(commonWords, name[start:end])
}

func isDoubled(name string, i int) bool {
	return i > 0 && name[i-1] == name[i] || i+1 < len(name) && name[i+1] == name[i]
}

// areNeighbours reports whether two keys touch on a QWERTY keyboard.
func areNeighbours(a, b byte) bool {
	// Each row starts half a key to the right of the one above.
	const keys, width = "qwertyuiop-asdfghjkl  zxcvbnm", 11
	i, j := strings.IndexByte(keys, a), strings.IndexByte(keys, b)
	distance := max(i-j, j-i)
	return i >= 0 && j >= 0 && (distance == 1 && i/width == j/width || distance == width || distance == width-1)
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
