package rules

import (
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var OldPythonVersionField = &Rule{
	Code:        "old-python-version-field",
	Severity:    Hint,
	Summary:     "An `X-Python3-Version` that every supported Debian meets",
	Explanation: "Debian 12 has Python 3.11, so a lower bound up to that rules nothing out. It still does on older releases, so only the editor offers to remove it.",
	Example:     "Source: demo\nX-Python3-Version: >= 3.5\n",
	Roles:       control.Source,
	Stanza:      checkPythonVersionField,
}

func checkPythonVersionField(p *Pass) {
	const oldestMinor = 11
	f := literalField(p, "X-Python3-Version")
	if f == nil {
		return
	}
	written, isLowerBound := strings.CutPrefix(strings.ReplaceAll(f.Value, " ", ""), ">=3.")
	if minor, err := strconv.Atoi(written); isLowerBound && err == nil && minor <= oldestMinor {
		keepForEditor(reportNeedlessField(p, f, "Debian 12 and later have at least Python 3.%d", oldestMinor))
	}
}

var BuildDependsOnPythonDevWithNoArchAny = &Rule{
	Code:        "build-depends-on-python-dev-with-no-arch-any",
	Severity:    Hint,
	Summary:     "Python's headers for a source that builds only `Architecture: all` packages",
	Explanation: "The headers are for compiling extensions, which such a package cannot hold. Unless its tests compile some, `python3` or `python3-all` is enough.",
	Example:     "Source: demo\nBuild-Depends: python3-all-dev\n\nPackage: python3-demo\nArchitecture: all\n",
	Roles:       control.Source,
	Stanza:      checkPythonHeaders,
}

func checkPythonHeaders(p *Pass) {
	for c := range clausesIn(p, isBuildNeed) {
		if len(c.Alternatives) != 1 || c.Alternatives[0].IsRestricted() {
			continue
		}
		r := c.alternative(0)
		if (r.Name == "python3-dev" || r.Name == "python3-all-dev") && p.Outline().HasIndep() && !p.Outline().HasArch() && isFileComplete(p) {
			plain := strings.TrimSuffix(r.Name, "-dev")
			p.Report(r.nameSpan(), "no package here can hold a compiled extension, so %s is likely enough", plain).
				EditorFix("Change to "+plain, Edit{Span: r.nameSpan(), Text: plain})
		}
	}
}
