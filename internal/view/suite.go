package view

import (
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/version"
)

// Checked returns the file as the rules see it.
func (file *File) Checked() *check.File {
	return &check.File{Syntax: file.Syntax, Kind: file.Kind, Folder: file.Folder, Stanzas: file.Stanzas, Outline: file.Outline}
}

// VersionInSuite returns the newest version of a real package in the suite, or "".
func (file *File) VersionInSuite(name string) version.Version {
	if file.Suite() == nil {
		return ""
	}
	if offers := file.Target.OffersFor(file.Suite(), name, false); len(offers) > 0 && !offers[0].Provided {
		return offers[0].Version
	}
	return ""
}
