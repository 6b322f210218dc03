package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// commentGroups caches, for each field, where the comments start that divide its lines into groups.
type commentGroups map[*control.Field][]int

// separate reports whether two clauses are in different groups that each have their own comment.
// Such a group states all its needs, so that it can be dropped as a whole.
func (g commentGroups) separate(text string, a, b clauseAt) bool {
	groupA, groupB := g.groupOf(text, a), g.groupOf(text, b)

	// A comment above a field heads its first group only where more groups follow.
	if a.field != b.field && (groupA < a.field.Start || groupB < b.field.Start) {
		return false
	}
	return groupA >= 0 && groupB >= 0 && groupA != groupB
}

// groupOf returns where the nearest comment above a clause starts, or -1.
func (g commentGroups) groupOf(text string, c clauseAt) int {
	comments, found := g[c.field]
	if !found {
		for pos := deb822.LineStart(text, max(0, c.field.Start-1)); pos < c.field.End; pos = deb822.NextLine(text, pos) {
			if text[pos] != '#' {
				continue
			}
			if codes, _ := control.IgnoredCodes(text[pos:deb822.NextLine(text, pos)]); len(codes) == 0 {
				comments = append(comments, pos)
			}
		}
		g[c.field] = comments
	}

	if below, _ := slices.BinarySearch(comments, c.span().Start); below > 0 {
		return comments[below-1]
	}
	return -1
}
