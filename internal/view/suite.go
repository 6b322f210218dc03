package view

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

// VersionInSuite returns the newest version of a real package in the suite's own lists, or "".
func (file *File) VersionInSuite(name string) version.Version {
	if file.Suite() == nil {
		return ""
	}
	for _, offer := range file.Target.OffersFor(file.Suite(), name, false) {
		if !offer.Provided && offer.Package.IsListed() {
			return offer.Version
		}
	}
	return ""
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
