package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var InvalidRulesRequiresRoot = &Rule{
	Code:     "invalid-rules-requires-root",
	Severity: Error,
	Summary:  "A `Rules-Requires-Root` that dpkg refuses or does not know",
	Explanation: "The value is `no`, `binary-targets`, or a list of keywords of the form `tool/case`. " +
		"Where dpkg only warns, so does this rule.",
	Example: "Source: demo\nRules-Requires-Root: yes\n",
	Roles:   control.Source,
	Stanza:  checkRulesRequiresRoot,
}

func checkRulesRequiresRoot(p *Pass) {
	f := literalField(p, "Rules-Requires-Root")
	if f == nil || f.Spec.Value(f.Value) != nil {
		return
	}

	if strings.Contains(f.Value, ",") {
		p.Report(f.ValueSpan(), "the keywords are separated by spaces, not commas").As(Warning)
		return
	}

	// If the first line is a whole value, the mistake is whatever follows it.
	words := slices.Collect(f.Words())
	if first, _, runsOn := strings.Cut(f.Value, "\n"); runsOn && f.Spec.Value(strings.TrimSpace(first)) != nil {
		p.Report(words[1].Span, "`%s` must stand alone, but the indent makes this line part of the field", words[0].Text)
		return
	}

	seen := map[string]bool{}
	for _, word := range words {
		switch isKeyword := strings.Contains(word.Text, "/"); {
		case seen[word.Text]:
			p.Report(word.Span, "`%s` is listed twice", word.Text)
		case isKeyword:
			checkRootKeyword(p, word)
		case len(words) > 1:
			p.Report(word.Span, "`%s` cannot be part of a list, which takes only keywords of the form `tool/case`", word.Text)
		default:
			reportRootValue(p, word)
		}
		seen[word.Text] = true
	}
}

func checkRootKeyword(p *Pass, word control.Item) {
	target, isTarget := strings.CutPrefix(word.Text, "dpkg/target/")
	switch {
	case isTarget && slices.Contains([]string{"clean", "build", "build-arch", "build-indep", "binary", "binary-arch", "binary-indep"}, target):
		p.Report(word.Span, "`dpkg/target/` is for targets of your own, not for `%s`", target)
	case !isTarget && strings.HasPrefix(word.Text, "dpkg/") && word.Text != "dpkg/target-subcommand":
		p.Report(word.Span, "dpkg's keywords are `dpkg/target-subcommand` and `dpkg/target/NAME`")
	}
}

func reportRootValue(p *Pass, word control.Item) {
	finding := p.Report(word.Span, "`%s` is not `no`, `binary-targets` or a keyword of the form `tool/case`", word.Text)
	meant := nearestValue(word.Text, []string{"no", "binary-targets", "yes"})
	if !strings.EqualFold(word.Text, meant) {
		finding.As(Warning)
	}
	if meant == "yes" {
		meant = "binary-targets"
	}
	if meant != "" {
		offerValue(finding, word.Span, meant)
	}
}
