package suite

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// Clauses returns the dependencies and the conflicts.
func (r Request) Clauses() (depends, conflicts deps.List) {
	return r.depends.clauses, r.conflicts.clauses
}

// Spec returns the package to install, with its relations.
func (r Request) Spec() solve.Spec { return r.spec() }
