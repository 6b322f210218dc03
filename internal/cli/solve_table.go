package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A tableRow is the architectures of one suite that have the same verdict, for the same reasons.
type tableRow struct {
	suite, arches, result, colour string
}

// printTable prints the verdicts on one package. Each reason stands once, below the table, under a number.
func (r *solveReport) printTable(path string, verdicts []verdict) {
	var reasons []string
	rows := []tableRow{{"Suite", "Architectures", "Result", ""}}
	for _, v := range verdicts {
		row := tableRow{suite: printable.Escape(v.target.Suite.Name()), arches: describeArches(*v.target)}
		row.result, row.colour = v.wording()

		var numbers []string
		for _, reason := range append(slices.Clip(v.Reasons), v.Remedy) {
			if reason == "" {
				continue
			}
			if !slices.Contains(reasons, reason) {
				reasons = append(reasons, reason)
			}
			numbers = append(numbers, strconv.Itoa(slices.Index(reasons, reason)+1))
		}
		row.result += phrase.If(numbers != nil, " ["+strings.Join(numbers, ", ")+"]")

		if i := slices.IndexFunc(rows, func(other tableRow) bool { return other.suite == row.suite && other.result == row.result }); i >= 0 {
			rows[i].arches += ", " + row.arches
		} else {
			rows = append(rows, row)
		}
	}

	worst, count := worstOf(verdicts)
	r.printHeading(path, worst, fmt.Sprintf(" on %d of %d targets", count, len(verdicts)))
	var suiteWidth, archesWidth int
	for _, row := range rows {
		suiteWidth, archesWidth = max(suiteWidth, utf8.RuneCountInString(row.suite)), max(archesWidth, len(row.arches))
	}
	for _, row := range rows {
		printf("  %-*s  %-*s  %s\n", suiteWidth, row.suite, archesWidth, row.arches, r.colours.paint(row.colour, row.result))
	}
	for i, reason := range reasons {
		printItem(fmt.Sprintf("  [%d] ", i+1), reason)
	}
}

// worstOf returns the verdict that matters most, and how many targets have it.
func worstOf(verdicts []verdict) (worst verdict, count int) {
	order := []analysis.Verdict{analysis.Uninstallable, analysis.Undecided, analysis.Installable, analysis.OtherArchitecture}
	worst = slices.MinFunc(verdicts, func(a, b verdict) int { return slices.Index(order, a.Verdict) - slices.Index(order, b.Verdict) })
	for _, v := range verdicts {
		if v.Verdict == worst.Verdict {
			count++
		}
	}
	return worst, count
}
