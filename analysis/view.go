package analysis

import "github.com/deps-lsp/deps-lsp/internal/view"

// view returns d as hovers, completion and refactorings see it.
func (d *Document) view() *view.File {
	file := &view.File{
		File: d.checked(), Path: d.options.Path, LinesBefore: d.options.LinesBefore,
		World: d.options.Target, Target: d.suiteTarget(), Targets: d.suiteTargets, Packages: d.options.Packages.table(),
		Neighbours: d.options.neighbours(),
	}
	file.Source = file
	if source := d.source(); source != d {
		file.Source = source.view()
	}
	return file
}

// stanzasIn returns the range of indexes of the stanzas that a span meets.
func (d *Document) stanzasIn(span Span) (first, end int) {
	return d.file.IndexAt(span.Start), d.file.IndexAt(span.End) + 1
}
