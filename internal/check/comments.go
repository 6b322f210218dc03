package check

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// reviewStrandedComments leaves a fix for review if it removes what a comment stands above.
// The comment would then seem to describe the next thing, and an ignore comment would silence it.
// Nor may a field go whose commented-out items would then belong to the field above.
func reviewStrandedComments(s *control.Stanza, findings []*Finding) {
	if !strings.Contains(s.Text, "#") {
		return
	}

	// Fixes are applied together, so it takes all of them to tell whether a field goes.
	removedClauses := map[*control.Field]int{}
	for _, f := range findings {
		if len(f.Fixes) > 0 && (f.Fixes[0].Safe || f.Fixes[0].Simplifies) {
			for _, r := range f.Fixes[0].Removals {
				if r.Alternative == control.WholeClause {
					removedClauses[r.Field]++
				}
			}
		}
	}

	removalStrands := func(r control.Removal) bool {
		emptiesField := removedClauses[r.Field] >= len(r.Field.Relations)
		return emptiesField && (followsComment(s.Text, r.Field.Start) || control.StartsWithCommentedItem(s.Text[r.Field.End:])) || startsLineBelowComment(s.Text, r)
	}
	editStrands := func(e Edit) bool {
		return e.Text == "" && e.Span.End > e.Span.Start && e.Span.Start >= 0 && e.Span.End <= len(s.Text) && erasesLineBelowComment(s.Text, e.Span)
	}
	for _, f := range findings {
		for i := range f.Fixes {
			if fix := &f.Fixes[i]; slices.ContainsFunc(fix.Removals, removalStrands) || fix.Safe && slices.ContainsFunc(fix.Edits, editStrands) {
				fix.needsReview()
			}
		}
	}
}

// followsComment reports whether an offset starts the line below a comment.
func followsComment(text string, offset int) bool {
	return offset > 0 && text[offset-1] == '\n' && text[deb822.LineStart(text, offset-1)] == '#'
}

func startsLineBelowComment(text string, r control.Removal) bool {
	clause := &r.Field.Relations[r.Clause]
	span := clause.Span
	if r.Alternative != control.WholeClause {
		span = clause.Alternatives[r.Alternative].Span
	}
	return followsComment(text, len(strings.TrimRight(text[:r.Field.At(span).Start], " \t,|")))
}

// erasesLineBelowComment allows for the last line of a file, which takes the line break above with it.
func erasesLineBelowComment(text string, span Span) bool {
	start := span.End - len(strings.TrimLeft(span.Of(text), "\r\n"))
	return followsComment(text, start) && span.End >= deb822.LineEnd(text, start)
}
