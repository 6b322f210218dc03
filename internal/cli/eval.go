package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/apt"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type evalCommand struct {
	Arch      string   `long:"arch" value-name:"ARCH" description:"The host architecture (default: this machine's)"`
	Profiles  []string `long:"profiles" value-name:"P,Q" description:"The build profiles that are set"`
	Installed string   `long:"installed" value-name:"STATUS-FILE" description:"List what the packages in this dpkg status file leave unmet, and exit 1 if anything"`
	From      string   `long:"from" value-name:"DIALECT" description:"Read an expression of dpkg-extended, rpm, gentoo or profiles-2013"`
	Features  []string `long:"feature" value-name:"ARCH:FEATURE" description:"With --from, a processor feature that is present"`
	Args      struct {
		Subject string `positional-arg-name:"RELATIONS|PATH" description:"Relations, a control file, a folder to search, or - for standard input"`
	} `positional-args:"yes" required:"yes"`

	world deps.World
	// facts is nil without --installed.
	facts *deps.Facts
}

func (c *evalCommand) run() (exitCode, error) {
	if err := errors.Join(c.readWorld(), c.readFacts()); err != nil {
		return couldNotRun, err
	}
	subject := c.Args.Subject
	switch {
	case c.From != "":
		return c.evalExpression()
	case len(c.Features) > 0:
		return couldNotRun, errors.New("--feature needs --from, since Debian's relations have no features")
	case subject == standardInput:
		file, err := readFile(subject)
		if err != nil {
			return couldNotRun, err
		}
		if _, err := deps.Parse(file.text, deps.Options{Tests: true}); err != nil && startsWithField(file.text) {
			return c.evalFile(file)
		}
		subject = strings.TrimSpace(file.text)
	case isPath(subject):
		return c.evalPath()
	}
	list, err := parseRelations(subject, false)
	if err != nil {
		return couldNotRun, err
	}
	if c.facts != nil {
		return c.printUnmet("dependencies", list, nil)
	}
	printf("%s\n", printable.Escape(list.Reduce(c.world).String()))
	return clean, nil
}

// isPath takes a bare name for a folder only if it holds a source package, since packages and folders often share one.
func isPath(argument string) bool {
	for _, file := range []string{argument, filepath.Join(argument, "control"), filepath.Join(argument, "debian", "control")} {
		if info, err := os.Stat(file); err == nil && !info.IsDir() && argument != "" {
			return true
		}
	}
	return argument == "." || argument == ".." || strings.ContainsAny(argument, `/\`)
}

func (c *evalCommand) readWorld() error {
	c.world = deps.World{Arch: cmp.Or(c.Arch, arch.Host()), Profiles: splitCommas(c.Profiles)}
	if err := control.CheckHost(c.world.Arch); err != nil {
		return fmt.Errorf("--arch: %w", err)
	}
	// A vendor's port or profile is as good as any, so a doubtful name is only remarked on.
	for _, doubt := range control.DoubtsAbout(c.world) {
		remark("deps-lsp: %s", doubt)
	}
	return nil
}

func (c *evalCommand) readFacts() error {
	if c.Installed == "" {
		return nil
	}
	in, err := openInput(c.Installed)
	if err != nil {
		return err
	}
	defer in.close()
	if c.facts, err = apt.ReadStatus(in); err != nil {
		return fileError(c.Installed, "read", err)
	}
	// The status file may be another machine's, and its own dpkg tells which sort.
	c.facts.BuildArch = arch.Host()
	if dpkg := c.facts.Installed("dpkg"); len(dpkg) == 1 && dpkg[0].Arch != "" {
		c.facts.BuildArch = dpkg[0].Arch
	}
	c.facts.HostArch = c.world.Arch
	return nil
}

// evalExpression prints the truth of an expression or, if that depends on what is installed, what it asks for.
func (c *evalCommand) evalExpression() (exitCode, error) {
	text, err := argumentText(c.Args.Subject)
	if err != nil {
		return couldNotRun, err
	}
	expr, err := parseExpression(c.From, text)
	if err != nil {
		return couldNotRun, err
	}
	features := splitCommas(c.Features)
	if i := slices.IndexFunc(features, func(feature string) bool { return !strings.Contains(feature, ":") }); i >= 0 {
		return couldNotRun, fmt.Errorf("--feature takes an architecture and a feature, as in i386:sse2, not %q", features[i])
	}
	hasFeature := func(arch, feature string) bool { return slices.Contains(features, arch+":"+feature) }
	truth := expr.Compile().Evaluate(rich.Env{World: c.world, Facts: c.facts, HasFeature: hasFeature})
	if truth == deps.Unknown && c.facts == nil {
		depends := control.Lookup(pastedField(text), control.Binary)
		if lowering, err := depends.Lower(expr, nil, nil); err == nil {
			printLowering(depends, rich.Lowering{Relations: lowering.Relations.Reduce(c.world), Conflicts: lowering.Conflicts.Reduce(c.world)})
			return clean, nil
		}
		defer remark("It depends on what is installed, which --installed tells.")
	}
	printf("%s\n", truth)
	if truth == deps.False {
		return problemsFound, nil
	}
	return clean, nil
}
