package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// Options are all that a [Document] depends on besides its text. The zero value is ready to use.
// A document keeps the maps and slices, so do not change them afterwards.
type Options struct {
	// Path helps to tell the kind of the file. It is not opened.
	Path string
	// Kind overrides the kind that the path, or else the text, implies.
	Kind Kind
	// LinesBefore is added to the line numbers in messages. It is for a piece of an index.
	LinesBefore int

	// Severities overrides the severity of some rules, by code.
	Severities map[string]Severity
	// MinSeverity, if not zero, leaves out the findings that matter less, and their fixes.
	MinSeverity Severity
	Vendor      Vendor
	// Target is the build that the user has in mind. Its architecture defaults to this machine's.
	Target deps.World
	// BuildArch is the architecture of the machine that builds. It defaults to that of Target,
	// and any other makes a cross build.
	BuildArch string

	// Suite, if not nil, is where the packages are to be built and installed. It adds findings,
	// and takes the place of Packages in hovers and completions.
	Suite *Suite
	// OldestSuite, if not nil, is the oldest release to support. Bounds that it meets are reported.
	OldestSuite *Suite
	// EachTarget, if not empty, takes the place of Suite, Target and BuildArch. The first is the
	// main one, which [Document.Options] then gives in those fields.
	EachTarget []Target

	// Files has the contents of other files of the source package, by their paths within
	// debian/, such as "source/lintian-overrides". [IsContextFile] tells which are of use.
	// The content of a template, such as "control.in", may be left empty.
	// The document's own file need not be among them.
	// The changelog may lack its oldest entries. Any other file is whole or left out.
	Files map[string]string
	// Folders has the names of all that is in some folders, by their paths within debian/. Those of
	// use are "." and the folders of the tests. A file counts as absent only if one of them shows it to be.
	Folders map[string][]string
	// Neighbours, if not nil, are the sources of the same repository, where Path tells which is this one. The packages
	// of the others count as present beside those of a suite, and are in hovers and completions.
	Neighbours *Neighbours
	// Packages, if not nil, adds known packages to hovers and completions.
	Packages *PackageIndex
}

// A Document is one version of a control file. It is immutable, and safe for concurrent use.
// The rules run when an answer first needs them.
type Document struct {
	options Options
	surroundings
	// suiteTargets has an element for each target, or none if no suite is chosen.
	suiteTargets []*suite.Target
	file         *deb822.File
	kind         control.Kind
	// size is exact in bytes. After edits, its other counts may be too high.
	size textSize
	// utf16 is nil unless the file is stored in UTF-16.
	utf16 *utf16Form

	// latest is the result of checking this version. Until that is needed, it is the result for
	// an earlier version, or nil, and the check then reuses what it can.
	latest   atomic.Pointer[check.File]
	checking sync.Mutex
	// memos are shared by all the versions. sourceResult is nil until this one is checked with its source.
	memos        *check.Memos
	sourceResult atomic.Pointer[sourceResult]
}

// Open parses a text. Syntax errors become findings, so Open fails only if the text is too large.
func Open(text string, options Options) (*Document, error) {
	size, err := measure(text)
	if err != nil {
		return nil, err
	}
	return (&Document{file: deb822.Parse(text), size: size, memos: check.NewMemos()}).WithOptions(options), nil
}

// Options returns the options of d, with the default architecture filled in.
func (d *Document) Options() Options { return d.options }

// WithOptions returns the same text with other options.
func (d *Document) WithOptions(options Options) *Document {
	if len(options.EachTarget) > 0 {
		main := options.EachTarget[0]
		options.Suite, options.Target, options.BuildArch = main.Suite, main.World, main.BuildArch
	}
	options.Target.Arch = cmp.Or(options.Target.Arch, arch.Host())
	next := d.derive(d.file, d.size)
	next.options, next.surroundings, next.suiteTargets = options, d.surroundingsFor(options), d.suiteTargetsFor(&options)
	next.kind = next.kindOfFile()
	return next
}

// Apply returns the document after some edits. It fails if they overlap, lie outside the
// file, or make it too large.
func (d *Document) Apply(edits ...Edit) (*Document, error) {
	sorted := slicesx.Map(edits, toSyntaxEdit)
	deb822.SortEdits(sorted)

	done := 0
	for _, edit := range sorted {
		if edit.Start < done || edit.End < edit.Start || edit.End > d.Len() {
			return nil, fmt.Errorf("the edit of bytes %d to %d overlaps another or lies outside the file", edit.Start, edit.End)
		}
		done = edit.End
	}

	return d.apply(sorted)
}

// apply takes valid edits, in order.
func (d *Document) apply(edits []deb822.Edit) (*Document, error) {
	size, err := d.measureEdited(edits)
	if err != nil {
		return nil, err
	}

	// Each edit costs a pass over the list of stanzas, so with many it is quicker to parse again.
	const maxIncrementalEdits = 64
	if len(edits) > maxIncrementalEdits || size.copied > MaxSize {
		size.copied = 0
		next := d.derive(deb822.Parse(deb822.Apply(d.Text(), edits)), size)
		next.forgetResults() // It has no stanza to reuse.
		return next, nil
	}

	file := d.file
	for _, edit := range slices.Backward(edits) {
		file = file.Edit(edit)
	}
	next := d.derive(file, size)

	// To reuse the earlier results is to hold them beside the new ones.
	const maxReplaced = 256 << 10
	if size.copied-d.size.copied > maxReplaced {
		next.forgetResults()
	}
	return next, nil
}

// derive returns another text with the options of d, and the results of d to reuse.
func (d *Document) derive(file *deb822.File, size textSize) *Document {
	next := &Document{
		options: d.options, surroundings: d.surroundings, suiteTargets: d.suiteTargets,
		file: file, size: size, utf16: d.utf16, memos: d.memos,
	}
	next.kind = next.kindOfFile()
	next.latest.Store(d.latest.Load())
	return next
}

func (d *Document) kindOfFile() control.Kind {
	if kind := d.options.Kind; kind != UnknownFile && kind <= PackagesIndex {
		return control.Kind(kind)
	}
	return control.KindOf(d.options.Path, d.file.Stanzas)
}

func (d *Document) forgetResults() {
	d.latest.Store(nil)
	d.memos = check.NewMemos()
}
