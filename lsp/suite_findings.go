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
	// checking says that the background has a version of the document, and overtaken that there is a newer one.
	checking, overtaken bool
}

func (snap *snapshot) hasSuite() bool {
	options := snap.Options()
	return options.Suite != nil || options.OldestSuite != nil
}

// follow moves the findings past an edit, and drops those whose text is gone.
func (f *suiteFindings) follow(edit analysis.Edit) {
	kept := f.shown[:0]
	for _, finding := range f.shown {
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
	f.shown = kept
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
	all := slices.Concat(others, f.shown)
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
		var found []analysis.Finding
		_ = s.guard("the suite's diagnostics", func() error { found = findingsOfSuite(snap.Document); return nil })
		// The worker may be waiting for the background, and its queue may be full.
		go s.later(func() { s.showSuiteFindings(d, found) })
	}})
}

// showSuiteFindings publishes again only if the findings differ from those that were carried over.
func (s *server) showSuiteFindings(d *document, found []analysis.Finding) {
	f := &d.suiteFindings
	f.checking = false
	switch {
	case s.documents[d.uri] != d || d.unpublished:
	case f.overtaken:
		s.checkAgainstSuite(d)
	case !slices.EqualFunc(found, f.shown, looksSame):
		f.shown = found
		s.publish(d)
	}
}

func looksSame(a, b analysis.Finding) bool {
	return a.Code == b.Code && a.Severity == b.Severity && a.Span == b.Span && a.Message == b.Message && slices.Equal(a.Related, b.Related)
}

// findingsOfSuite returns the findings that a document has only because of its suites.
func findingsOfSuite(d *analysis.Document) []analysis.Finding {
	others, othersErr := d.FindingsWithoutSuite()
	all, err := d.Findings()
	if err != nil && othersErr == nil {
		log.Errorf("%v", err)
	}

	type identity struct {
		code string
		span analysis.Span
	}
	isOther := map[identity]bool{}
	for _, f := range others {
		isOther[identity{f.Code, f.Span}] = true
	}
	var found []analysis.Finding
	for _, f := range all {
		if !isOther[identity{f.Code, f.Span}] {
			f.Fixes = nil // They would keep this version of the document in memory.
			found = append(found, f)
		}
	}
	return found
}
