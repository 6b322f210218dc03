package check

import "github.com/deps-lsp/deps-lsp/internal/packaging"

// Folder returns what is known of the rest of debian/, and never nil. When that changes, every rule runs again.
func (p *Pass) Folder() *packaging.Folder { return p.folder }

// Folder is [Pass.Folder].
func (p *FilePass) Folder() *packaging.Folder { return p.file.Folder }

// Folder is [Pass.Folder].
func (p *SourcePass) Folder() *packaging.Folder { return p.source.Folder }

// CompatLevel returns debhelper's level, from debian/control or debian/compat, or 0 if it is unknown.
func (p *Pass) CompatLevel() int { return p.folder.CompatLevel(p.view.Debhelper().Compat) }
