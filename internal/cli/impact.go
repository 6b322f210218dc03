package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type impactCommand struct {
	suiteFlags
	ArchOnly bool   `long:"arch-only" description:"Leave out Build-Depends-Indep and Build-Conflicts-Indep"`
	Format   string `long:"format" choice:"text" choice:"json" default:"text" description:"How to print what breaks"`
	projectFlags
	outputFlags
	Args struct {
		Paths []string `positional-arg-name:"PATH" description:"A control file, - for standard input, or a folder to search; several are uploaded together (default: .)"`
	} `positional-args:"yes"`
}

// A jointUpload is the sources that go to one target.
type jointUpload struct {
	target  analysis.Target
	sources []*analysis.Document
}

// A casualty is the JSON form of a package that an upload breaks.
type casualty struct {
	Package      string     `json:"package"`
	Version      string     `json:"version"`
	Architecture string     `json:"architecture"`
	Kind         string     `json:"kind"`
	Reasons      []string   `json:"reasons"`
	Cause        string     `json:"cause"`
	Target       targetName `json:"target"`
}

func (c *impactCommand) run() (exitCode, error) {
	// Nearly all that is allocated is kept, so the default would collect in vain.
	debug.SetGCPercent(400)
	r := newResolver(c.settings())
	uploads, err := c.readUploads(r)
	if err != nil {
		return couldNotRun, err
	}

	casualties, counts := []casualty{}, map[string]int{}
	var targets []analysis.Target
	var errs []error
	for _, u := range uploads {
		options := analysis.SolveOptions{Target: u.target.World, BuildArch: u.target.BuildArch, ArchOnly: c.ArchOnly}
		found, notes, err := u.target.Suite.Impact(context.Background(), u.sources, options)
		if err != nil && found == nil {
			return couldNotRun, err
		}
		targets, errs = append(targets, u.target), append(errs, err)
		for _, text := range notes {
			r.remarkOnce("", text)
		}

		for _, b := range found {
			rows := casualtiesOf(b, u.target)
			for _, row := range rows {
				counts[row.Kind]++
			}
			if casualties = append(casualties, rows...); c.Format == "text" {
				printBreakage(b, rows, phrase.If(len(uploads) > 1, describeTargets([]analysis.Target{u.target})+": "))
			}
		}
	}

	if r.hasUnreadList.Load() {
		errs = append(errs, errors.New("a list could not be read, so more may break"))
	}
	switch {
	case c.Format == "json":
		encoder := json.NewEncoder(stdout)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		errs = append(errs, encoder.Encode(casualties))
	case len(casualties) > 0:
		note("The upload breaks %s in %s.", countCasualties(counts["binary"], counts["source"]), describeTargets(targets))
	case errors.Join(errs...) == nil:
		note("Nothing breaks in %s.", describeTargets(targets))
	}

	if err := errors.Join(errs...); err != nil {
		return couldNotRun, err
	} else if len(casualties) > 0 {
		return problemsFound, nil
	}
	return clean, nil
}

func (c *impactCommand) readUploads(r *resolver) (uploads []*jointUpload, err error) {
	sources, err := c.sources(c.Args.Paths, false)
	if err != nil {
		return nil, err
	}
	for _, s := range packagesAmong(sources, c.Args.Paths) {
		if s.err != nil {
			return nil, s.err
		}

		choice, err := r.requiredChoice("impact", s)
		if err != nil {
			return nil, err
		}
		targets, err := r.targets(choice, s.project)
		if err != nil {
			return nil, err
		}
		in, err := openInput(s)
		if err != nil {
			return nil, err
		}
		file, err := in.readAll(analysis.Options{})
		if err != nil {
			return nil, err
		}

		for _, t := range targets.Each(choice.World.Profiles) {
			i := slices.IndexFunc(uploads, func(u *jointUpload) bool {
				other := u.target
				return other.Suite == t.Suite && other.World.Arch == t.World.Arch && other.BuildArch == t.BuildArch && slices.Equal(other.World.Profiles, t.World.Profiles)
			})
			if i < 0 {
				i, uploads = len(uploads), append(uploads, &jointUpload{target: t})
			}
			uploads[i].sources = append(uploads[i].sources, file.Document)
		}
	}
	if uploads == nil {
		return nil, errors.New("there is no package to check")
	}
	return uploads, nil
}

func casualtiesOf(b analysis.Breakage, target analysis.Target) (rows []casualty) {
	for _, s := range b.Broken {
		row := casualty{Package: s.Package, Version: s.Version, Architecture: s.Arch, Kind: "binary", Cause: b.Cause, Target: nameOfTarget(target)}
		if s.Arch == "source" {
			row.Kind = "source"
		}
		row.Reasons = asSentences(s.Reasons)
		rows = append(rows, row)
	}
	return rows
}

func countCasualties(binaries, sources int) string {
	var counts []string
	if binaries > 0 {
		counts = append(counts, counted(binaries, "package", "packages"))
	}
	if sources > 0 {
		counts = append(counts, counted(sources, "build", "builds"))
	}
	return phrase.List(counts, "and")
}

// printBreakage prints a cause, and below it a line for each thing that it breaks.
func printBreakage(b analysis.Breakage, rows []casualty, prefix string) {
	colours, colour := paletteFor(os.Stdout), red
	if b.CanWait {
		colour = yellow
	}
	binaries := len(slices.DeleteFunc(slices.Clone(rows), func(row casualty) bool { return row.Kind != "binary" }))
	printf("%s; that breaks %s%s\n", colours.paint(bold, printable.Escape(prefix+b.Cause)), colours.paint(colour, countCasualties(binaries, len(rows)-binaries)),
		phrase.If(b.CanWait, " once the old package is gone"))
	for _, row := range rows {
		name := strings.TrimSpace(fmt.Sprintf("%s%s %s", phrase.If(row.Kind == "source", "src:"), row.Package, row.Version))
		line := row.Reasons[len(row.Reasons)-1]
		if !strings.HasPrefix(line, name+" ") {
			line = name + ": " + line
		}
		printf("  %s\n", printable.Escape(line))
	}
}
