// Package phrase has the wording that findings, hovers and the command line share.
package phrase

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
)

// World returns a phrase such as "amd64, no profiles".
func World(w deps.World) string {
	return w.Arch + ", " + cmp.Or(strings.Join(w.Profiles, " + "), "no profiles")
}

// Dialect names a dialect within a sentence.
func Dialect(dialect rich.Dialect) string {
	switch dialect {
	case rich.RPM:
		return "RPM syntax"
	case rich.Gentoo:
		return "Gentoo syntax"
	case rich.Profiles2013:
		return "an early syntax for build profiles"
	default:
		return "an extended syntax"
	}
}

// List joins phrases as in "a, b and c".
func List[S ~string](phrases []S, conjunction string) S {
	var list strings.Builder
	for i, phrase := range phrases {
		if i > 0 && i == len(phrases)-1 {
			list.WriteString(" " + conjunction + " ")
		} else if i > 0 {
			list.WriteString(", ")
		}
		list.WriteString(string(phrase))
	}
	return S(list.String())
}

// AtMost cuts a list of phrases after a limit, and counts the rest in a last one.
func AtMost[S ~string](limit int, phrases []S) []S {
	if len(phrases) <= limit+1 {
		return phrases
	}
	return append(phrases[:limit:limit], S(fmt.Sprintf("%d more", len(phrases)-limit)))
}

// If returns text if a condition holds, and otherwise "".
func If(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
