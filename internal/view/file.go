// Package view is what hovers, completion and refactorings may know of a checked file.
package view

import (
	"iter"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/neighbours"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// These bound the size of an answer.
const (
	// MaxQuoteLen is for each piece of text from a file or a list, and MaxLabelLen for a short one.
	MaxQuoteLen = 300
	MaxLabelLen = 60
	// MaxItems is for an answer about a whole file, such as its links.
	MaxItems = 50_000
)

// A File is one version of a control file, with what it is checked against. It is read-only.
type File struct {
	*check.File
	Path string
	// LinesBefore is added to the line numbers in messages.
	LinesBefore int

	// Source has the binary packages. It is the file itself, except for tests whose debian/control is known.
	Source *File

	// World is the build that the user has in mind.
	World deps.World
	// Target is the first of Targets, or nil if no suite is chosen.
	Target  *suite.Target
	Targets []*suite.Target
	// Neighbours are the other sources of the repository. The suites of the targets have their packages too.
	Neighbours neighbours.View
	// Packages is what this machine's apt knows. It may be nil.
	Packages *archive.Machine
}

// All yields each stanza with the offset where it starts.
func (file *File) All() iter.Seq2[int, *control.Stanza] {
	return file.In(deb822.Span{End: file.Syntax.Len()})
}

// In is [File.All] for the stanzas that a span meets.
func (file *File) In(span deb822.Span) iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, last := file.Syntax.IndexAt(span.Start), file.Syntax.IndexAt(span.End); i <= last; i++ {
			if !yield(file.Syntax.Start(i), file.Stanzas[i].Stanza) {
				return
			}
		}
	}
}

// LineNumber returns the number that a message gives to the line at an offset.
func (file *File) LineNumber(offset int) int {
	return file.LinesBefore + file.Syntax.LineAt(offset).Number + 1
}

// IsTested reports whether "@" takes in the package of a stanza of the file, wherever that is built.
func (file *File) IsTested(s *control.Stanza) bool {
	return s.Role == control.Binary && s.Value("Package") != "" && !s.IsUdeb(file.Outline.Source.Section)
}
