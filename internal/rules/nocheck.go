package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var VariesContentWithNocheck = &Rule{
	Code:     "varies-content-with-nocheck",
	Severity: Warning,
	Summary:  "A package whose `Build-Profiles` names `nocheck`",
	Explanation: "That profile only skips the tests that run during the build, and must not change which packages are built. " +
		"`noinsttest` is for a package of installed tests. After the fix, its build dependencies need `<!nocheck> <!noinsttest>`, and `debian/rules` must build them under `nocheck`.",
	Example: "Package: demo-tests\nBuild-Profiles: <!nocheck>\n",
	Roles:   control.Binary,
	Stanza:  checkNocheckPackages,
}

func checkNocheckPackages(p *Pass) {
	f := literalField(p, "Build-Profiles")
	if f == nil {
		return
	}
	for word := range f.Words() {
		const profile = "nocheck"
		if strings.Trim(word.Text, "<!>") != profile {
			continue
		}
		start := strings.Index(word.Text, profile)
		span := TextSpan{Start: start, End: start + len(profile)}.Within(word.Span)
		finding := p.Report(span, "nocheck must not change which packages are built; noinsttest is for a package of tests")
		if !strings.Contains(f.Value, "noinsttest") {
			finding.EditorFix("Change to noinsttest", Edit{Span: span, Text: "noinsttest"})
		}
		return
	}
}
