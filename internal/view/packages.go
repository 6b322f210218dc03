package view

import (
	"cmp"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// VirtualPackage stands in for the synopsis of a name that is only provided.
const VirtualPackage = "virtual package"

// SummaryOf returns the synopsis of a package, or says that it is virtual.
func SummaryOf(known archive.Known) string {
	isVirtual := len(known.Providers) > 0 && len(known.Available) == 0 && known.Installed == ""
	return cmp.Or(known.Synopsis, phrase.If(isVirtual, VirtualPackage))
}

// Synopsis returns the first line of a stanza's description.
func Synopsis(s *control.Stanza) string {
	synopsis, _, _ := strings.Cut(s.Value("Description"), "\n")
	return strings.TrimSpace(synopsis)
}
