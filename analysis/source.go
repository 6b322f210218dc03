package analysis

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A Source is one debian/ folder and its targets. It is immutable, and safe for concurrent use.
type Source struct {
	// documents are the control files to report on, the main one first. paths has the [Finding.Path] of each.
	documents []*Document
	paths     []string
	// isOneFile leaves out the findings and fixes in other files, which the methods of [Document] cannot express.
	isOneFile bool
}

// OpenSource parses the source package in [Options.Files], which must have "control".
// No [Finding.Path] of its findings is empty.
func OpenSource(options Options) (*Source, error) {
	if _, found := options.Files[check.ControlPath]; !found {
		return nil, errors.New("the source has no debian/control")
	}

	s := &Source{}
	for _, path := range []string{check.ControlPath, check.TestsPath} {
		text, found := options.Files[path]
		if !found {
			continue
		}
		options.Path, options.Kind = "debian/"+path, UnknownFile
		d, err := Open(text, options)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", options.Path, err)
		}
		s.documents, s.paths = append(s.documents, d), append(s.paths, path)
	}
	return s, nil
}

// Source returns the source that d is a part of, to report on d. A debian/control also reports on the
// files that are not control files, such as rules. So to ask each control file gives every finding once.
func (d *Document) Source() *Source {
	return &Source{documents: []*Document{d}, paths: []string{""}}
}

func (d *Document) alone() *Source {
	s := d.Source()
	s.isOneFile = true
	return s
}

// File returns the file at a [Finding.Path]. Of one that is not a control file, only the text and the
// lines mean anything. It is empty unless [Options.Files] has it.
func (s *Source) File(path string) *Document {
	if d := s.document(path); d != nil {
		return d
	}
	main := s.documents[0]
	if d := main.controlFile(path); d != nil {
		return d
	}
	if d, found := main.otherFiles.Load(path); found {
		return d.(*Document)
	}
	d, err := Open(main.options.Files[path], Options{})
	if err != nil {
		d, _ = Open("", Options{})
	}
	main.otherFiles.Store(path, d)
	return d
}

// document returns nil unless a [Finding.Path] is that of a control file to report on.
func (s *Source) document(path string) *Document {
	if i := slices.Index(s.paths, path); i >= 0 {
		return s.documents[i]
	}
	return nil
}

// publicPath converts a path within debian/ to a [Finding.Path].
func (s *Source) publicPath(path string) string {
	if i := slices.IndexFunc(s.documents, func(d *Document) bool { return check.PathOf(d.kind) == path }); i >= 0 {
		return s.paths[i]
	}
	return path
}

// reportsOn reports whether the findings in the file at a [Finding.Path] are among those of s.
func (s *Source) reportsOn(path string) bool {
	// A variant such as control.ubuntu is not what the other files go with.
	main := s.documents[0]
	isControl := main.kind == control.SourceFile && (main.options.Path == "" || filepath.Base(main.options.Path) == "control")
	return s.document(path) != nil || isControl && !s.isOneFile && path != check.TestsPath
}

// sourceResult is what the rules for a whole source found.
type sourceResult struct {
	found    []check.Placed
	failures []error
}

// check runs the rules for a whole source, unless it has their result already.
func (s *Source) check(ctx context.Context) *sourceResult {
	main := s.documents[0]
	if result := main.sourceResult.Load(); result != nil && len(s.documents) == 1 {
		return result
	}
	files := slicesx.Map(s.documents, (*Document).checked)
	if err := ctx.Err(); err != nil {
		return &sourceResult{failures: []error{err}}
	}

	source := check.Source{
		Files: files, Folder: main.folder, Inputs: []any{main.suiteTargets, main.options.Target},
		Severity: func(r *check.Rule) check.Severity { return check.Severity(main.options.Severities[r.Code]) },
		Other: func(path string) *check.File {
			if d := main.controlFile(path); d != nil {
				return d.checked()
			}
			return nil
		},
	}

	result := &sourceResult{}
	result.found, result.failures = source.Check(ctx, rules.All(), main.memos)
	if ctx.Err() == nil && len(s.documents) == 1 {
		main.sourceResult.Store(result)
	}
	return result
}
