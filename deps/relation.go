// Package deps parses Debian relationship fields, such as Depends and
// Build-Conflicts, and reasons about them.
//
// A field is a [List] of clauses. A [Clause] is a choice between alternatives,
// and each alternative is a [Relation] on one name:
//
//	libfoo:any (>= 1.2) [linux-any] <!nocheck> | libbar, ${misc:Depends}
//
// Substitution variables (${x}) and template tokens (@x@) are placeholders:
// unknowns, equal only to themselves. Every conclusion holds whatever they are
// replaced with.
//
// The package does no I/O and reads no environment. Methods return new values
// and leave their receiver alone, except those named Sort.
package deps

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Span is a range of bytes in the text that was parsed. End is exclusive.
type Span struct{ Start, End int }

// A Relation names one package, with optional conditions.
type Relation struct {
	Name string
	// Qualifier is what follows the colon: "any", "native" or an architecture.
	Qualifier string
	Op        version.Op
	// ObsoleteOp is set when Op was written as "<" or ">", which mean "<=" and ">=".
	ObsoleteOp bool
	Version    version.Version
	// Arches is the architecture list. A negated term starts with "!".
	Arches   []string
	Profiles Formula
	Span     Span
}

// A Formula is a condition on build profiles. It holds when all the terms of any
// one group do: {{"a", "!b"}, {"c"}} is "<a !b> <c>". An empty Formula always holds.
type Formula [][]string

// A Clause is met when any of its alternatives is.
type Clause struct {
	Alternatives []Relation
	// Verbatim is the text of a clause that its Alternatives do not fully describe:
	// one that is broken, or one where placeholders stand side by side.
	Verbatim string
	// Broken is set when the clause has a syntax error.
	Broken bool
	Span   Span
}

// A List is the value of a relationship field. In a dependency field all of its
// clauses must be met. In a union field, such as Conflicts, each one applies on its own.
type List []Clause

// FullName returns the name with its qualifier, as in "perl:any". Relations are
// about the same thing only if their full names are equal.
func (r Relation) FullName() string {
	if r.Qualifier == "" {
		return r.Name
	}
	return r.Name + ":" + r.Qualifier
}

// IsRestricted reports whether r has an architecture list or a profile formula.
func (r Relation) IsRestricted() bool { return len(r.Arches) > 0 || len(r.Profiles) > 0 }

// IsOpaque reports whether the meaning of c is unknown: it is broken, or it has a
// placeholder outside a version, which could expand to further clauses.
func (c Clause) IsOpaque() bool {
	if c.Broken || c.Verbatim != "" {
		return true
	}
	for i := range c.Alternatives {
		r := &c.Alternatives[i]
		if placeholder.In(r.Name) || placeholder.In(r.Qualifier) || anyPlaceholder(r.Arches) ||
			slices.ContainsFunc(r.Profiles, anyPlaceholder) {
			return true
		}
	}
	return false
}

func anyPlaceholder(terms []string) bool { return slices.ContainsFunc(terms, placeholder.In) }
