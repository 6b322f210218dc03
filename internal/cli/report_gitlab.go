package cli

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A gitlabReport is a Code Quality report for GitLab.
type gitlabReport struct {
	jsonReport
	// root is the top of the repository, where GitLab takes paths to start.
	root string
	// seen counts the findings that look alike.
	seen map[[sha256.Size]byte]int
}

var gitlabSeverities = [...]string{analysis.Error: "critical", analysis.Warning: "major", analysis.Information: "minor", analysis.Hint: "info"}

func newGitlabReport(array jsonArray) *gitlabReport {
	return &gitlabReport{jsonReport{array}, absolute(os.Getenv("CI_PROJECT_DIR")), map[[sha256.Size]byte]int{}}
}

func (r *gitlabReport) add(f finding) {
	path := f.File
	if relative, err := filepath.Rel(r.root, absolute(path)); err == nil && filepath.IsLocal(relative) {
		path = relative
	}
	path = filepath.ToSlash(path)

	// GitLab calls a finding new if its fingerprint is, so that has no line number. A message may hold one.
	likeness := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", path, f.Code, strings.TrimSpace(f.line[f.marked.Start:f.marked.End])))
	r.seen[likeness]++
	fingerprint := sha256.Sum256(fmt.Append(likeness[:], r.seen[likeness]))

	r.append(object{
		"check_name": f.Code, "description": f.Message, "severity": gitlabSeverities[f.severity], "fingerprint": fmt.Sprintf("%.16x", fingerprint),
		"location": object{"path": path, "lines": object{"begin": f.Start.Line, "end": f.End.Line}},
	})
}
