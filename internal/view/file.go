// Package view is what hovers, completion and refactorings may know of a checked file.
package view

import (
	"iter"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/neighbours"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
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
	Syntax *deb822.File
	Kind   control.Kind
	Path   string
	// LinesBefore is added to the line numbers in messages.
	LinesBefore int

	// Stanzas has an element for each stanza of Syntax.
	Stanzas []*check.Checked
	Outline *check.Outline
	Folder  *packaging.Folder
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

// Suite returns the suite that takes the place of this machine's lists, or nil.
func (file *File) Suite() *suite.Suite {
	if file.Target == nil {
		return nil
	}
	return file.Target.Suite
}

// Compare compares the source that the stanza at an index belongs to with the targets. That is the whole
// file, except in an index. It reads a stanza only when asked, so an answer never waits for the findings.
func (file *File) Compare(index int) *suite.Comparison {
	stanzas := file.Stanzas
	switch {
	case file.Source != file:
		stanzas = slices.Concat(file.Source.Stanzas, stanzas)
	case check.PathOf(file.Kind) == "":
		stanzas = stanzas[index : index+1]
	}
	return suite.Compare(slicesx.Map(stanzas, func(s *check.Checked) suite.Stanza { return s }), file.Folder, file.Targets, nil)
}

// IsTested reports whether "@" takes in the package of a stanza of f, wherever that is built.
func (file *File) IsTested(s *control.Stanza) bool {
	return s.Role == control.Binary && s.Value("Package") != "" && !s.IsUdeb(file.Outline.Source.Section)
}

// StyleModels returns the stanzas whose style new text in s follows: s itself, and then the first few.
func (file *File) StyleModels(s *control.Stanza) []*control.Stanza {
	const maxModels = 8
	models := []*control.Stanza{s}
	for _, other := range file.Stanzas[:min(len(file.Stanzas), maxModels)] {
		models = append(models, other.Stanza)
	}
	return models
}

// ListStyleFor returns the style of s or, where that does not show, of the top of the file.
func (file *File) ListStyleFor(s *control.Stanza) control.ListStyle {
	return control.ListStyleOf(file.StyleModels(s)...)
}
