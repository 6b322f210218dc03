// Package rich reads dependency expressions in dialects that Debian does not accept,
// evaluates them, and lowers them to Debian relations.
//
//	aa (>= 1, << 2) | bb      dpkg-extended
//	(aa >= 1 with aa < 2)     rpm
//	>=dev-libs/aa-1.2         gentoo
//	aa <!profile.stage1>      profiles-2013
//
// To lower an expression is to translate it into Debian's syntax. The result is exact
// for installations with one version of each package. What Debian cannot express is
// refused, never approximated. The package does no I/O.
package rich

import (
	"fmt"
	"slices"
	"strings"
)

// A Dialect is a syntax for dependencies.
type Dialect uint8

// The dialects.
const (
	DpkgExtended Dialect = iota // a proposed grammar for dpkg, with nesting, ranges and negation
	RPM                         // RPM's boolean dependencies
	Gentoo                      // ebuild atoms, and the proposed version sets
	Profiles2013                // the spellings of build profiles that came before today's
)

var dialectNames = []string{"dpkg-extended", "rpm", "gentoo", "profiles-2013"}

// String returns the name that [ParseDialect] accepts.
func (d Dialect) String() string {
	if int(d) >= len(dialectNames) {
		return fmt.Sprintf("Dialect(%d)", d)
	}
	return dialectNames[d]
}

// ParseDialect returns the dialect called "dpkg-extended", "rpm", "gentoo" or "profiles-2013".
func ParseDialect(name string) (Dialect, error) {
	if i := slices.Index(dialectNames, name); i >= 0 {
		return Dialect(i), nil
	}
	return 0, fmt.Errorf("unknown dialect %q: choose one of %s", name, strings.Join(dialectNames, ", "))
}

// An Expr is a parsed expression. It is immutable and safe for concurrent use.
type Expr struct {
	dialect Dialect
	// items are the members of the outermost list. How they combine depends on the field.
	items []*node
	// pastedFrom is the kind of field that the text names, or Hard if it names none.
	pastedFrom Field
	notes      []string
}

// Parse parses an expression. It may span lines, and a line after the first that
// starts with "#" is a comment.
//
// The text may come with the field it was pasted from, as in `Requires: aa` or
// `DEPEND="aa"`. With `Conflicts:` in front, the expression holds when nothing matches.
//
// The error for invalid text, or for more than 64 levels of nesting, is a [deps.SyntaxError].
func Parse(d Dialect, text string) (*Expr, error) {
	if int(d) >= len(dialectNames) {
		return nil, fmt.Errorf("unknown dialect %v", d)
	}
	p := parser{text: text}
	field := p.unwrap()
	e := p.expression(d)
	if p.err != nil {
		return nil, *p.err
	}
	e.pastedFrom = field
	return e, nil
}

// Dialect returns the dialect that e was written in.
func (e *Expr) Dialect() Dialect { return e.dialect }

// root returns what must hold for e to be met.
func (e *Expr) root() *node {
	if e.pastedFrom == Union {
		return not(e.matches())
	}
	return allOf(e.items...)
}

// matches returns e as a union field reads it: it holds if any one item does.
func (e *Expr) matches() *node { return anyOf(asChoices(e.items)...) }
