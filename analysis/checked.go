package analysis

import (
	"iter"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// A checkedFile is a syntax tree with the meaning and the findings of each stanza. It is immutable.
type checkedFile struct {
	file   *deb822.File
	kind   control.Kind
	folder *packaging.Folder
	// stanzas and summaries have an element for each stanza of the file.
	stanzas   []*check.Checked
	summaries []*check.Summary
	outline   *check.Outline
}

func (c *checkedFile) isFor(d *Document) bool {
	return c != nil && c.file == d.file && c.kind == d.kind && c.folder == d.folder
}

// checkFile runs the stanza rules. It reuses what it can of an earlier version, which may be nil.
func checkFile(file *deb822.File, kind control.Kind, folder *packaging.Folder, earlier *checkedFile) *checkedFile {
	c := &checkedFile{
		file: file, kind: kind, folder: folder,
		stanzas:   make([]*check.Checked, len(file.Stanzas)),
		summaries: make([]*check.Summary, len(file.Stanzas)),
	}
	firstIndex := slices.IndexFunc(file.Stanzas, func(s *deb822.Stanza) bool { return len(s.Fields) > 0 })
	isFirst := func(i int) bool { return i <= firstIndex || firstIndex < 0 }
	if earlier != nil && earlier.kind == kind && earlier.folder == folder {
		c.outline = earlier.outline
		c.reuse(earlier, isFirst)
	}

	// The rules read the outline, so every new stanza is summarised before any is checked.
	var fresh []int
	for i, s := range c.stanzas {
		if s == nil {
			fresh = append(fresh, i)
		}
	}
	parsed := make([]*control.Stanza, len(fresh))
	c.inParallel(len(fresh), func(n int) {
		parsed[n] = control.NewStanza(file.Stanzas[fresh[n]], kind, isFirst(fresh[n]))
		c.summaries[fresh[n]] = new(check.Summarize(parsed[n]))
	})
	var changed check.Facets
	c.outline, changed = c.outline.Update(c.summaries)

	// A reused stanza is checked again only if its rules read a part of the outline that changed.
	var stale []int
	for i := 0; changed != 0 && i < len(c.stanzas); i++ {
		if s := c.stanzas[i]; s != nil && s.Reads(changed) {
			stale = append(stale, i)
		}
	}

	// With too many findings, the workers skip what is left.
	var findingBytes atomic.Int64
	runRules := func(index int, s *control.Stanza, run func() *check.Checked) {
		if findingBytes.Load() > check.MaxFindingBytes {
			c.stanzas[index] = check.Skip(s, folder, c.isCutShort(index))
			return
		}
		c.stanzas[index] = run()
		findingBytes.Add(int64(c.stanzas[index].FindingBytes))
	}
	c.inParallel(len(stale), func(n int) {
		s := c.stanzas[stale[n]]
		runRules(stale[n], s.Stanza, func() *check.Checked { return s.Recheck(c.outline, changed) })
	})
	c.inParallel(len(fresh), func(n int) {
		runRules(fresh[n], parsed[n], func() *check.Checked { return c.checkStanza(fresh[n], parsed[n]) })
	})
	c.limitFindings()
	return c
}

func (c *checkedFile) checkStanza(index int, s *control.Stanza) *check.Checked {
	return check.Stanza(rules.All(), s, c.outline, c.folder, c.isCutShort(index))
}

// limitFindings leaves the stanzas checked from the top until they have too many findings, and the
// rest skipped. The result then depends neither on earlier versions nor on which worker was quickest.
func (c *checkedFile) limitFindings() {
	findingBytes := 0
	for i, s := range c.stanzas {
		switch isFull := findingBytes > check.MaxFindingBytes; {
		case isFull && !s.Skipped:
			c.stanzas[i] = check.Skip(s.Stanza, c.folder, s.CutShort)
		case !isFull && s.Skipped:
			c.stanzas[i] = c.checkStanza(i, s.Stanza)
		}
		findingBytes += c.stanzas[i].FindingBytes
	}
}

func (c *checkedFile) isCutShort(index int) bool {
	return index+1 < len(c.file.Stanzas) && check.ContinuesAbove(c.file.Stanzas[index+1])
}

// reuse copies the results for each stanza that c shares with an earlier version.
func (c *checkedFile) reuse(earlier *checkedFile, isFirst func(int) bool) {
	old, current := earlier.file.Stanzas, c.file.Stanzas
	take := func(from, to int) {
		if earlier.stanzas[from].First == isFirst(to) && earlier.stanzas[from].CutShort == c.isCutShort(to) {
			c.stanzas[to], c.summaries[to] = earlier.stanzas[from], earlier.summaries[from]
		}
	}

	// After a keystroke, nearly all stanzas are in a common prefix or suffix.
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

// inParallel calls work for each number below count. An index stays on one core, since the
// command already checks several pieces of it at once.
func (c *checkedFile) inParallel(count int, work func(int)) {
	const minWorkerShare = 256
	workers := min(runtime.GOMAXPROCS(0), count/minWorkerShare)
	if workers < 2 || c.kind.IsIndex() {
		for i := range count {
			work(i)
		}
		return
	}

	// A panic is passed to the caller's goroutine, where it can be recovered.
	var group sync.WaitGroup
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

// allStanzas yields each stanza with the offset where it starts.
func (d *Document) allStanzas() iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, s := range d.checked().stanzas {
			if !yield(d.file.Start(i), s.Stanza) {
				return
			}
		}
	}
}

// stanza returns the stanza at an index, and the offset where it starts.
func (d *Document) stanza(index int) (s *control.Stanza, origin int) {
	return d.checked().stanzas[index].Stanza, d.file.Start(index)
}

// stanzaAt returns the stanza that holds an offset, and the offset where it starts.
func (d *Document) stanzaAt(offset int) (s *control.Stanza, origin int) {
	return d.stanza(d.file.IndexAt(offset))
}
