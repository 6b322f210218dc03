// Package analysis answers every question that an editor or the command line asks of
// a control file, in byte offsets. It does no I/O.
package analysis

import (
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// Span and Edit are relative to the whole file in all that this package exports.
type (
	Span = deb822.Span
	Edit = deb822.Edit
)

// A Document is one version of a file, parsed and checked. It is immutable.
type Document struct {
	*deb822.File
	path    string
	kind    control.Kind
	stanzas []*check.Checked
	// summaries run parallel to stanzas.
	summaries []*check.Summary
	outline   *check.Outline
}

// Open analyses a text. The path helps to tell its kind, and is not read.
func Open(path, text string) *Document { return Analyse(path, deb822.Parse(text)) }

// Analyse is [Open] for a text that is already parsed.
func Analyse(path string, file *deb822.File) *Document { return (&Document{path: path}).Update(file) }

// OpenAs is [Open] for a text whose kind is known, such as a piece of an index.
func OpenAs(kind control.Kind, text string) *Document {
	return (&Document{}).update(deb822.Parse(text), kind)
}

// Kind returns the kind of the file.
func (d *Document) Kind() control.Kind { return d.kind }

// Update returns the document for a file that was made by editing that of d.
// The stanzas that the two share are not analysed again.
func (d *Document) Update(file *deb822.File) *Document {
	if file == d.File {
		return d
	}
	kind := d.kind
	if d.path != "" || kind == control.UnknownFile {
		kind = control.KindOf(d.path, file.Stanzas)
	}
	return d.update(file, kind)
}

// Apply returns the document after edits that do not overlap.
func (d *Document) Apply(edits []Edit) *Document {
	// One edit costs a pass over the list of stanzas, so past a few it is quicker to start again.
	const fewEdits = 64
	if len(edits) > fewEdits {
		return d.Update(deb822.Parse(deb822.Apply(d.String(), edits)))
	}
	edits = slices.Clone(edits)
	deb822.SortEdits(edits)
	file := d.File
	for _, edit := range slices.Backward(edits) {
		file = file.Edit(edit)
	}
	return d.Update(file)
}

func (d *Document) update(file *deb822.File, kind control.Kind) *Document {
	next := &Document{File: file, path: d.path, kind: kind}
	next.stanzas = make([]*check.Checked, len(file.Stanzas))
	next.summaries = make([]*check.Summary, len(file.Stanzas))
	firstIndex := slices.IndexFunc(file.Stanzas, func(s *deb822.Stanza) bool { return len(s.Fields) > 0 })
	isFirst := func(i int) bool { return i <= firstIndex || firstIndex < 0 }
	if kind == d.kind {
		d.share(next, isFirst)
	}
	var fresh []int
	for i, s := range next.stanzas {
		if s == nil {
			fresh = append(fresh, i)
		}
	}
	read := make([]*control.Stanza, len(fresh))
	next.inParallel(len(fresh), func(n int) {
		read[n] = control.NewStanza(file.Stanzas[fresh[n]], kind, isFirst(fresh[n]))
		next.summaries[fresh[n]] = new(check.Summarize(read[n]))
	})
	var changed check.Facets
	next.outline, changed = d.outline.Update(next.summaries)
	var stale []int
	for i := 0; changed != 0 && i < len(next.stanzas); i++ {
		if s := next.stanzas[i]; s != nil && s.Reads(changed) {
			stale = append(stale, i)
		}
	}
	next.inParallel(len(stale), func(n int) { next.stanzas[stale[n]] = next.stanzas[stale[n]].Recheck(next.outline, changed) })
	next.inParallel(len(fresh), func(n int) { next.stanzas[fresh[n]] = check.Stanza(rules.All(), read[n], next.outline) })
	return next
}

// share gives next each stanza of d that it has too.
func (d *Document) share(next *Document, isFirst func(int) bool) {
	old, current := d.Stanzas, next.Stanzas
	take := func(from, to int) {
		if d.stanzas[from].First == isFirst(to) {
			next.stanzas[to], next.summaries[to] = d.stanzas[from], d.summaries[from]
		}
	}
	start, oldEnd, end := 0, len(old), len(current)
	for ; start < min(oldEnd, end) && old[start] == current[start]; start++ {
		take(start, start)
	}
	for ; start < min(oldEnd, end) && old[oldEnd-1] == current[end-1]; oldEnd, end = oldEnd-1, end-1 {
		take(oldEnd-1, end-1)
	}
	between := map[*deb822.Stanza]int{}
	for i := start; i < oldEnd; i++ {
		between[old[i]] = i
	}
	for i := start; i < end; i++ {
		if from, found := between[current[i]]; found {
			take(from, i)
		}
	}
}

// inParallel leaves an index on one core, since its reader runs several pieces at once.
func (d *Document) inParallel(count int, work func(int)) {
	const worthSharing = 256
	workers := min(runtime.GOMAXPROCS(0), count/worthSharing)
	if workers < 2 || d.kind.IsIndex() {
		for i := range count {
			work(i)
		}
		return
	}
	var group sync.WaitGroup
	// A panic must reach the caller's goroutine, where it costs only this result.
	causes := make([]any, workers)
	for w := range workers {
		group.Go(func() {
			defer func() { causes[w] = recover() }()
			for i := w * count / workers; i < (w+1)*count/workers; i++ {
				work(i)
			}
		})
	}
	group.Wait()
	if i := slices.IndexFunc(causes, func(cause any) bool { return cause != nil }); i >= 0 {
		panic(causes[i])
	}
}

// All yields each stanza with the offset where it starts.
func (d *Document) All() iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, s := range d.stanzas {
			if !yield(d.Start(i), s.Stanza) {
				return
			}
		}
	}
}

// stanzaAt returns the stanza that holds an offset, and where it starts.
func (d *Document) stanzaAt(offset int) (s *control.Stanza, start int) {
	index := d.IndexAt(offset)
	return d.stanzas[index].Stanza, d.Start(index)
}
