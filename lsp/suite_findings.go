package lsp

import (
	"cmp"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// suiteFindings are a document's findings that need a suite. They are computed in the background,
// after the others are published. Until then the last ones are shown, so that they do not flicker.
type suiteFindings struct {
	// shown have no fixes, and their spans follow the edits.
	shown []analysis.Finding
	// replaced are those of the other findings whose cause a shown one names better.
	replaced []analysis.Finding
	// checking says that the background has a version of the document, and overtaken that there is a newer one.
	checking, overtaken bool
}

func (snap *snapshot) hasSuite() bool {
	options := snap.Options()
	return options.Suite != nil || options.OldestSuite != nil
}

// follow moves the findings past an edit, and drops those whose text is gone.
func (f *suiteFindings) follow(edit analysis.Edit) {
	f.shown, f.replaced = movedPast(edit, f.shown), movedPast(edit, f.replaced)
}

func movedPast(edit analysis.Edit, findings []analysis.Finding) []analysis.Finding {
	kept := findings[:0]
	for _, finding := range findings {
		if !moveSpan(&finding.Span, edit) {
			continue
		}
		related := finding.Related[:0]
		for _, r := range finding.Related {
			if moveSpan(&r.Span, edit) {
				related = append(related, r)
			}
		}
		finding.Related = related
		kept = append(kept, finding)
	}
	return kept
}

// moveSpan reports whether a span survives an edit. It does if the edit is outside it, or is of only a part of it.
func moveSpan(span *analysis.Span, edit analysis.Edit) bool {
	growth := len(edit.Text) - (edit.End - edit.Start)
	switch {
	case edit.Start >= span.End:
	case edit.End <= span.Start:
		span.Start, span.End = span.Start+growth, span.End+growth
	case edit.Start >= span.Start && edit.End <= span.End && edit.Span != *span:
		span.End += growth
	default:
		return false
	}
	return true
}

// mergedWith returns the shown findings among the others, in text order.
func (f *suiteFindings) mergedWith(others []analysis.Finding) []analysis.Finding {
	if len(f.shown) == 0 {
		return others
	}
	all := slices.Concat(findingsNotIn(f.replaced, others), f.shown)
	slices.SortStableFunc(all, func(a, b analysis.Finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return all
}

// checkAgainstSuite has the suite's findings follow the others. Only one version of a document is
// in the background at a time, so fast typing builds up no backlog.
func (s *server) checkAgainstSuite(d *document) {
	f := &d.suiteFindings
	if f.overtaken = f.checking; f.checking || !d.config.hasSuite() {
		return
	}
	snap, _ := s.snapshot(protocol.TextDocumentIdentifier{URI: d.uri})
	if snap == nil {
		return
	}

	f.checking = true
	s.inBackground(&task{do: func() {
		var found, replaced []analysis.Finding
		_ = s.guard("the suite's diagnostics", func() error { found, replaced = findingsOfSuite(snap.Document); return nil })
		// The worker may be waiting for the background, and its queue may be full.
		go s.later(func() { s.showSuiteFindings(d, found, replaced) })
	}})
}

// showSuiteFindings publishes again only if the findings differ from those that were carried over.
func (s *server) showSuiteFindings(d *document, found, replaced []analysis.Finding) {
	f := &d.suiteFindings
	f.checking = false
	switch {
	case s.documents[d.uri] != d || d.unpublished:
	case f.overtaken:
		s.checkAgainstSuite(d)
	case !slices.EqualFunc(found, f.shown, looksSame) || !slices.EqualFunc(replaced, f.replaced, looksSame):
		f.shown, f.replaced = found, replaced
		s.publish(d)
	}
}

func looksSame(a, b analysis.Finding) bool {
	return a.Code == b.Code && a.Severity == b.Severity && a.Span == b.Span && a.Message == b.Message && slices.Equal(a.Related, b.Related)
}

// findingsOfSuite returns the findings that a document has only because of its suites, and those
// that it has only without them.
func findingsOfSuite(d *analysis.Document) (found, replaced []analysis.Finding) {
	others, othersErr := d.FindingsWithoutSuite()
	all, err := d.Findings()
	if err != nil && othersErr == nil {
		log.Errorf("%v", err)
	}

	found, replaced = findingsNotIn(others, all), findingsNotIn(all, others)
	for _, findings := range [][]analysis.Finding{found, replaced} {
		for i := range findings {
			findings[i].Fixes = nil // They would keep this version of the document in memory.
		}
	}
	return found, replaced
}

// findingsNotIn copies the findings whose code and span are not those of an excluded one.
func findingsNotIn(excluded, findings []analysis.Finding) []analysis.Finding {
	type identity struct {
		code string
		span analysis.Span
	}
	isExcluded := map[identity]bool{}
	for _, f := range excluded {
		isExcluded[identity{f.Code, f.Span}] = true
	}

	var kept []analysis.Finding
	for _, f := range findings {
		if !isExcluded[identity{f.Code, f.Span}] {
			kept = append(kept, f)
		}
	}
	return kept
}
