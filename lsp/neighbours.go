package lsp

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A neighbourhood is the sources under some folders. A goroutine of its own keeps it current.
type neighbourhood struct {
	roots  []string
	latest atomic.Pointer[workspace.Neighbourhood]
	// ready is closed after the first search. changed asks for the next one at once.
	ready, changed chan struct{}
	stop           context.CancelFunc
	// isSearched says that the worker has heard of the first search.
	isSearched bool
}

// get returns nil if n is nil, and until the first search is done.
func (n *neighbourhood) get() *analysis.Neighbours {
	if n == nil || n.latest.Load() == nil {
		return nil
	}
	return n.latest.Load().Neighbours
}

// await returns nil if n is nil, or was stopped before its first search was done.
func (n *neighbourhood) await() *workspace.Neighbourhood {
	if n == nil {
		return nil
	}
	n.hurry()
	<-n.ready
	return n.latest.Load()
}

// hurry starts the first search, if that still waits.
func (n *neighbourhood) hurry() {
	select {
	case <-n.ready:
	default:
		n.searchSoon()
	}
}

func (n *neighbourhood) searchSoon() {
	select {
	case n.changed <- struct{}{}:
	default:
	}
}

// followNeighbours gives d the neighbourhood that now applies to it. It does not wait for the search.
func (s *server) followNeighbours(d *document) {
	var roots []string
	if d.onDisk && d.project != nil {
		roots = workspace.NeighbourRoots(d.path, &d.project.File, s.folders)
	}
	if n := s.neighbourhoodUnder(roots); n != d.neighbourhood {
		d.neighbourhood = n
		s.dropUnusedNeighbourhoods()
	}
	if d.neighbourhood != nil && d.config.hasSuite() {
		d.neighbourhood.hurry()
	}
}

func (s *server) neighbourhoodUnder(roots []string) *neighbourhood {
	if len(roots) == 0 {
		return nil
	}
	if i := slices.IndexFunc(s.neighbourhoods, func(n *neighbourhood) bool { return slices.Equal(n.roots, roots) }); i >= 0 {
		return s.neighbourhoods[i]
	}

	watching, stop := context.WithCancel(s.running)
	n := &neighbourhood{roots: roots, ready: make(chan struct{}), changed: make(chan struct{}, 1), stop: stop}
	s.neighbourhoods = append(s.neighbourhoods, n)
	go s.watchNeighbours(watching, n)
	return n
}

// dropUnusedNeighbourhoods keeps that of the whole workspace, for its symbols.
func (s *server) dropUnusedNeighbourhoods() {
	s.neighbourhoods = slices.DeleteFunc(s.neighbourhoods, func(n *neighbourhood) bool {
		isUsed := slices.Equal(n.roots, s.folders)
		for _, d := range s.documents {
			isUsed = isUsed || d.neighbourhood == n
		}
		if !isUsed {
			n.stop()
		}
		return !isUsed
	})
}

func (s *server) watchNeighbours(watching context.Context, n *neighbourhood) {
	// Unless it is needed, the first search leaves the processors to the first diagnostics.
	pause := 50 * time.Millisecond
	for isFirst := true; watching.Err() == nil || isFirst; isFirst = false {
		select {
		case <-n.changed:
		case <-time.After(pause):
		case <-watching.Done():
		}

		earlier, began := n.latest.Load(), time.Now()
		_ = s.guard("the search for other sources", func() error {
			n.latest.Store(workspace.FindNeighbours(watching, n.roots, nil, earlier))
			return nil
		})
		took := time.Since(began)
		if isFirst {
			close(n.ready)
		}
		if latest := n.latest.Load(); latest != earlier || isFirst {
			if latest != nil && latest.Note != "" {
				log.Noticef("%s", latest.Note)
			}
			s.later(func() { s.neighboursChanged(n) })
		}

		// A client may report no change, so a hundredth of the time goes to looking for one.
		pause = max(contextPeriod, 100*took)
	}
}

// neighboursChanged publishes again only with a suite, since no other finding depends on them.
func (s *server) neighboursChanged(n *neighbourhood) {
	n.isSearched = true
	for _, d := range s.documents {
		if d.neighbourhood == n && d.config.hasSuite() {
			d.invalidate()
		}
	}
}

// searchNeighboursAgain is for when the client says that a file has changed.
func (s *server) searchNeighboursAgain() {
	for _, n := range s.neighbourhoods {
		n.searchSoon()
	}
}

// awaitsNeighbours reports that a check against a suite would now miss the packages of the other sources.
func (snap *snapshot) awaitsNeighbours() bool {
	n := snap.open.neighbourhood
	return n != nil && !n.isSearched && snap.Options().Neighbours == nil && snap.open.config.hasSuite()
}

// openFiles are the open control files as they stood at one moment. The background may use them.
type openFiles struct {
	// texts and uris are by path.
	texts, uris map[string]string
	encoding
}

func (s *server) openFiles() openFiles {
	open := openFiles{map[string]string{}, map[string]string{}, s.client.encoding()}
	for _, d := range s.documents {
		if open.uris[d.path] = d.uri; d.current != nil {
			open.texts[d.path] = d.current.Text()
		} else if d.refusal == nil {
			open.texts[d.path] = d.refusedText
		}
	}
	return open
}

func (open openFiles) locate(m analysis.Mention) protocol.Location {
	uri, isOpen := open.uris[m.Path]
	if !isOpen {
		uri = uriOf(m.Path)
	}
	at := func(offset int) protocol.Position {
		column := open.width(m.Line.Text[:min(offset-m.Line.Start, len(m.Line.Text))])
		return protocol.Position{Line: protocol.UInteger(m.Line.Number), Character: protocol.UInteger(column)}
	}
	return protocol.Location{URI: uri, Range: protocol.Range{Start: at(m.Span.Start), End: at(m.Span.End)}}
}

// maxMentions bounds the places in other sources that one answer has.
const maxMentions = 20_000

// withNeighbours answers with some locations, and those in other sources that choose keeps for the package at an offset.
func (s *server) withNeighbours(snap *snapshot, offset int, own []protocol.Location, choose func([]analysis.Mention) []analysis.Mention) any {
	n, open := snap.open.neighbourhood, s.openFiles()
	if n == nil {
		return own
	}
	return slowAnswer(func() (any, error) {
		mentions := choose(snap.MentionsInNeighbours(offset, n.await().WithTexts(open.texts)))
		return append(own, mapped(mentions[:min(len(mentions), maxMentions)], open.locate)...), nil
	})
}

// neighbourFiles returns the paths of the other sources' control files that name the package at an offset.
func (s *server) neighbourFiles(snap *snapshot, offset int) []string {
	mentions := snap.MentionsInNeighbours(offset, snap.open.neighbourhood.await().WithTexts(s.openFiles().texts))
	return slices.Compact(mapped(mentions, func(m analysis.Mention) string { return m.Path }))
}

// workspaceSymbols lists the packages whose names have the letters of the query, in order.
func (s *server) workspaceSymbols(params *protocol.WorkspaceSymbolParams) (any, error) {
	s.neighbourhoodUnder(s.folders)
	all, open, query := slices.Clone(s.neighbourhoods), s.openFiles(), strings.ToLower(params.Query)
	return slowAnswer(func() (any, error) {
		symbols, seen := []object{}, map[protocol.Location]bool{}
		for _, n := range all {
			for p := range n.await().WithTexts(open.texts).Packages() {
				if !hasInOrder(p.Package, query) || len(symbols) == maxMentions {
					continue
				}
				if location := open.locate(p); !seen[location] {
					seen[location] = true
					symbols = append(symbols, object{"name": p.Package, "kind": protocol.SymbolKindPackage, "location": location, "containerName": p.Source})
				}
			}
		}
		return symbols, nil
	}), nil
}

func hasInOrder(name, letters string) bool {
	for _, letter := range letters {
		var found bool
		if _, name, found = strings.Cut(name, string(letter)); !found {
			return false
		}
	}
	return true
}
