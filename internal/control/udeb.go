package control

import (
	"cmp"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// PackageType returns the type that a binary stanza declares, or "". A prefix such as XC- counts.
func (s *Stanza) PackageType() string {
	const name = "Package-Type"
	for i := range s.Fields {
		f := &s.Fields[i]
		if start := len(f.Name) - len(name); start >= 0 && strings.EqualFold(f.Name[start:], name) {
			if prefix := strings.ToUpper(f.Name[:start]); prefix == "" || len(prefix) > len("X-") && prefix[0] == 'X' && strings.TrimLeft(prefix[1:], "SBC") == "-" {
				return f.Value
			}
		}
	}
	return ""
}

// IsUdeb reports whether a package is for the installer, which Policy does not bind. Its type decides,
// and a placeholder may stand for udeb. Old packages have no type, and only their section, or else
// that of their source, shows what debian/rules makes of them.
func (s *Stanza) IsUdeb(sourceSection string) bool {
	if declared := s.PackageType(); declared != "" {
		return declared == "udeb" || placeholder.In(declared)
	}
	return strings.HasSuffix(cmp.Or(s.Value("Section"), sourceSection), "debian-installer")
}
