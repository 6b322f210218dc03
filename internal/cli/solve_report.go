package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A solveReport prints the failures as they come, and counts the verdicts.
type solveReport struct {
	command   *solveCommand
	colours   palette
	counts    [analysis.OtherArchitecture + 1]int
	printed   int
	hadErrors bool
}

// A failure is the JSON form of a package that is not known to be installable.
type failure struct {
	Package      string   `json:"package"`
	Version      string   `json:"version"`
	Architecture string   `json:"architecture"`
	Path         string   `json:"path"`
	Status       string   `json:"status"`
	Reasons      []string `json:"reasons"`
}

func (r *solveReport) add(result solved) {
	for _, solution := range result.solutions {
		r.counts[solution.Verdict]++
		switch {
		case solution.Verdict == analysis.Installable || solution.Verdict == analysis.OtherArchitecture:
		case r.command.Format == "json":
			r.printJSON(result.path, solution)
		default:
			r.printText(result.path, solution)
		}
	}
	if result.err != nil {
		complain(result.err)
		r.hadErrors = true
	}
}

func (r *solveReport) printJSON(path string, s analysis.Solution) {
	f := failure{Package: s.Package, Version: s.Version, Architecture: s.Arch, Path: path, Status: "uninstallable"}
	if s.Verdict == analysis.Undecided {
		f.Status = "unknown"
	}
	for _, reason := range s.Reasons {
		f.Reasons = append(f.Reasons, strings.ReplaceAll(reason, "\n", "; "))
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

func (r *solveReport) printText(path string, s analysis.Solution) {
	verdict, colour := "cannot be installed", red
	switch {
	case s.Verdict == analysis.Undecided:
		verdict, colour = "is undecided", yellow
	case s.Arch == "source":
		verdict = "cannot be built"
	}
	name := printable.Escape(strings.TrimSpace(s.Package + " " + s.Version))
	printf("%s: %s %s\n", printable.Escape(path), r.colours.paint(bold, name), r.colours.paint(colour, verdict))

	for _, reason := range s.Reasons {
		indent := "  - "
		for line := range strings.SplitSeq(reason, "\n") {
			printf("%s%s\n", indent, printable.Escape(line))
			indent = "    "
		}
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
	case checked == 0 && skipped > 0:
		return couldNotRun, fmt.Errorf("no package is for %s; choose another architecture with --arch", r.listBuilds(func(b *build) string { return b.options.Target.Arch }))
	case checked == 0:
		return couldNotRun, errors.New("there is no package to check")
	case failed > 0:
		return problemsFound, nil
	}
	return clean, nil
}

// listBuilds names each build once. There are several if the project files differ.
func (r *solveReport) listBuilds(name func(*build) string) string {
	var names []string
	for _, builds := range r.command.builds {
		for _, b := range builds {
			names = append(names, name(b))
		}
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " or ")
}

func (b *build) String() string {
	name := b.suite.Name() + " for " + b.options.Target.Arch
	if b.options.BuildArch != b.options.Target.Arch {
		name += " on " + b.options.BuildArch
	}
	return name
}

func (r *solveReport) summary(checked int) string {
	summary := fmt.Sprintf("%s checked in %s: %d satisfiable, %d not",
		counted(checked, "package", "packages"), r.listBuilds((*build).String), r.counts[analysis.Installable], r.counts[analysis.Uninstallable])

	if n := r.counts[analysis.Undecided]; n > 0 {
		summary += fmt.Sprintf(", %d undecided", n)
	}
	if n := r.counts[analysis.OtherArchitecture]; n > 0 {
		summary += fmt.Sprintf("; skipped %d for other architectures", n)
	}
	return summary
}
