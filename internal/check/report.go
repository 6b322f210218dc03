package check

import (
	"cmp"
	"errors"
	"slices"
)

// Placed is a finding at its place in one version of a source.
type Placed struct {
	*Finding
	// File and Stanza place a finding in a control file. Any other has a nil File, and its path within debian/.
	File   *File
	Stanza int
	Path   string
}

// Origin returns the offset in its file that the spans of f count from.
func (f Placed) Origin() int {
	if f.File == nil {
		return 0
	}
	return f.File.Syntax.Start(f.Stanza)
}

// A Filter returns the severity that the user's settings give to a finding, or [Off] to leave it out.
type Filter func(Placed) Severity

// A Report is a finding that is to be shown.
type Report struct {
	Placed
	Severity Severity
}

// Reports returns the findings of f in text order, together with those in f among the results
// of [Source.Check]. The error joins the first few failures of both.
func (f *File) Reports(inSource []Placed, failures []error, filter Filter) ([]Report, error) {
	count := len(f.found) + len(inSource)
	for _, s := range f.Stanzas {
		count += len(s.Findings)
	}
	reports, ignored := make([]Report, 0, count), f.ignoredCodes()
	add := func(finding Placed) {
		if finding.File == f && !ignored[finding.Rule.Code] {
			reports = appendReport(reports, finding, filter)
		}
	}

	failures = slices.Concat(f.failures, failures)
	for _, finding := range f.found {
		add(finding)
	}
	for i, s := range f.Stanzas {
		for _, finding := range s.Findings {
			add(Placed{Finding: finding, File: f, Stanza: i})
		}
		if failures = append(failures, s.failures...); s.isSkipped {
			failures = append(failures, ErrTooManyFindings)
		}
	}
	for _, finding := range inSource {
		add(finding)
	}

	reports = sorted(withoutYielded(reports))
	// The entries of an index have nothing to do with one another.
	if !f.Kind.IsIndex() {
		reports = mergeRepeats(reports)
	}
	return reports, joinFailures(failures)
}

// ReportsElsewhere returns the results of [Source.Check] that are in no control file, by path and then in text
// order. f is debian/control, whose ignore-file comments cover those files too. texts has them by path.
func (f *File) ReportsElsewhere(inSource []Placed, texts map[string]string, filter Filter) (reports []Report) {
	var comments map[string]ignoreComments
	var ignored map[string]bool
	for _, finding := range inSource {
		if finding.File != nil {
			continue
		}
		if comments == nil {
			comments, ignored = map[string]ignoreComments{}, f.ignoredCodes()
		}
		if comments[finding.Path] == nil {
			comments[finding.Path] = ignoreCommentsInText(texts[finding.Path])
		}
		if !ignored[finding.Rule.Code] && !comments[finding.Path].silence(finding.Finding) {
			reports = appendReport(reports, finding, filter)
		}
	}
	return sorted(withoutYielded(reports))
}

func (f *File) ignoredCodes() map[string]bool {
	ignored := map[string]bool{}
	for _, s := range f.Stanzas {
		for _, code := range s.ignoredInFile {
			ignored[code] = true
		}
	}
	return ignored
}

func appendReport(reports []Report, f Placed, filter Filter) []Report {
	if severity := filter(f); severity != Off {
		return append(reports, Report{f, severity})
	}
	return reports
}

func sorted(reports []Report) []Report {
	slices.SortStableFunc(reports, func(a, b Report) int {
		if order := cmp.Or(cmp.Compare(a.Path, b.Path), a.Origin()+a.Span.Start-b.Origin()-b.Span.Start); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Rule.Code, b.Rule.Code))
	})
	return reports
}

// withoutYielded drops each report whose cause another rule names better. Where that takes
// a suite, the fixes are handed over, so that choosing a suite loses none.
func withoutYielded(reports []Report) []Report {
	isYieldedTo := map[*Rule]bool{}
	for i, r := range reports {
		if i == 0 || r.Rule != reports[i-1].Rule {
			for _, rule := range r.Rule.YieldsTo {
				isYieldedTo[rule] = true
			}
		}
	}
	if !slices.ContainsFunc(reports, func(r Report) bool { return isYieldedTo[r.Rule] }) {
		return reports
	}

	type ruleInStanza struct {
		rule   *Rule
		path   string
		stanza int
	}
	byRule := map[ruleInStanza][]int{}
	for i, r := range reports {
		key := ruleInStanza{r.Rule, r.Path, r.Stanza}
		byRule[key] = append(byRule[key], i)
	}

	for i, r := range reports {
		for _, rule := range r.Rule.YieldsTo {
			others := byRule[ruleInStanza{rule, r.Path, r.Stanza}]
			if n := slices.IndexFunc(others, func(other int) bool { return reports[other].isAbout(r.Span) }); n >= 0 {
				reports[i].Severity = Off
				if better := &reports[others[n]]; rule.ExampleSuite != "" && r.Rule.ExampleSuite == "" {
					better.Finding = better.withFixes(r.Fixes)
				}
				break
			}
		}
	}
	return slices.DeleteFunc(reports, func(r Report) bool { return r.Severity == Off })
}

func (f *Finding) isAbout(span Span) bool {
	return overlap(f.Span, span) || slices.ContainsFunc(f.Related, func(r Related) bool { return r.Path == "" && overlap(r.Span, span) })
}

// withFixes returns a copy of f that also has some other fixes, unless it has one of that title.
func (f *Finding) withFixes(fixes []Fix) *Finding {
	merged := *f
	merged.Fixes = slices.Clone(f.Fixes)
	for _, fix := range fixes {
		if !slices.ContainsFunc(f.Fixes, func(own Fix) bool { return own.Title == fix.Title }) {
			merged.Fixes = append(merged.Fixes, fix)
		}
	}
	return &merged
}

// joinFailures keeps only the first few, since one cause can fail in every stanza.
func joinFailures(failures []error) error {
	const maxFailures = 10
	var kept []error
	for _, failure := range failures {
		if len(kept) < maxFailures && !slices.Contains(kept, failure) {
			kept = append(kept, failure)
		}
	}
	return errors.Join(kept...)
}
