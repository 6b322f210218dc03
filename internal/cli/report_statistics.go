package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A statisticsReport prints how many findings each rule has, the commonest first.
type statisticsReport struct {
	out *bufio.Writer
	palette
	asJSON bool
	byCode map[string]*statistic
}

// A statistic counts the findings of one rule. Its JSON form is a public interface.
type statistic struct {
	Code string `json:"code"`
	// Severity is that of the worst finding.
	Severity string `json:"severity"`
	Count    int    `json:"count"`
	// Fixable counts those with a safe fix.
	Fixable int `json:"fixable"`

	severity analysis.Severity
}

func (r statisticsReport) add(f finding) {
	s := r.byCode[f.Code]
	if s == nil {
		s = &statistic{Code: f.Code, severity: f.severity}
		r.byCode[f.Code] = s
	}
	s.Count++
	s.severity = min(s.severity, f.severity)
	s.Severity = s.severity.String()
	if f.Fix != nil && f.Fix.Safe {
		s.Fixable++
	}
}

func (statisticsReport) fail(string, error) {}

func (r statisticsReport) finish() {
	rows := slices.SortedFunc(maps.Values(r.byCode), func(a, b *statistic) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.severity, b.severity), cmp.Compare(a.Code, b.Code))
	})
	if r.asJSON {
		array := jsonReport{jsonArray{out: r.out}}
		for _, row := range rows {
			array.append(row)
		}
		array.finish()
		return
	}

	severityWidth := 0
	for _, row := range rows {
		severityWidth = max(severityWidth, len(row.Severity))
	}
	for _, row := range rows {
		severity := r.paint(severityColours[row.severity], fmt.Sprintf("%-*s", severityWidth, row.Severity))
		line := fmt.Sprintf("%*d  %s  %s", len(strconv.Itoa(rows[0].Count)), row.Count, severity, row.Code)
		if row.Fixable > 0 {
			line += r.paint(faint, fmt.Sprintf(" (%d fixable)", row.Fixable))
		}
		_, _ = fmt.Fprintln(r.out, line)
	}
}
