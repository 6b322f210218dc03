package analysis

import "github.com/deps-lsp/deps-lsp/internal/check"

// mergeRepeats leaves one report for each message of the rules that report once in a file.
// It takes the reports in text order, without those that are turned off.
func (d *Document) mergeRepeats(reports []report) []report {
	// The entries of an index have nothing to do with one another.
	if d.kind.IsIndex() {
		return reports
	}

	firsts, repeats := map[check.RepeatKey]int{}, map[int][]check.Repeat{}
	kept := reports[:0]
	for _, r := range reports {
		if key, once := r.RepeatKey(); once {
			if first, found := firsts[key]; found {
				shift := d.file.Start(r.stanza) - d.file.Start(kept[first].stanza)
				repeats[first] = append(repeats[first], check.Repeat{Finding: r.Finding, Shift: shift})
				continue
			}
			firsts[key] = len(kept)
		}
		kept = append(kept, r)
	}

	for first, others := range repeats {
		r := &kept[first]

		// The report's fixes are those that suit the file, which may be generated or signed.
		finding := *r.Finding
		finding.Fixes = r.fixes
		r.Finding = check.Merge(&finding, others)
		r.fixes = r.Fixes
	}
	return kept
}
