package analysis

import (
	"iter"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// checked returns the stanzas of d with their findings, and runs the rules if it has to.
func (d *Document) checked() *check.File {
	d.checking.Lock()
	defer d.checking.Unlock()
	latest := d.latest.Load()
	if latest == nil || latest.Syntax != d.file || latest.Kind != d.kind || latest.Folder != d.folder {
		latest = check.NewFile(rules.All(), d.file, d.kind, d.folder, latest)
		d.latest.Store(latest)
	}
	return latest
}

// allStanzas yields each stanza with the offset where it starts.
func (d *Document) allStanzas() iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, s := range d.checked().Stanzas {
			if !yield(d.file.Start(i), s.Stanza) {
				return
			}
		}
	}
}

// stanza returns the stanza at an index, and the offset where it starts.
func (d *Document) stanza(index int) (s *control.Stanza, origin int) {
	return d.checked().Stanzas[index].Stanza, d.file.Start(index)
}

// stanzaAt returns the stanza that holds an offset, and the offset where it starts.
func (d *Document) stanzaAt(offset int) (s *control.Stanza, origin int) {
	return d.stanza(d.file.IndexAt(offset))
}
