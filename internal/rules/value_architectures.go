package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// architectureList returns the Architecture field, unless it is one plain word.
func architectureList(p *Pass) *control.Field {
	if f := p.Field("Architecture"); f != nil && strings.ContainsAny(f.Value, " \t\n,![]") && isLiteral(p, f) {
		return f
	}
	return nil
}

func checkArchitectureSyntax(p *Pass) {
	f := architectureList(p)
	switch {
	case f == nil:
	case strings.Contains(f.Value, "!"):
		p.Report(f.ValueSpan(), "`Architecture` cannot leave architectures out with `!`: list those where the package is built")
	case strings.ContainsAny(f.Value, ",[]"):
		var edits []Edit
		for i := range len(f.Value) {
			if strings.IndexByte(",[]", f.Value[i]) < 0 {
				continue
			}
			edit := Edit{Span: TextSpan{Start: i, End: i + 1}.Within(f.ValueSpan())}
			if f.Value[i] == ',' && i+1 < len(f.Value) && f.Value[i+1] > ' ' {
				edit.Text = " "
			}
			edits = append(edits, edit)
		}
		p.Report(f.ValueSpan(), "architectures are parted by spaces alone, without commas or brackets").ReviewFix("Leave only spaces", edits...)
	}
}

func checkMagicArchitectures(p *Pass) {
	f := architectureList(p)
	if f == nil {
		return
	}
	words := slices.Collect(f.Words())
	i := slices.IndexFunc(words, func(word control.Item) bool { return word.Text == "any" || word.Text == "all" })
	if i >= 0 && len(words) > 1 {
		finding := p.Report(words[i].Span, "`%s` must be the whole value of `Architecture`", words[i].Text)
		// Whoever named architectures has compiled code, which must not become "all".
		if words[i].Text == "all" {
			finding.ReviewFix("Remove all", p.RemoveItems(f, words, i)...)
		}
		finding.ReviewFix("Keep only "+words[i].Text, p.SetValue(f, words[i].Text)...)
	}
}

func checkOneArchitecture(p *Pass) {
	if f := architectureList(p); f != nil && strings.ContainsAny(f.Value, " \t\n,") {
		p.Report(f.ValueSpan(), "a built package has one architecture, or `all`")
	}
}

func checkBuiltWildcard(p *Pass) {
	if f := p.Field("Architecture"); f != nil && arch.IsWildcard(f.Value) && isLiteral(p, f) && architectureList(p) == nil {
		p.Report(f.ValueSpan(), "`%s` is for `debian/control`: a built package names its one architecture, or `all`", f.Value)
	}
}

func checkSameWithAll(p *Pass) {
	if !strings.EqualFold(p.Value("Multi-Arch"), "same") || p.Value("Architecture") != "all" {
		return
	}
	if f := literalField(p, "Multi-Arch"); f != nil {
		finding := p.Report(f.ValueSpan(), "an `Architecture: all` package cannot be `Multi-Arch: same`").
			Relate(p.Field("Architecture").ValueSpan(), "the package's architecture")
		offerRemoval(p, offerValue(finding, f.ValueSpan(), "foreign"), f)
	}
}
