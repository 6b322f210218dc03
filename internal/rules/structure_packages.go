package rules

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

func checkPackageNames(p *Pass) {
	for _, field := range [...]string{"Source", "Package"} {
		f := literalField(p, field)
		if f == nil {
			continue
		}
		name := f.Value
		if field == "Source" && !p.Role.Is(control.Source|control.SourceEntry) && strings.HasSuffix(name, ")") {
			name, _, _ = strings.Cut(name, "(")
			name = strings.TrimRight(name, " \t")
		}
		fault := faultOfPackageName(name)
		if fault == "" {
			continue
		}
		span := Span{Start: f.ValueStart, End: f.ValueStart + len(name)}
		finding := p.Report(span, "`%s` is not a valid package name: %s", name, fault)
		if mended := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(name)); faultOfPackageName(mended) == "" {
			offerValue(finding, span, mended)
		}
	}
}

func faultOfPackageName(name string) string {
	for i, r := range name {
		switch {
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9':
		case 'A' <= r && r <= 'Z':
			return "it must be in lower case"
		case r != '+' && r != '-' && r != '.':
			return fmt.Sprintf("it may not hold %q", r)
		case i == 0:
			return "it must start with a letter or digit"
		}
	}
	if len(name) < 2 {
		return "it needs at least two characters"
	}
	return ""
}
