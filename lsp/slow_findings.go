package lsp

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// slowFindings are those of a document that may take long: against a suite, between packages and between
// files. If they do not come at once, the others are published first, and a goroutine of its own takes
// over. The last ones are shown meanwhile, so that they do not flicker.
type slowFindings struct {
	// shown have no fixes, and their spans follow the edits.
	shown []analysis.Finding
	// replaced are those of the other findings whose cause a shown one names better.
	replaced []analysis.Finding
	// pending is the check of the current version, until its result is published.
	pending *sourceCheck
	// wereLate says that the last check took too long to wait for.
	wereLate bool
}

// A sourceCheck is one run of all the rules on a version of a document.
type sourceCheck struct {
	cancel context.CancelFunc
	// source is dropped on cancelling, so that a check that waits its turn holds no memory.
	source atomic.Pointer[analysis.Source]
	// quick are the findings that were published without waiting for the check.
	quick []analysis.Finding

	found []analysis.Finding
	took  time.Duration
}

// cancel ends the check of a version that is outdated.
func (f *slowFindings) cancel() {
	if f.pending != nil {
		f.pending.cancel()
		f.pending.source.Store(nil)
		f.pending = nil
	}
}

// follow moves the findings past an edit, and drops those whose text is gone.
func (f *slowFindings) follow(edit analysis.Edit) {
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
			if r.Path != "" || moveSpan(&r.Span, edit) {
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
func (f *slowFindings) mergedWith(others []analysis.Finding) []analysis.Finding {
	if len(f.shown) == 0 {
		return others
	}
	all := slices.Concat(findingsNotIn(f.replaced, others), f.shown)
	slices.SortStableFunc(all, func(a, b analysis.Finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return all
}

// findingsToPublish returns all the findings of a snapshot if they come at once, as those of the usual file
// do. Otherwise it hands the check over, and returns the findings to show meanwhile.
func (s *server) findingsToPublish(snap *snapshot) (found []analysis.Finding, isComplete bool) {
	d, f := snap.open, &snap.open.slow
	deadline := time.Now()
	switch {
	case snap.Footprint() > maxFootprint/2 && !d.config.hasSuite():
		// A check in the background would keep this document in memory while the worker parses the next.
		deadline = deadline.Add(time.Hour)
	case !snap.isSlow():
		deadline = deadline.Add(s.patience)
	}
	found, err := snap.Source().Findings(polledDeadline{s.running, deadline})
	if !errors.Is(err, context.DeadlineExceeded) {
		if err != nil {
			log.Errorf("%v", err)
		}
		f.shown, f.replaced = nil, nil
		return found, true
	}

	if snap.awaitsNeighbours() {
		return f.mergedWith(inOwnFile(found)), false
	}

	ctx, cancel := context.WithCancel(s.running)
	f.pending, f.wereLate = &sourceCheck{cancel: cancel, quick: found}, true
	c := f.pending
	c.source.Store(snap.Source())
	s.checks.push(&task{do: func() { s.runCheck(ctx, c, d) }})
	return f.mergedWith(inOwnFile(found)), false
}

// isSlow reports whether an answer that needs all the findings is not worth waiting for.
func (snap *snapshot) isSlow() bool { return snap.open.slow.wereLate || snap.open.config.hasSuite() }

// A polledDeadline sets no timer until Done is called, since a timer wakes a thread, which a keystroke would feel.
type polledDeadline struct {
	context.Context
	at time.Time
}

func (d polledDeadline) Deadline() (time.Time, bool) { return d.at, true }

func (d polledDeadline) Err() error {
	if time.Until(d.at) <= 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func (d polledDeadline) Done() <-chan struct{} {
	done := make(chan struct{})
	time.AfterFunc(time.Until(d.at), func() { close(done) })
	return done
}

func (s *server) serveChecks() {
	for t := s.checks.pop(); t != nil; t = s.checks.pop() {
		t.do()
	}
}

func (s *server) runCheck(ctx context.Context, c *sourceCheck, d *document) {
	source, began := c.source.Load(), time.Now()
	if source == nil {
		return
	}
	err := s.guard("the diagnostics", func() (err error) {
		if c.found, err = source.Findings(ctx); err != nil && ctx.Err() == nil {
			log.Errorf("%v", err)
		}
		return nil
	})
	if err != nil {
		// Those of the last version would be at the wrong places.
		c.found = []analysis.Finding{{Severity: analysis.Information, Message: failureNote}}
	}

	if c.took = time.Since(began); ctx.Err() == nil {
		// The worker may be waiting for room in the queue of checks.
		go s.later(func() { s.showLateFindings(d, c) })
	}
}

// showLateFindings publishes again only if the findings differ from those that were carried over.
func (s *server) showLateFindings(d *document, c *sourceCheck) {
	f := &d.slow
	if f.pending != c {
		return
	}
	f.cancel()
	snap := s.snapshotOf(d)
	if snap == nil || d.unpublished {
		return
	}

	own, quick := inOwnFile(c.found), inOwnFile(c.quick)
	shown, replaced := findingsNotIn(quick, own), findingsNotIn(own, quick)
	isSame := slices.EqualFunc(shown, f.shown, looksSame) && slices.EqualFunc(replaced, f.replaced, looksSame)
	f.shown, f.replaced, f.wereLate = shown, replaced, c.took > s.patience
	files := s.filesOf(snap)
	if !isSame {
		s.sendFindings(files, own)
	}
	s.publishElsewhere(d, files, c.found[len(own):])
}

// inOwnFile returns the findings in the control file itself, which come first.
func inOwnFile(found []analysis.Finding) []analysis.Finding {
	end := len(found)
	for end > 0 && found[end-1].Path != "" {
		end--
	}
	return found[:end]
}

func looksSame(a, b analysis.Finding) bool {
	return a.Code == b.Code && a.Severity == b.Severity && a.Span == b.Span && a.Message == b.Message && slices.Equal(a.Related, b.Related)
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
			// The fixes would keep this version of the document in memory.
			f.Fixes, f.Related = nil, slices.Clone(f.Related)
			kept = append(kept, f)
		}
	}
	return kept
}
