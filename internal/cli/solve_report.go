package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A solveReport prints the failures as they come, and counts the verdicts.
type solveReport struct {
	command *solveCommand
	colours palette
	counts  [analysis.OtherArchitecture + 1]int
	printed int
	// hasFile is set once a control file has a verdict, and hadErrors once some path has none.
	hasFile, hadErrors bool
}

// A failure is the JSON form of a package that is not known to be installable.
type failure struct {
	Package      string     `json:"package"`
	Version      string     `json:"version"`
	Architecture string     `json:"architecture"`
	Path         string     `json:"path"`
	Status       string     `json:"status"`
	Reasons      []string   `json:"reasons"`
	Remedy       string     `json:"remedy,omitempty"`
	Target       targetName `json:"target"`
}

func (v verdict) isFailure() bool {
	return v.Verdict == analysis.Uninstallable || v.Verdict == analysis.Undecided
}

func (r *solveReport) add(result solved) {
	hasSeveralTargets := len(r.command.targets[result.source]) > 1
	isTable := hasSeveralTargets && !result.isIndex && r.command.Format != "json" && result.verdicts != nil
	if isTable {
		r.printTable(result.path, result.verdicts)
	}

	for _, v := range result.verdicts {
		r.counts[v.Verdict]++
		r.hasFile = r.hasFile || !result.isIndex
		switch {
		case isTable:
		case v.Verdict == analysis.OtherArchitecture && !result.isIndex:
			note("%s: %s builds nothing for %s", result.path, v.Package, v.target.World.Arch)
		case !v.isFailure():
		case r.command.Format == "json":
			r.printJSON(result.path, v)
		case hasSeveralTargets:
			r.printFailure(result.path, v, " in "+describeTarget(*v.target))
		default:
			r.printFailure(result.path, v, "")
		}
	}

	for _, text := range result.notes {
		r.command.resolver.remarkOnce("", text)
	}
	if result.err != nil {
		complain(result.err)
		r.hadErrors = true
	}
}

func (r *solveReport) printJSON(path string, v verdict) {
	f := failure{
		Package: v.Package, Version: v.Version, Architecture: v.Arch, Path: path, Status: "uninstallable",
		Reasons: asSentences(v.Reasons), Remedy: v.Remedy, Target: nameOfTarget(*v.target),
	}
	if v.Verdict == analysis.Undecided {
		f.Status = "unknown"
	}

	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(f) // Strings always encode.

	separator := ","
	if r.printed++; r.printed == 1 {
		separator = "["
	}
	printf("%s\n%s", separator, strings.TrimSuffix(line.String(), "\n"))
}

// asSentences puts each reason on one line.
func asSentences(reasons []string) []string {
	return slicesx.Map(reasons, func(reason string) string { return strings.ReplaceAll(reason, "\n", "; ") })
}

// wording returns the verdict as it follows the name of a package, and its colour.
func (v verdict) wording() (text, colour string) {
	action := "be installed"
	if v.Arch == "source" {
		action = "be built"
	}
	switch {
	case v.Verdict == analysis.Installable:
		return "can " + action, green
	case v.Verdict == analysis.Uninstallable:
		return "cannot " + action, red
	case v.Verdict == analysis.Undecided:
		return "is undecided", yellow
	case v.Arch == "source":
		return "builds nothing there", faint
	}
	return "is for another architecture", faint
}

func (r *solveReport) printHeading(path string, v verdict, rest string) {
	text, colour := v.wording()
	name := printable.Escape(strings.TrimSpace(v.Package + " " + v.Version))
	printf("%s: %s %s%s\n", printable.Escape(path), r.colours.paint(bold, name), r.colours.paint(colour, text), printable.Escape(rest))
}

func (r *solveReport) printFailure(path string, v verdict, where string) {
	r.printHeading(path, v, where)
	for _, reason := range v.Reasons {
		printItem("  - ", reason)
	}
	printItem("  ", v.Remedy)
}

// printItem lines up the later lines of a text with its first.
func printItem(marker, text string) {
	for line := range strings.Lines(text) {
		printf("%s%s\n", marker, printable.Escape(strings.TrimSuffix(line, "\n")))
		marker = strings.Repeat(" ", len(marker))
	}
}

func (r *solveReport) finish() (exitCode, error) {
	failed, undecided := r.counts[analysis.Uninstallable], r.counts[analysis.Undecided]
	checked, skipped := r.counts[analysis.Installable]+failed+undecided, r.counts[analysis.OtherArchitecture]
	switch {
	case r.command.Format == "json" && r.printed == 0:
		printf("[]\n")
	case r.command.Format == "json":
		printf("\n]\n")
	case checked > 0:
		note("%s", r.summary(checked))
	}

	switch {
	case r.hadErrors || undecided > 0:
		return couldNotRun, nil
	case checked == 0 && skipped == 0:
		return couldNotRun, errors.New("there is no package to check")
	case checked == 0 && !r.hasFile:
		arches := slicesx.Unique(slicesx.Map(r.allTargets(), func(t analysis.Target) string { return t.World.Arch }))
		return couldNotRun, fmt.Errorf("no package is for %s; choose another architecture with --arch", strings.Join(arches, " or "))
	case failed > 0:
		return problemsFound, nil
	}
	return clean, nil
}

// allTargets returns each target once. Sources differ in them if their project files or changelogs do.
func (r *solveReport) allTargets() (all []analysis.Target) {
	for _, targets := range r.command.targets {
		all = append(all, targets...)
	}
	slices.SortFunc(all, func(a, b analysis.Target) int { return strings.Compare(describeTarget(a), describeTarget(b)) })
	return slices.CompactFunc(all, func(a, b analysis.Target) bool { return describeTarget(a) == describeTarget(b) })
}

func describeTarget(t analysis.Target) string { return t.Suite.Name() + " for " + describeArches(t) }

func describeArches(t analysis.Target) string {
	if t.BuildArch != t.World.Arch {
		return t.World.Arch + " on " + t.BuildArch
	}
	return t.World.Arch
}

func (r *solveReport) summary(checked int) string {
	targets := r.allTargets()
	summary := counted(checked, "package", "packages") + " checked in " + describeTarget(targets[0])
	if len(targets) > 1 {
		summary = counted(checked, "check", "checks") + " in " + describeTargets(targets)
	}
	summary += fmt.Sprintf(": %d satisfiable, %d not", r.counts[analysis.Installable], r.counts[analysis.Uninstallable])

	if n := r.counts[analysis.Undecided]; n > 0 {
		summary += fmt.Sprintf(", %d undecided", n)
	}
	if n := r.counts[analysis.OtherArchitecture]; n > 0 {
		summary += fmt.Sprintf("; skipped %d for other architectures", n)
	}
	return summary
}
