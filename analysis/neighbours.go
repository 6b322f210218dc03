package analysis

import (
	"iter"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/neighbours"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// Neighbours are the sources of one repository. They are immutable, and safe for concurrent use.
// A nil value has none.
type Neighbours struct{ set *neighbours.Set }

// NewNeighbours takes the path of each debian/ or DEBIAN/ folder, with its files as in [Options.Files]. Those
// of use are control, tests/control, rules and the top of the changelog. It leaves out a control file that is too
// large to [Open]. What has not changed since earlier, which may be nil, is not parsed again.
func NewNeighbours(sources iter.Seq2[string, map[string]string], earlier *Neighbours) *Neighbours {
	return &Neighbours{neighbours.NewSet(sources, isWithinLimits, earlier.contents())}
}

// IsWhole is false if later sources were left out, past the limit of 50,000 packages and Provides.
func (n *Neighbours) IsWhole() bool { return n == nil || !n.set.IsCut }

func isWithinLimits(text string) bool {
	_, err := measure(text)
	return err == nil
}

func (n *Neighbours) contents() *neighbours.Set {
	if n == nil {
		return nil
	}
	return n.set
}

// of returns the neighbours of the source that a control file is in.
func (n *Neighbours) of(controlPath string) neighbours.View {
	folder := filepath.Dir(controlPath)
	if filepath.Base(folder) == "tests" {
		folder = filepath.Dir(folder)
	}
	return n.contents().Of(folder)
}

func (o *Options) neighbours() neighbours.View { return o.Neighbours.of(o.Path) }

// A Mention is a place where a control file among some [Neighbours] names a package.
type Mention struct {
	Reference
	// Path is that of the file, and Line the one where the name starts.
	Path string
	Line Line
	// Package is the name that is written, and Source that of the source package that has the file.
	Package, Source string
}

// Packages yields the Package field of each binary package.
func (n *Neighbours) Packages() iter.Seq[Mention] {
	return func(yield func(Mention) bool) {
		for source := range n.contents().Of("").Sources() {
			path := filepath.Join(source.Folder, check.ControlPath)
			for _, p := range source.Packages {
				if !yield(Mention{Reference{Span: Span(p.Span), Declares: true}, path, Line(p.Line), p.Name, source.Name}) {
					return
				}
			}
		}
	}
}

// MentionsInNeighbours is [Document.References] for the control files of the other sources among some neighbours.
// It is for the package at an offset, and parses only the files that have its name.
func (d *Document) MentionsInNeighbours(offset int, n *Neighbours) (mentions []Mention) {
	name, _ := d.view().PackageAt(offset)
	for source := range n.of(d.options.Path).Sources() {
		for _, path := range []string{check.ControlPath, check.TestsPath} {
			text := source.Files[path]
			if name == "" || !strings.Contains(text, name) || !isWithinLimits(text) {
				continue
			}
			parsed := check.NewFile(nil, deb822.Parse(text), source.KindOf(path), &packaging.Folder{}, nil)
			file := &view.File{File: parsed}
			for _, r := range file.ReferencesTo(name) {
				line := Line(file.Syntax.LineAt(r.Span.Start))
				mentions = append(mentions, Mention{publicReference(r), filepath.Join(source.Folder, filepath.FromSlash(path)), line, name, source.Name})
			}
		}
	}
	return mentions
}

// WithNeighbours returns s with the packages of the other sources among some neighbours, given the path of a
// control file. It is for [Suite.Solve]: a document takes its own from [Options.Neighbours].
func (s *Suite) WithNeighbours(n *Neighbours, controlPath string) *Suite {
	with := *s
	with.indexed = n.of(controlPath).Over(s.indexed)
	return &with
}
