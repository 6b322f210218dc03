package catalog

import "strings"

// A Match says how closely a name fits what was typed. A lower one is closer.
type Match uint8

// The kinds of match, with what each finds for "gtk4".
const (
	Exact     Match = iota // gtk4
	Leading                // gtk4-tools, libgtk-4-dev
	Inner                  // python3-gtk4
	Scattered              // libgtkmm-4.0-dev
	None
)

// commonPrefixes are so common that people search by what follows them.
var commonPrefixes = [...]string{"lib", "dh-sequence-"}

// MatchOf compares a name with what was typed, which may leave out the name's punctuation.
func MatchOf(typed, name string) Match { return matchUpTo(Scattered, typed, name) }

// matchUpTo saves the work of looking for a match that is worse than loosest.
func matchUpTo(loosest Match, typed, name string) Match {
	if typed == name {
		return Exact
	}
	if startsWith(name, typed) {
		return Leading
	}
	for _, prefix := range commonPrefixes {
		if strings.HasPrefix(name, prefix) && startsWith(name[len(prefix):], typed) {
			return Leading
		}
	}

	if loosest < Inner || !hasInOrder(name, typed) {
		return None
	}
	for i := 1; i <= len(name)-len(typed); i++ {
		if name[i] == typed[0] && startsWith(name[i:], typed) {
			return Inner
		}
	}
	return Scattered
}

func startsWith(name, typed string) bool {
	matched := 0
	for i := 0; i < len(name) && matched < len(typed); i++ {
		if c := name[i]; c == typed[matched] {
			matched++
		} else if c != '-' && c != '.' && c != '+' {
			return false
		}
	}
	return matched == len(typed)
}

func hasInOrder(name, typed string) bool {
	for i := range len(typed) {
		at := strings.IndexByte(name, typed[i])
		if at < 0 {
			return false
		}
		name = name[at+1:]
	}
	return true
}
