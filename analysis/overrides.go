package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// overridden returns a function that reports whether a lintian override hides a finding.
func (d *Document) overridden() func(*check.Finding, *control.Stanza) bool {
	if d.overrides == nil {
		return func(*check.Finding, *control.Stanza) bool { return false }
	}

	mainPackage := ""
	for _, s := range d.allStanzas() {
		if mainPackage = s.Value("Package"); mainPackage != "" {
			break
		}
	}
	return func(f *check.Finding, s *control.Stanza) bool {
		return d.overrides.Silences(f.Rule.Code, s.Value("Package"), mainPackage)
	}
}
