package check

import "errors"

// maxFindingBytes bounds the memory that the findings of a stanza take, and those of a file.
// It is enough for about 50,000 of them.
const maxFindingBytes = 32 << 20

// size estimates the memory that f takes, with the copies that are made to show it.
func (f *Finding) size() int {
	const perFinding, perPart = 400, 100
	size := perFinding + len(f.message.text) + 8*len(f.Targets)
	for _, related := range f.Related {
		size += perPart + len(related.Message)
	}
	for _, fix := range f.Fixes {
		size += perPart*(1+len(fix.Edits)+len(fix.Removals)) + len(fix.Title)
		for _, edit := range fix.Edits {
			size += len(edit.Text)
		}
	}
	return size
}

// ErrTooManyFindings is the failure of a pass that went past [maxFindingBytes].
var ErrTooManyFindings = errors.New("it has too many findings to list; the rest appear as these are fixed")

// A findingBudget counts the memory that the findings of a pass take.
type findingBudget struct {
	spent int
	// last is counted when the next one comes, since a rule adds the fixes after it reports.
	last *Finding
	// exceeded says that a finding was dropped.
	exceeded bool
}

// admit reports whether there is room to keep f.
func (b *findingBudget) admit(f *Finding) bool {
	if b.last != nil {
		b.spent += b.last.size()
	}
	if b.last, b.exceeded = f, b.spent > maxFindingBytes; b.exceeded {
		b.last = nil
	}
	return !b.exceeded
}
