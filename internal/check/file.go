package check

import (
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// A File is one version of a control file, with the findings of the Stanza and File functions. It is immutable.
type File struct {
	Syntax *deb822.File
	Kind   control.Kind
	Folder *packaging.Folder
	// Stanzas has an element for each stanza of Syntax.
	Stanzas []*Checked
	Outline *Outline

	// stanzaRules has, for each role in the file, the rules that check such a stanza.
	stanzaRules map[control.Role][]*Rule
	// found and failures are those of the File functions.
	found    []Placed
	failures []error
}

// NewFile runs the Stanza and File functions of some rules. It reuses what it can of an
// earlier version, which had the same rules and may be nil.
func NewFile(rules []*Rule, syntax *deb822.File, kind control.Kind, folder *packaging.Folder, earlier *File) *File {
	f := &File{Syntax: syntax, Kind: kind, Folder: folder, Stanzas: make([]*Checked, len(syntax.Stanzas))}
	summaries := make([]*Summary, len(syntax.Stanzas))
	firstIndex := slices.IndexFunc(syntax.Stanzas, func(s *deb822.Stanza) bool { return len(s.Fields) > 0 })
	isFirst := func(i int) bool { return i <= firstIndex || firstIndex < 0 }
	if earlier != nil && earlier.Kind == kind && earlier.Folder == folder {
		f.Outline, f.stanzaRules = earlier.Outline, earlier.stanzaRules
		eachShared(earlier.Syntax.Stanzas, syntax.Stanzas, func(from, to int) {
			if s := earlier.Stanzas[from]; s.First == isFirst(to) && s.CutShort == f.isCutShort(to) {
				f.Stanzas[to], summaries[to] = s, earlier.Outline.summaries[from]
			}
		})
	}

	// The rules read the outline, so every new stanza is summarised before any is checked.
	var todo []int
	for i, s := range f.Stanzas {
		if s == nil {
			todo = append(todo, i)
		}
	}
	f.inParallel(todo, func(i int) {
		s := skipped(control.NewStanza(syntax.Stanzas[i], kind, isFirst(i)), folder, f.isCutShort(i))
		if f.Stanzas[i] = s; s.CutShort {
			summaries[i] = new(Summarize(s.Stanza))
		} else {
			summaries[i] = new(summarize(s.Stanza, s.doubt))
		}
	})
	for _, i := range todo {
		f.selectRules(rules, f.Stanzas[i].Stanza)
	}
	var changed Facets
	f.Outline, changed = f.Outline.Update(summaries)

	// A reused stanza is checked again only if its rules read a part of the outline that changed.
	for i := 0; changed != 0 && i < len(f.Stanzas); i++ {
		if f.Stanzas[i].read&changed != 0 {
			todo = append(todo, i)
		}
	}
	f.checkStanzas(todo, changed)
	if !kind.IsIndex() {
		f.runFileRules(rules)
	}
	return f
}

// selectRules adds the role of a stanza to the stanzaRules, which earlier versions may share.
func (f *File) selectRules(rules []*Rule, s *control.Stanza) {
	if _, found := f.stanzaRules[s.Role]; !found {
		selected := map[control.Role][]*Rule{
			s.Role: slices.DeleteFunc(slices.Clone(rules), func(r *Rule) bool { return r.Stanza == nil || !r.selects(s) }),
		}
		maps.Copy(selected, f.stanzaRules)
		f.stanzaRules = selected
	}
}

// checkStanzas leaves the stanzas checked from the top until they have too many findings, and the
// rest skipped. The result depends neither on earlier versions nor on which worker was quickest.
func (f *File) checkStanzas(indexes []int, changed Facets) {
	var newBytes atomic.Int64
	f.inParallel(indexes, func(i int) {
		switch s := f.Stanzas[i]; {
		case newBytes.Load() > maxFindingBytes:
			f.Stanzas[i] = s.skip()
		case s.isSkipped:
			f.Stanzas[i] = s.check(f.stanzaRules[s.Role], f.Outline)
		default:
			f.Stanzas[i] = s.recheck(f.Outline, changed)
		}
		newBytes.Add(int64(f.Stanzas[i].findingBytes))
	})

	total := 0
	for i, s := range f.Stanzas {
		switch isFull := total > maxFindingBytes; {
		case isFull && !s.isSkipped:
			f.Stanzas[i] = s.skip()
		case !isFull && s.isSkipped:
			f.Stanzas[i] = s.check(f.stanzaRules[s.Role], f.Outline)
		}
		total += f.Stanzas[i].findingBytes
	}
}

func (f *File) runFileRules(rules []*Rule) {
	r := &ruleRun{}
	p := r.passOn(f)
	for _, rule := range rules {
		if rule.File != nil && slices.ContainsFunc(f.Stanzas, func(s *Checked) bool { return rule.selects(s.Stanza) }) {
			r.do(rule, func() { rule.File(p) })
		}
	}
	f.found, f.failures = r.results()
}

func (f *File) isCutShort(index int) bool {
	return index+1 < len(f.Syntax.Stanzas) && ContinuesAbove(f.Syntax.Stanzas[index+1])
}

// eachShared visits each element that two versions of a list share, with its index in both.
func eachShared[T comparable](old, current []T, visit func(from, to int)) {
	// After a keystroke, nearly all stanzas are in a common prefix or suffix.
	start, oldEnd, end := 0, len(old), len(current)
	for ; start < min(oldEnd, end) && old[start] == current[start]; start++ {
		visit(start, start)
	}
	for ; start < min(oldEnd, end) && old[oldEnd-1] == current[end-1]; oldEnd, end = oldEnd-1, end-1 {
		visit(oldEnd-1, end-1)
	}

	between := map[T]int{}
	for i := start; i < oldEnd; i++ {
		between[old[i]] = i
	}
	for i := start; i < end; i++ {
		if from, found := between[current[i]]; found {
			visit(from, i)
		}
	}
}

// inParallel calls work for each of some indexes. An index file stays on one core, since the
// command already checks several pieces of it at once.
func (f *File) inParallel(indexes []int, work func(int)) {
	const minWorkerShare = 256
	workers := len(indexes) / minWorkerShare
	if workers > 1 {
		workers = min(workers, runtime.GOMAXPROCS(0))
	}
	if workers < 2 || f.Kind.IsIndex() {
		for _, i := range indexes {
			work(i)
		}
		return
	}

	// A panic is passed to the caller's goroutine, where it can be recovered.
	var group sync.WaitGroup
	var taken atomic.Int64
	causes := make([]any, workers)
	for w := range workers {
		group.Go(func() {
			defer func() { causes[w] = recover() }()
			for n := int(taken.Add(1)) - 1; n < len(indexes); n = int(taken.Add(1)) - 1 {
				work(indexes[n])
			}
		})
	}
	group.Wait()
	if i := slices.IndexFunc(causes, func(cause any) bool { return cause != nil }); i >= 0 {
		panic(causes[i])
	}
}
