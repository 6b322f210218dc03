package cli

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A tally counts the outcomes of a check.
type tally struct {
	code                exitCode
	bySeverity          [analysis.Off]int
	fixed, safe, review int
}

func (t *tally) add(result outcome) {
	t.fixed += result.fixed
	for _, f := range result.findings {
		t.bySeverity[f.severity]++
		if f.severity <= analysis.Warning {
			t.code = max(t.code, problemsFound)
		}
		if f.Fix != nil && f.Fix.Safe {
			t.safe++
		} else if f.Fix != nil {
			t.review++
		}
	}
	if len(result.errs) > 0 {
		t.code = couldNotRun
	}
}

// summary is empty if there is nothing to tell.
func (t *tally) summary(diffed bool) string {
	var sentences, counts []string
	if t.fixed > 0 && diffed {
		return "The patch fixes " + counted(t.fixed, "finding", "findings") + "."
	} else if t.fixed > 0 {
		sentences = append(sentences, "Fixed "+counted(t.fixed, "finding", "findings")+".")
	}
	for severity, n := range t.bySeverity {
		if n > 0 {
			name := analysis.Severity(severity).String()
			counts = append(counts, counted(n, name, name+"s"))
		}
	}
	switch {
	case counts == nil:
	case t.fixed > 0:
		sentences = append(sentences, "Left: "+strings.Join(counts, ", ")+".")
	default:
		sentences = append(sentences, "Found "+strings.Join(counts, ", ")+".")
	}
	if t.safe > 0 {
		sentences = append(sentences, fmt.Sprintf("%d fixable with --fix.", t.safe))
	}
	if t.review > 0 {
		sentences = append(sentences, counted(t.review, "has", "have")+" a fix to review (--diff --unsafe-fixes).")
	}
	return strings.Join(sentences, " ")
}
