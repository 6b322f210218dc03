package rules

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
	"github.com/deps-lsp/deps-lsp/version"
)

// An uploadedFile is a control file as it would arrive in the suite of each target.
type uploadedFile struct {
	*comparedFile
	// all has the uploads that have a version. arriving leaves out those to a suite that has something newer.
	all, arriving []targetedUpload
	// deadline is when an editor stops waiting for the long checks, and shows their earlier findings.
	deadline time.Time
}

type targetedUpload struct {
	*upgrade.Upload
	target int
	// isFirstOfSuite marks the main architecture.
	isFirstOfSuite bool
}

// uploadsOf returns a file without uploads if there is no suite, or the packages are in doubt.
func uploadsOf(p *check.SourcePass) *uploadedFile {
	return check.Result(p, func(p *check.SourcePass) *uploadedFile {
		for f := range comparedFiles(p) {
			file := f.File()
			if source, err := upgrade.Read(f.Kind, file.Stanzas, f.Outline, p.Folder()); err == nil && source.Version != "" {
				return newUploadedFile(f, source)
			}
		}
		return &uploadedFile{}
	})
}

func newUploadedFile(file *comparedFile, source *upgrade.Source) *uploadedFile {
	const patience = 10 * time.Millisecond
	f, isBehind := &uploadedFile{comparedFile: file, deadline: time.Now().Add(patience)}, map[string]bool{}
	for i, t := range f.Targets {
		if f.source.StopIfCancelled(); t.Suite != nil {
			u := source.On(t.Suite.Released(), t.World.Arch)
			wasBehind, isKnown := isBehind[t.Suite.Name]
			f.all, isBehind[t.Suite.Name] = append(f.all, targetedUpload{u, i, !isKnown}), wasBehind || u.IsBehind()
		}
	}
	f.arriving = slices.DeleteFunc(slices.Clone(f.all), func(u targetedUpload) bool { return isBehind[u.Suite.Name] })
	return f
}

// latestResults has, for each target, what one kind of long check found.
type latestResults[T any] map[*suite.Target]*suite.Latest[T]

// longCheck returns the result of work on the target of an upload. It runs that again only for other inputs.
func longCheck[T any](f *uploadedFile, u targetedUpload, where *suite.Background, inputs any, work func(context.Context) T) T {
	memo, t := check.Memo[latestResults[T]](f.source), f.Targets[u.target]
	if *memo == nil {
		*memo = latestResults[T]{}
	}
	if (*memo)[t] == nil {
		maps.DeleteFunc(*memo, func(other *suite.Target, _ *suite.Latest[T]) bool { return !slices.Contains(f.Targets, other) })
		(*memo)[t] = &suite.Latest[T]{}
	}
	defer f.source.StopIfCancelled()
	return (*memo)[t].Get(f.source.Context, where, f.deadline, inputs, work)
}

// A recurring value holds on some targets, and makes one finding.
type recurring[T any] struct {
	// first is the value on the first of them, whose upload is there too.
	first T
	*upgrade.Upload
	targets []int
	// values has an element for each target.
	values []T
}

// versionsIn words a version that a value has in each suite, as in "1.0-1 in bookworm and 1.2-1 in trixie".
func (r *recurring[T]) versionsIn(f *uploadedFile, versionOf func(T) version.Version) string {
	var versions []version.Version
	inSuite, targets := map[string]version.Version{}, map[version.Version][]int{}
	for i, target := range r.targets {
		// The first architecture speaks for its suite, since a binNMU of one is no news.
		name := f.Targets[target].Suite.Name
		v := cmp.Or(inSuite[name], versionOf(r.values[i]))
		inSuite[name], targets[v], versions = v, append(targets[v], target), append(versions, v)
	}
	return phrase.List(slicesx.Map(slicesx.Unique(versions), func(v version.Version) string { return string(v) + " " + f.in(targets[v]) }), "and")
}

// acrossTargets merges what a function finds for each upload, by a key.
func acrossTargets[K comparable, T any](uploads []targetedUpload, find func(targetedUpload) []T, keyOf func(T) K) (merged []*recurring[T]) {
	byKey := map[K]*recurring[T]{}
	for _, u := range uploads {
		for _, value := range find(u) {
			r := byKey[keyOf(value)]
			if r == nil {
				r = &recurring[T]{first: value, Upload: u.Upload}
				byKey[keyOf(value)], merged = r, append(merged, r)
			}
			if !slices.Contains(r.targets, u.target) {
				r.targets, r.values = append(r.targets, u.target), append(r.values, value)
			}
		}
	}
	return merged
}

// in names some targets. The architecture goes without saying if there is only one.
func (f *uploadedFile) in(targets []int) string {
	if len(f.Targets) == 1 {
		return "in " + f.Targets[0].Suite.Name
	}
	return f.where(targets)
}

// isRebuiltNextDoor reports whether a neighbouring source has a package of some name, which then need not stay as the suite has it.
func isRebuiltNextDoor(t *suite.Target, name string) bool {
	return !slices.Equal(t.Suite.Archive.Packages(name), t.Suite.Released().Archive.Packages(name))
}

func nameSpanOf(s *control.Stanza) Span { return s.NameField().ValueSpan() }

// clauseSpanOf returns the span of a clause, or else that of its field, or else that of the stanza's name.
func clauseSpanOf(s *control.Stanza, field string, clause int) Span {
	switch f := s.Field(field); {
	case f == nil:
		return nameSpanOf(s)
	case clause < 0 || clause >= len(f.Relations):
		return f.NameSpan()
	default:
		return f.At(f.Relations[clause].Span)
	}
}

// inStanza converts edits with offsets in the file, for a finding of the stanza at an index.
func (f *uploadedFile) inStanza(stanza int, edits []deb822.Edit) (converted []Edit) {
	start, _ := f.InFile(stanza, Span{})
	for _, edit := range edits {
		converted = append(converted, Edit{Span: Span{Start: edit.Start - start, End: edit.End - start}, Text: edit.Text})
	}
	return converted
}

// uploadAfter returns the upload whose bound covers a version in the suite, and false if none is sure to.
// That the suite has an older version shows that the changelog's newest entry is not uploaded yet.
func uploadAfter(u *upgrade.Upload, old version.Version) (scaffold.Upload, bool) {
	choices := scaffold.Uploads(u.Folder, old)
	isAhead := u.Standing != upgrade.Same && version.Compare(old, u.Version) >= 0
	if len(choices) == 0 || isAhead {
		return scaffold.Upload{}, false
	}
	return choices[len(choices)-1], true
}
